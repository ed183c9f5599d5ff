"""On each layout, every option of `fit`, `compare` and `hauls` changes the result or is refused."""

import inspect

import numpy as np
import pytest

import ttrawl
from tests.ttrawl.reading.trials import LAYOUTS, as_read, trial
from ttrawl._tables.roles import ROLES

# A value for each option, other than its default; and any others that give it something to act on.
OPTIONS = {
    "design": ("two-mesh", {}),
    "curve": ("probit", {}),
    "degree": (1, {}),
    "split": (0.4, {}),
    "power": ("mesh", {}),
    "meshes": ([40, 50, 60, 70], {}),
    "min_count": (12, {}),
    "bin_width": (4, {}),
    "mesh_size": (10, {}),
    "fractions": ([0.5, 1], {}),
    "effort": ([1, 2], {}),
    "by": ("side", {}),
    "at": ([25], {}),
    "mls": (25, {}),
    "bootstrap": (3, {}),
    "permutations": (5, {}),
    "seed": (2, {"bootstrap": 3}),
    "covariates": ("side", {}),
    "predict": ("side=2", {"covariates": "side"}),
    "legacy_input": (True, {}),
    "where": ("side=1", {}),
    "ignore": ("length", {}),
    "missing": (30, {}),
}
OF_A_FILE = {"file", "sheet", "decimal", "encoding", "blank"}  # the tests of tables hold these
TESTED_APART = {"column", "hauls"}
CASES = [("fit", each) for each in LAYOUTS] + [("compare", each) for each in LAYOUTS if "paired" in each]
CASES += [("hauls", "covered"), ("hauls", "paired rows")]


def table_for(layout):
    """The spare column `zork` has one value for each gear or mesh of a haul, where a row has only one."""
    table = trial(np.random.default_rng(5), layout, 4)
    compartment = np.unique(table.get("gear", table.get("mesh", table["kind"])), return_inverse=True)[1]
    zork = 1 / (2 + table["haul"] // 3 + compartment)
    return as_read(table, layout, side=(table["haul"] + 1) // 2, zork=zork)


def outcome(command, layout, table, **options):
    """The numbers, or None for a refusal."""
    curve = "normal" if "gillnet" in layout else "logit"
    split = {"split": 0.5} if "paired" in layout else {}
    usual = {"fit": {"curve": curve, **split}, "compare": {"bootstrap": 0}, "hauls": split}[command]
    try:
        document = getattr(ttrawl.run, command)(table, **usual | options).to_dict()
    except ValueError:
        return None
    if command == "hauls":
        return [
            part for name, part in document.items() if name not in ("inputs", "warnings", "run", "options")
        ]
    return [fit["values"] for fit in document["fits"]]


@pytest.mark.parametrize(("command", "layout"), CASES)
def test_each_option_acts_or_is_refused(command, layout):
    table = table_for(layout)
    plain = outcome(command, layout, table)
    assert plain is not None
    for name in set(inspect.signature(getattr(ttrawl.run, command)).parameters) - OF_A_FILE - TESTED_APART:
        value, others = OPTIONS[name]
        without = outcome(command, layout, table, **others) if others else plain
        given = outcome(command, layout, table, **others, **{name: value})
        assert given is None or given != without, name
    if "haul" in table and command != "hauls":
        stacked, raised = (outcome(command, layout, table, hauls=each) for each in ("stacked", "raised"))
        assert stacked != raised


@pytest.mark.parametrize(("command", "layout"), CASES)
def test_each_named_column_acts_or_is_refused(command, layout):
    table = table_for(layout)
    plain = outcome(command, layout, table)
    for role in ROLES:
        assert outcome(command, layout, table, column={role: "zork"}) != plain, role


@pytest.mark.parametrize(
    ("header", "size"), [("length_cm", "155mm"), ("length (mm)", "1.55 cm"), ("length", 15.5)]
)
def test_a_mesh_size_is_put_in_the_unit_of_length(header, size):
    table = {header if name == "length" else name: values for name, values in table_for("covered").items()}
    result = ttrawl.run.fit(table, curve="logit", mesh_size=size, ignore="zork")
    values = result.to_dict()["fits"][0]["values"]
    assert values["selection_factor"] == pytest.approx(values["l50"] / 15.5) and not result.warnings


def test_a_mesh_size_in_an_unknown_unit():
    table = table_for("covered")
    assert "longer than any fish" in ttrawl.run.fit(table, curve="logit", mesh_size=155).warnings[-1]
    with pytest.raises(ValueError, match="does not give the unit of length"):
        ttrawl.run.fit(table, mesh_size="155mm")
