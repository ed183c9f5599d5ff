"""Catch histories as people keep them: each gets the right answer, or a remedy that gives it."""

import json
import re

import numpy as np
import pytest

import prodfit
from prodfit._models.equilibrium.fitting import Choices, fit_series
from prodfit._models.series import complete
from tests.prodfit.histories import as_csv, history
from tests.support import case_files

CLEAN, BIOMASS = history(np.random.default_rng(3))
YEAR, CATCH, CPUE = CLEAN.values()
SURVEY = (3 * BIOMASS * np.random.default_rng(4).lognormal(0, 0.1, len(YEAR))).round(1)
EFFORT = CATCH / CPUE
DYNAMIC = "prodfit", "dynamic", "--m", 2, "--json"
FIT = "prodfit", "fit", "--m", 2, "--json"


def status(result):
    values = result.json["fits"][0]["values"]
    return [values[name] for name in ("msy", "b_bmsy", "f_fmsy")]


def msy(result):
    return result.json["fits"][0]["values"]["msy"]


def dynamic_msy(catch=CATCH, index=CPUE):
    """By the array function, which reads no table."""
    return pytest.approx(prodfit.fit_dynamic(catch, index).values["msy"], rel=1e-6)


def equilibrium_msy(catch=CATCH, cpue=CPUE):
    series = complete(YEAR[: len(catch)], catch, None, cpue, np.ones(len(catch)))
    return pytest.approx(fit_series(series, Choices(2, True)).estimates.msy.value, rel=1e-6)


def tables(**columns):
    return {f"{name}.csv": as_csv(each) for name, each in columns.items()}


def stacked(*parts):
    rows = [np.broadcast_arrays(*part.values()) for part in parts]
    return {name: np.concatenate(each) for name, each in zip(parts[0], zip(*rows))}


def with_value(values, row, value):
    return [*values[:row], value, *values[row:][1:]]


@pytest.mark.parametrize(
    ("case", "arguments", "right"),
    [
        ("index-hint-does-nothing", "stock.csv --index survey --column cpue=cpue_trawl", [579.73, 0.945]),
        ("long-index-table", "catch.csv indices.csv", [907.83, 0.893]),
        ("repeated-column", "stock.csv --column cpue=trawl --column cpue=acoustic", [500.49, 0.792]),
        ("repeated-column", "stock.csv --index trawl --index acoustic", [500.49, 0.792]),
        ("survey-after-last-catch", "stock.csv", [314.89, 0.697, 1.294]),
        ("survey-month-dropped", "catch.csv survey.csv", [347.27, 0.485, 1.89]),
    ],
)
def test_read_as_meant_without_a_word(run, case, arguments, right):
    result = run(*DYNAMIC, *arguments.split(), files=case_files(f"histories/{case}"))
    decimals = [len(str(value).partition(".")[2]) for value in right]
    assert [*map(round, status(result), decimals)] == right and result.err == ""


@pytest.mark.parametrize(
    ("case", "options", "says", "right"),
    [
        ("discards-ignored", [], "'discards' is not used", 453.15),
        ("discards-ignored", ["--column", "catch=landings"], "'discards' is not used", 453.15),
        ("index-hint-does-nothing", ["--index", "survey"], "'cpue_trawl' is not used", 579.73),
        ("repeated-column", ["--column", "cpue=acoustic"], "'trawl' is not used", 500.49),
        ("index-of-zero", [], "line 2: the index 'index' is 0", 320.19),
    ],
)
def test_the_remedy_gives_the_right_msy(follow, case, options, says, right):
    choose = "--index" if case == "repeated-column" else ""
    result = follow(
        *DYNAMIC, "stock.csv", *options, says=says, choose=choose, files=case_files(f"histories/{case}")
    )
    assert msy(result) == pytest.approx(right, abs=0.006) and "not used" not in result.err


def test_an_index_on_two_scales_counts_once(follow):
    result = follow(
        *DYNAMIC, "stock.csv", says="another scale", files=case_files("histories/same-index-twice")
    )
    values = result.json["fits"][0]["values"]
    assert [values["lower_msy"], values["upper_msy"]] == pytest.approx([179.7, 738.7], abs=0.06)
    assert "not used" not in result.err


def test_unknown_headers_point_to_index(run):
    assert "--index A,B" in run(*DYNAMIC, "stock.csv", files=case_files("histories/repeated-column")).err


# The year after the last catch


def test_blank_zero_does_not_invent_a_year_without_fishing(run):
    result = run(
        *DYNAMIC, "stock.csv", "--blank", "zero", files=case_files("histories/survey-after-last-catch")
    )
    assert status(result)[2] == pytest.approx(1.294, abs=1e-3) and "not yet known" in result.err


def test_blank_zero_warns_of_a_closing_run_of_blanks(run):
    files = tables(t=CLEAN | {"catch": [*CATCH[:-2], "", ""]})
    result = run(*DYNAMIC, "t.csv", "--blank", "zero", files=files)
    assert status(result)[2] == 0 and "seems not to be fished" in result.err


@pytest.mark.parametrize("mark", ["", "NA", "-999"])
def test_a_late_survey_is_the_same_in_one_file_or_two(run, mark):
    files = tables(
        t=CLEAN | {"catch": with_value(CATCH, -1, mark)},
        c={"year": YEAR[:-1], "catch": CATCH[:-1]},
        i={"year": YEAR, "cpue": CPUE},
    )
    one, two = run(*DYNAMIC, "t.csv", "--missing", -999, files=files), run(*DYNAMIC, "c.csv", "i.csv")
    assert status(one) == status(two) and one.err == two.err == ""
    assert msy(one) != dynamic_msy(CATCH[:-1], CPUE[:-1])


def test_later_surveys_are_left_out_with_a_warning(run):
    files = tables(t=CLEAN | {"catch": [*CATCH[:-2], "", ""]})
    result = run(*DYNAMIC, "t.csv", files=files)
    assert msy(result) == dynamic_msy([*CATCH[:-2], np.nan], CPUE[:-1]) and "line 26: left out" in result.err
    result = run(*FIT, "t.csv")
    assert msy(result) == equilibrium_msy(CATCH[:-2], cpue=CPUE[:-2]) and "lines 25, 26" in result.err


def test_a_catch_that_is_missing_earlier(follow):
    files = tables(
        t=CLEAN | {"catch": with_value(CATCH, 5, "")}, u=CLEAN | {"catch": with_value(CATCH, 0, "")}
    )
    result = follow(*DYNAMIC, "t.csv", says="line 7.*the catch is missing", files=files)
    assert msy(result) == dynamic_msy(with_value(CATCH, 5, 0))
    result = follow(*DYNAMIC, "u.csv", says="line 2.*the catch is missing", choose="--where")
    assert msy(result) == dynamic_msy(CATCH[1:], CPUE[1:])


def test_landings_without_their_discards_are_not_dropped(follow):
    discards = np.round(0.3 * CATCH)
    files = tables(t=CLEAN | {"discards": with_value(discards, -1, "")})
    result = follow(
        *DYNAMIC, "t.csv", "--column", "catch=catch+discards", says="line 26.*missing", files=files
    )
    assert msy(result) == dynamic_msy(CATCH + with_value(discards, -1, 0))


def test_missing_0_is_not_offered_where_it_would_drop_a_catch(run):
    files = tables(t=CLEAN | {"catch": with_value(CATCH, 3, 0), "cpue": with_value(CPUE, 6, 0)})
    result = run(*DYNAMIC, "t.csv", files=files)
    assert result.status == 2 and "line 8" in result.err and "--missing" not in result.err


# Timing and CVs

CATCHES = {"year": YEAR, "catch": CATCH}
AUTUMN = 9.5 / 12


@pytest.mark.parametrize(
    "survey",
    [
        {"year": YEAR + AUTUMN, "cpue": CPUE},
        {"year": YEAR, "month": [10] * len(YEAR), "cpue": CPUE},
        {"year": YEAR, "month": ["Oct"] * len(YEAR), "cpue": CPUE},
        {"year": YEAR, "cpue": CPUE, "cpue_timing": [AUTUMN] * len(YEAR)},
        {"year": [f"{year}-10-16" for year in YEAR], "cpue": CPUE},
    ],
)
def test_every_way_to_give_a_survey_s_time(run, survey):
    asked = run(*DYNAMIC, "t.csv", "--timing", f"CPUE={AUTUMN}", files=tables(t=CLEAN, c=CATCHES, i=survey))
    result = run(*DYNAMIC, "c.csv", "i.csv")
    assert status(result) == pytest.approx(status(asked), rel=1e-3) and result.err == asked.err


def test_a_month_beside_the_catches_is_offered(run, follow):
    result = follow(*DYNAMIC, "t.csv", says="1 January", files=tables(t=CLEAN | {"month": [10] * len(YEAR)}))
    assert status(result) == pytest.approx(status(run(*DYNAMIC, "t.csv", "--timing", AUTUMN)))


@pytest.mark.parametrize(
    ("timing", "message"),
    [
        (["cpue=10"], "0.5 its middle"),
        (["trawl=0.5"], "no index is named 'trawl'; the indices are 'cpue'"),
        (["cpue=0.5", "cpue=0.25"], "two different times"),
    ],
)
def test_timing_that_cannot_be_used(timing, message):
    with pytest.raises(ValueError, match=message):
        prodfit.run.dynamic(CLEAN, timing=timing)


@pytest.mark.parametrize("header", ["cpue_cv", "CPUE CV", "cv_cpue", "CV"])
def test_only_assess_reads_an_index_s_cvs(header):
    columns = CLEAN | {header: np.linspace(0.1, 0.5, len(YEAR))}
    assessed, dynamic = prodfit.run.assess(columns).to_dict(), prodfit.run.dynamic(columns, m=2).to_dict()
    assert assessed["inputs"][0]["columns"][header] == "cv"
    assert dynamic["inputs"][0]["unused_columns"] == [header] and not dynamic["warnings"]


def test_assess_names_standard_errors_that_it_cannot_use():
    assert "NAME_cv" in prodfit.run.assess(CLEAN | {"cpue_se": 0.2 * CPUE}).warnings[0]


# Long tables


def long_indices(header, labels=("trawl", "acoustic")):
    parts = ({"year": YEAR, header: label, "value": values} for label, values in zip(labels, (CPUE, SURVEY)))
    return stacked(*parts)


@pytest.fixture(scope="module")
def both():
    return dynamic_msy(index={"a": CPUE, "b": SURVEY})


@pytest.mark.parametrize(("header", "labels"), [("survey", ("trawl", "acoustic")), ("Fleet", (1, 2))])
def test_a_long_table_of_indices(run, both, header, labels):
    files = tables(c=CATCHES, i=long_indices(header, labels))
    result = run(*DYNAMIC, "c.csv", "i.csv", files=files)
    assert msy(result) == both and result.err == ""
    assert result.json["fits"][0]["options"]["indices"] == [*map(str, labels)]
    assert msy(run(*DYNAMIC, "c.csv", "i.csv", "--index", labels[1])) == dynamic_msy(index=SURVEY)


def test_a_long_table_under_an_unknown_header(follow, both):
    arguments, files = (*DYNAMIC, "c.csv", "i.csv"), tables(c=CATCHES, i=long_indices("qzx"))
    assert msy(follow(*arguments, says="another index of the same", choose="fleet", files=files)) == both
    assert msy(follow(*arguments, says="another index of the same", choose="--where")) == dynamic_msy()


def test_fit_takes_one_series_of_a_long_table(follow):
    files = tables(c=CATCHES, i=long_indices("fleet"))
    assert msy(follow(*FIT, "c.csv", "i.csv", says="takes one series", files=files)) == equilibrium_msy()


@pytest.mark.parametrize("second", [CATCH, np.nan * CATCH])
def test_one_long_table_with_the_stock_s_catch(run, both, second):
    files = tables(t=long_indices("fleet") | {"catch": np.r_[CATCH, second]})
    result = run(*DYNAMIC, "t.csv", "--column", "cpue=value", files=files)
    assert msy(result) == both and result.err == ""


def test_rows_with_catches_of_their_own_are_stocks_or_fleets(follow, both):
    parts = [
        {"qzx": "a", "catch": 0.75 * CATCH, "cpue": CPUE},
        {"qzx": "b", "catch": CATCH / 4, "cpue": SURVEY},
    ]
    files = tables(t=stacked(*({"year": YEAR} | part for part in parts)))
    asked = {"says": "line 27: year 1990 is a duplicate", "files": files}
    assert msy(follow(*DYNAMIC, "t.csv", choose="fleet", **asked)) == both
    for choice in ("--by", "--where"):
        assert msy(follow(*DYNAMIC, "t.csv", choose=choice, **asked)) == dynamic_msy(0.75 * CATCH)


# One bad stock


def test_a_gap_costs_only_its_stock(run):
    result = run(*DYNAMIC, "stocks.csv", "--by", "stock", files=case_files("histories/one-bad-stock"))
    assert [fit["group"] for fit in result.json["fits"]] == ["cod"]
    assert re.search("'hake' is not fitted: stocks.csv, line 35: there is a gap", result.err)


@pytest.mark.parametrize("command", ["fit", "dynamic"])
@pytest.mark.parametrize(
    "fault",
    [
        {"catch": with_value(CATCH, 4, "")},
        {"catch": with_value(CATCH, 4, "l2")},
        {"cpue": with_value(CPUE, 4, -1)},
        {"year": with_value(YEAR, 4, YEAR[3])},
        {"cpue": 0 * CPUE},
        {"cpue": np.nan * CPUE},
    ],
    ids=["blank", "text", "negative", "duplicate", "zeros", "no index"],
)
def test_any_fault_costs_only_its_stock(run, command, fault):
    good, bad = as_csv(CLEAN | {"stock": ["cod"] * 25}), as_csv(CLEAN | fault | {"stock": ["hake"] * 25})
    files = {"t.csv": bad + good.partition("\n")[2]}
    result = run("prodfit", command, "t.csv", "--by", "stock", "--json", "--m", 2, files=files)
    assert [fit["group"] for fit in result.json["fits"]] == ["cod"] and "'hake' is not fitted" in result.err


def test_each_stock_takes_its_own_rows_of_a_second_file(run):
    catches = stacked(*(CATCHES | {"stock": name} for name in ("cod", "hake", "ling")))
    indices = stacked(
        {"year": YEAR, "cpue": SURVEY, "stock": "HAKE"}, {"year": YEAR, "cpue": CPUE, "stock": "cod"}
    )
    result = run(*DYNAMIC, "c.csv", "i.csv", "--by", "stock", files=tables(c=catches, i=indices))
    assert [fit["values"]["msy"] for fit in result.json["fits"]] == [dynamic_msy(), dynamic_msy(index=SURVEY)]
    assert "'ling' is not fitted: i.csv: no year has an index" in result.err


# The other remedies


def test_a_header_that_proposes_another_column(follow):
    other = np.round(CATCH * np.linspace(1, 2, len(YEAR)))
    files = tables(
        i=CLEAN | {"survey": SURVEY},
        c=CLEAN | {"landings": other},
        e=CLEAN | {"effort": np.round(CATCH / SURVEY, 4)},
        two=CATCHES | {"kg/day": CPUE, "kg/trip": SURVEY},
    )
    result = follow(*FIT, "i.csv", says="a second index", files=files)
    assert msy(result) == equilibrium_msy(cpue=SURVEY) and "not used" not in result.err
    assert msy(follow(*DYNAMIC, "c.csv", says="could hold the catch")) == dynamic_msy(other)
    result = follow(*DYNAMIC, "e.csv", says="disagrees with catch / CPUE")
    assert msy(result) == dynamic_msy(index=CATCH / np.round(CATCH / SURVEY, 4))
    assert msy(follow(*FIT, "two.csv", says="could be any of")) == equilibrium_msy()


def test_a_table_without_a_header(follow):
    files = {"t.csv": as_csv(CLEAN).partition("\n")[2]}
    assert msy(follow(*DYNAMIC, "t.csv", says="if that effort is an index", files=files)) == dynamic_msy()


def test_groups_that_step(follow):
    is_late = YEAR >= 2003
    index = np.where(is_late, 4 * CPUE, CPUE)
    asked = {"says": "may not be one series", "files": tables(t=CLEAN | {"cpue": index, "qzx": 1 + is_late})}
    apart = {"a": np.where(is_late, np.nan, index), "b": np.where(is_late, index, np.nan)}
    assert msy(follow(*DYNAMIC, "t.csv", choose="fleet", **asked)) == dynamic_msy(index=apart)
    early = equilibrium_msy(CATCH[~is_late], cpue=CPUE[~is_late])
    assert [msy(follow(*FIT, "t.csv", choose=each, **asked)) for each in ("--by", "--where")] == [early] * 2


def test_fit_sends_a_stock_that_it_overrates_to_assess(follow):
    files = tables(t={"when": YEAR, "catch": CATCH, "cpue": with_value(CPUE, 2, 0), "ages": [1] * 25})
    options = "--column", "year=when", "--column", "year_classes=ages"
    result = follow(*FIT, "t.csv", *options, says="likely too high", then=["--json"], files=files)
    values = json.loads(result.raw)["fits"][0]["values"]
    assert values["lower_msy"] < 100 < values["upper_msy"]  # the simulated MSY


def test_a_limit_is_open_only_if_the_likelihood_leaves_it_so(run):
    result = run(*DYNAMIC, "fast.csv", files=case_files("histories/false-open-limit"))
    assert result.json["fits"][0]["values"]["lower_f_fmsy"] == pytest.approx(0.21, abs=0.005)


def test_a_flat_likelihood_for_r_is_not_blamed_on_annual_steps(run):
    result = run(*DYNAMIC, "slow.csv", files=case_files("histories/flat-r-blamed-on-steps"))
    assert "do not identify r" in result.err and "B/Bmsy from 1.27 to 1.38" in result.err
    assert "too coarse" not in result.err


def test_a_nominal_cpue_and_a_number_of_sets_beside_the_standardised_cpue(follow):
    sets = np.random.default_rng(1).integers(900, 2000, len(YEAR))
    indices = {"year": YEAR, "No. sets": sets, "Nominal CPUE": CPUE * np.linspace(1, 2, len(YEAR))}
    files = tables(c={"year": YEAR, "catch": CATCH}, i=indices | {"Std. CPUE": CPUE})
    second = follow(*DYNAMIC, "c.csv", "i.csv", says="was standardised from", files=files)
    assert msy(second) == dynamic_msy() and not second.err


def test_a_last_year_that_is_not_over(follow):
    files = tables(t=CLEAN | {"catch": np.append(CATCH[:-1], CATCH[-1] / 5)})
    second = follow(*DYNAMIC, "t.csv", says="if that year is incomplete", files=files)
    assert msy(second) == dynamic_msy(CATCH[:-1], CPUE[:-1])


def test_a_second_catch_in_another_unit_is_offered_as_a_catch(run):
    table = {"year": YEAR, "catch (kg)": 1000 * CATCH, "cpue": CPUE, "anglers (t)": CATCH**0.8 / 5}
    assert "if a catch, convert it" in run(*DYNAMIC, "t.csv", files=tables(t=table)).err


def test_garbled_headers_point_to_the_encoding(run):
    text = as_csv({"год": YEAR, "вылов": CATCH, "индекс": CPUE})
    assert "--encoding" in run(*DYNAMIC, "t.csv", files={"t.csv": text.encode("cp1251")}).err
    assert "--encoding" not in run(*DYNAMIC, "t.csv", files={"t.csv": text}).err


def test_a_total_among_the_fleets_is_not_added_to_them(run):
    shares = {"Spain": 0.5, "Portugal": 0.3, "France": 0.2, "zork": 1}
    catches = stacked(*({"year": YEAR, "flag": name, "catch": CATCH * each} for name, each in shares.items()))
    files = tables(c=catches, i={"year": YEAR, "cpue": CPUE})
    result = run(*DYNAMIC, "c.csv", "i.csv", "--column", "fleet=flag", files=files)
    assert msy(result) == dynamic_msy() and "the stock's total" in result.err


def test_each_fleet_has_its_own_catch_and_effort(follow):
    fleets = {"a": (0.7 * CATCH, CPUE), "b": (0.3 * CATCH, SURVEY)}
    rows = [
        {"year": YEAR, "fleet": name, "catch": c, "effort": c / rate} for name, (c, rate) in fleets.items()
    ]
    command = [*DYNAMIC, "t.csv", "--column", "fleet=fleet"]
    second = follow(*command, says="catch rate an index", files=tables(t=stacked(*rows)))
    assert msy(second) == dynamic_msy(index={"a": CPUE, "b": SURVEY})


@pytest.mark.parametrize(
    ("early", "late", "is_said"), [("000 lb", "t", True), ("t", "t", False), ("day", "night", False)]
)
def test_a_column_of_units_that_change(run, early, late, is_said):
    files = tables(t=CLEAN | {"zork": np.where(YEAR < 2000, early, late)})
    assert ("holds different units" in run(*DYNAMIC, "t.csv", files=files).err) == is_said
