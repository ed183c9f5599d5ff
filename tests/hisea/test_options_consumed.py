"""Each option of fit, baseline and simulate changes the result or is refused. The fish are synthetic."""

import functools

import numpy as np
import pytest

import hisea
from fishcore.requests.request import settings
from fishcore.requests.subcommand import subcommand_of
from tests.hisea import otoliths
from tests.support import FIXTURES

CHANGES = {
    "stock": "region",
    "unknown": "River",
    "variables": "Sr,Mg",
    "classifier": "qda",
    "log": "Sr",
    "average": "fish",
    "report_by": "region",
    "where": "Sr<13",
    "ignore": "Ba",
    "missing": 10.5,
    "matrix": "resubstitution",
    "by": "cohort",
    "match": "cohort",
    "keep_incomplete": True,
    "unsampled": True,
    "bootstrap": 7,
    "seed": 2,
    "composition": [0.2, 0.3, 0.5],
    "size": 30,
    "runs": 7,
    "fixed_baseline": True,
    "margin": 0.3,
}
REFUSED = {
    "control": str(FIXTURES.parent / "hisea" / "_data" / "TAPE8"),
    "column": "Sr=fish",
    "blank": "zero",
}
TESTED_WITH_FILES = {"below_limit", "sheet", "decimal", "encoding"}
QUICK = {"fit": {"bootstrap": 5}, "baseline": {}, "simulate": {"runs": 5}}


def options_of(name):
    return [
        each.name
        for each in settings(subcommand_of(getattr(hisea.run, name)).request_type)
        if not each.is_source
    ]


@functools.cache
def tables(seed):
    rng = np.random.default_rng(seed)
    known, mixed = otoliths.baseline(rng, 16), otoliths.mixture(rng, 16)
    known["Sr"][[0, 1, 16]], known["Mg"][2], mixed["Ba"][0] = [10.5, 11, 14], np.nan, np.nan
    known["region"] = np.repeat(["sea", "sea", "fresh"], 16)
    rows = [np.arange(len(table["Sr"])) for table in (known, mixed)]
    return [table | {"fish": own // 2 + 1, "cohort": own % 2} for table, own in zip((known, mixed), rows)]


def numbers(name, seed, /, **options):
    """The JSON, less the parts that only repeat the request."""
    sources = tables(seed)[: 1 + (name == "fit")]
    document = getattr(hisea.run, name)(*sources, **{**QUICK[name], **options}).to_dict()
    return {
        key: part for key, part in document.items() if key not in ("options", "inputs", "warnings", "run")
    }


plain = functools.cache(numbers)


@pytest.mark.parametrize("name", QUICK)
def test_no_option_is_untested(name):
    assert set(options_of(name)) <= {*CHANGES, *REFUSED, *TESTED_WITH_FILES}


@pytest.mark.parametrize("name", QUICK)
@pytest.mark.parametrize("seed", range(2))
def test_every_option_changes_the_result_or_is_refused(name, seed):
    for option in options_of(name):
        if option in CHANGES:
            assert numbers(name, seed, **{option: CHANGES[option]}) != plain(name, seed), option
        elif option in REFUSED and (name, option) != ("fit", "column"):
            with pytest.raises(ValueError, match=f"{option}="):
                numbers(name, seed, **{option: REFUSED[option]})


def test_lists_add_up():
    assert numbers("baseline", 0, variables=["Sr", "Mg,Sr"]) == numbers("baseline", 0, variables="Sr,Mg")
    assert numbers("baseline", 0, log=["Sr", "Ba,Mg"]) == numbers("baseline", 0, log=["Sr", "all"])
    by_name = numbers("simulate", 0, composition=["River=0.5", "north=0.5"], size=[20, "30"])
    assert by_name == numbers("simulate", 0, composition=[0.5, 0, 0.5], size="30,20")


def test_an_option_with_nothing_to_act_on_is_harmless():
    assert numbers("fit", 0, below_limit="half", missing=-999, encoding="utf-8") == plain("fit", 0)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("fit", {"variables": "Sr,Ba", "ignore": "Ba"}, "names column 'Ba', and so does ignore="),
        ("fit", {"variables": "Sr,cohort", "match": "cohort"}, "holds each row's cohort"),
        ("fit", {"variables": ","}, "no column holds measurements"),
        ("fit", {"log": "fish"}, "which is no variable"),
        ("fit", {"average": "otolith"}, "no column is headed 'otolith'"),
        ("fit", {"match": "region"}, "<mixture>: no column is headed 'region'"),
        ("fit", {"stock": "region", "column": "stock=stock"}, "name different columns"),
        ("fit", {"column": "region=fish"}, "column="),
        ("baseline", {"report_by": "region", "stock": "region"}, "already holds each row's stock"),
        ("simulate", {"composition": "North=0.5,north=0.5"}, "names 'North' twice"),
        ("simulate", {"size": "2,050"}, "type 2050"),
    ],
)
def test_options_that_cannot_be_honoured_are_refused(name, options, message):
    with pytest.raises(ValueError, match=message):
        numbers(name, 0, **options)
