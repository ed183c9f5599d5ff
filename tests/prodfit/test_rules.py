"""Unused columns are judged by their values, and every option is used or refused."""

import inspect

import numpy as np
import pytest

import prodfit
from tests.prodfit import histories
from tests.prodfit.histories import READINGS, as_csv, history, reader_warnings, with_harmless, with_telling
from tests.support import ROOT

each_command = pytest.mark.parametrize("command", READINGS)


def generators(count, stream):
    return [np.random.default_rng([stream, seed]) for seed in range(count)]


@each_command
def test_clean_tables_stay_quiet(command):
    tables = [with_harmless(rng, history(rng)[0], 5) for rng in generators(100, len(command))]
    assert sum(bool(reader_warnings(columns, command)) for columns in tables) <= 5


def test_fifty_harmless_columns_stay_quiet_too():
    tables = [with_harmless(rng, history(rng)[0], 50) for rng in generators(40, 1)]
    assert sum(bool(reader_warnings(columns, "dynamic")) for columns in tables) <= 2


@each_command
@pytest.mark.parametrize("make", histories.TELLING)
def test_a_column_that_matters_is_named_under_any_header(command, make):
    tables = [with_telling(rng, make) for rng in generators(10, len(command))]
    assert sum(header in reader_warnings(columns, command) for columns, header in tables) >= 9


@each_command
def test_the_command_passes_the_warning_on(command):
    columns, header = with_telling(np.random.default_rng(0), histories.second_index)
    assert any(header in warning for warning in getattr(prodfit.run, command)(columns).warnings)


CLEAN, BIOMASS = history(np.random.default_rng(3))
YEAR, CATCH, CPUE = CLEAN.values()


@pytest.mark.parametrize(
    "spare",
    [
        {"qzx": 1000 * CATCH},
        {"qzx": np.round(2204.62 * CATCH)},
        {"qzx": np.round(CPUE / CPUE.mean(), 3)},
        {"qzx": np.round(CATCH / CPUE, 2)},
        {"qzx": np.round(0.3 * CATCH, 1), "xzq": np.round(0.7 * CATCH, 1)},
        {"qzx": np.log(CPUE / CPUE.mean())},
        {"qzx": 10000 * YEAR + 315},
        {"upper": 1.2 * CPUE + 1},
    ],
    ids=["kilograms", "pounds", "scaled", "effort", "parts", "anomaly", "dates", "limit"],
)
def test_what_adds_nothing_is_quiet(spare):
    assert reader_warnings(CLEAN | spare, "dynamic") == ""


def test_a_fixed_share_of_the_catch_is_no_copy():
    assert "catch=catch+qzx" in reader_warnings(CLEAN | {"qzx": 0.1 * CATCH}, "dynamic")


def test_two_stocks_in_turn_are_named_even_if_level():
    assert "--by stock" in reader_warnings(CLEAN | {"stock": np.where(YEAR < 2000, "cod", "hake")}, "fit")


@pytest.mark.parametrize("command", ["dynamic", "assess"])
def test_only_proportional_indices_are_called_so(command):
    rng, run = np.random.default_rng(1), getattr(prodfit.run, command)
    copy = np.where(YEAR < 2000, np.nan, np.round(CPUE * rng.uniform(10, 100), 1))
    assert "'index' is 'cpue' on another scale" in run({"index": copy} | CLEAN).warnings[0]
    assert "another scale" not in " ".join(run(CLEAN | {"index": CPUE * rng.lognormal(0, 0.05, 25)}).warnings)


# For each option: a source on which it has something to act, its value, and any options beside it.
PAR = str(ROOT / "fixtures/prodfit/several-data-sets/PRODFIPC.PAR")
SURVEY = histories.second_index(np.random.default_rng(2), CLEAN, BIOMASS)[1]
WIDE = CLEAN | {"survey": SURVEY, "days": np.round(CATCH / SURVEY, 4), "ages": [3] * 25, "when": YEAR[::-1]}
HALVES = CLEAN | {"half": 1 + (YEAR > 2002)}
THOUSANDS = "thousands.csv"
TRIALS = [
    ("by", HALVES, "half", {}),
    ("data_set", PAR, 2, {}),
    ("data_set", CLEAN, 2, {}),
    ("legacy_input", "gap.par", True, {}),
    ("legacy_input", CLEAN, True, {}),
    *(("column", WIDE, pair, {}) for pair in ("catch=survey", "cpue=survey", "effort=days", "year=when")),
    *(("column", WIDE, f"{role}=ages", {}) for role in ("year_classes", "timing", "cv")),
    ("column", HALVES, "fleet=half", {}),
    ("column", WIDE, ["cpue=survey", "effort=days", "catch=catch"], {"column": "effort=days"}),
    ("column", WIDE, "effort=days", {"index": "survey"}),
    ("column", PAR, "catch=2", {}),
    ("where", CLEAN, "year>1992", {}),
    ("ignore", WIDE, "cpue", {}),
    ("missing", CLEAN, CPUE[7], {}),
    ("blank", CLEAN | {"catch": [CATCH[0], None, *CATCH[2:]]}, "zero", {}),
    ("blank", CLEAN, "unfished", {}),
    ("sheet", "book.xlsx", "second", {}),
    ("decimal", THOUSANDS, "comma", {}),
    ("encoding", "cyrillic.csv", "cp1251", {"column": "catch=улов"}),
    ("index", WIDE, "survey", {}),
    ("timing", CLEAN, 0.5, {}),
    ("timing", PAR, 0.5, {}),
    ("m", CLEAN, 1.5, {}),
    ("year_classes", CLEAN, 3, {}),
    ("year_classes", WIDE, "ages", {}),
    ("weighted", CLEAN, False, {}),
    ("initial", CLEAN, 0.8, {}),
    ("process_ratio", CLEAN, 0.5, {}),
    ("retrospective", CLEAN, 1, {}),
    ("project", CLEAN, 50, {}),
    ("years", CLEAN, 3, {"project": 50}),
    ("years", CLEAN, 3, {}),
    ("bootstrap", CLEAN, 10, {}),
    ("seed", CLEAN, 2, {"bootstrap": 10}),
    ("seed", CLEAN, 2, {"prior": "m=2"}),
    ("prior", CLEAN, "r=0.3,0.2", {}),
    ("resilience", CLEAN, "high", {}),
]
_outcomes = {}


def options_of(command):
    return set(inspect.signature(getattr(prodfit.run, command)).parameters) - {"file", "index_file"}


def outcome(command, source, options):
    """The numbers of a run, or None if it is refused."""
    key = command, id(source), repr(options)
    if key not in _outcomes:
        one_shape = {"m": 2} if "m" in options_of(command) else {}
        try:
            fits = getattr(prodfit.run, command)(source, **one_shape | options).to_dict()["fits"]
            _outcomes[key] = [(fit["values"], fit.get("projections")) for fit in fits]
        except ValueError:
            _outcomes[key] = None
    return _outcomes[key]


@pytest.fixture
def sources(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    thousands = CLEAN | {"catch": [f"{1 + each / 1000:.3f}" for each in CATCH], "cpue": SURVEY.astype(int)}
    (tmp_path / THOUSANDS).write_text(as_csv(thousands).replace(",", ";"))
    (tmp_path / "cyrillic.csv").write_bytes(as_csv(CLEAN).replace("catch", "улов").encode("cp1251"))
    example = (ROOT / "prodfit/_data/PRODFIPC.PAR").read_text()
    (tmp_path / "gap.par").write_text(example.replace("\n96", "\n97"))
    book = pytest.importorskip("openpyxl").Workbook()
    for sheet, index in ((book.active, CPUE), (book.create_sheet("second"), SURVEY)):
        for row in [[*CLEAN], *zip(YEAR.tolist(), CATCH.tolist(), index.tolist())]:
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")


@each_command
def test_every_option_changes_the_result_or_is_refused(command, sources):
    known = options_of(command)
    trials = [each for each in TRIALS if {each[0], *each[3]} <= known]
    assert {name for name, *_ in trials} == known
    idle = [
        (name, value)
        for name, source, value, others in trials
        if (given := outcome(command, source, others | {name: value})) is not None
        if given == outcome(command, source, others)
    ]
    assert idle == []


@each_command
def test_an_option_with_nothing_to_act_on_is_harmless(command):
    harmless = {"missing": -999, "blank": "zero", "data_set": 1, "decimal": "point"}
    assert outcome(command, CLEAN, harmless) == outcome(command, CLEAN, {}) is not None
