"""Untidy tables give the right shares, at once or by following our advice.

The shares for fixtures/stocks and the public tables come from a separate EM fit with a pooled covariance,
and the successes from scikit-learn.
"""

import re

import numpy as np
import pytest

from tests.hisea import otoliths
from tests.hisea.otoliths import as_csv, em_shares, rows_of, shares
from tests.support import FIXTURES, case_files, outside_folder

QUICK = "--bootstrap", 0, "--json"
FIT = "hisea", "fit", "baseline.csv", "mixture.csv", *QUICK
RNG = np.random.default_rng(11)
KNOWN, MIXED = otoliths.baseline(RNG), otoliths.mixture(RNG)
RIGHT = pytest.approx(em_shares(KNOWN, MIXED), abs=1e-6)


def case(name):
    return case_files(f"stocks/{name}")


def tables(known=KNOWN, mixed=MIXED):
    return {"baseline.csv": as_csv(known), "mixture.csv": as_csv(mixed)}


def renamed(table, old, new):
    return {new if header == old else header: column for header, column in table.items()}


def north(result, mixture=0):
    return pytest.approx(shares(result, mixture)["North"], abs=1e-4)


@pytest.mark.parametrize(
    ("name", "options", "share"),
    [
        ("bookkeeping-as-variables", [], 0.7181),
        ("category-named-average", [], 0.6494),
        ("where-not-equal", ["--where", "quality!=poor"], 0.7788),
    ],
)
def test_right_at_once(run, name, options, share):
    result = run(*FIT, *options, files=case(name))
    assert north(result) == share and "left out" not in result.err


def test_a_small_baseline_widens_the_default_interval(run):
    (mixture,) = run(*FIT[:4], "--json", files=case("small-baseline-interval")).json["mixtures"]
    assert mixture["lower"]["North"] < 0.33 and mixture["upper"]["North"] > 0.63
    assert mixture["boot_se"]["maximum_likelihood"]["North"] == pytest.approx(0.097, rel=0.15)


def test_uneven_years_are_each_fitted(run):
    files = case("plot-uneven-years")
    known, mixed = (
        np.genfromtxt(files[name].splitlines(), None, delimiter=",", names=True, encoding="utf-8")
        for name in FIT[2:4]
    )
    result = run(*FIT, "--by", "year", files=files)
    last = em_shares(known, mixed[mixed["year"] == mixed["year"].max()], ["SrCa", "BaCa"])
    assert len(result.json["mixtures"]) == 12 and shares(result, -1) == pytest.approx(last, abs=1e-3)


def test_a_baseline_that_drifts_between_cohorts(follow, run):
    drifting = {"says": "'cohort' is not used.*stock differ", "files": case("by-pools-baseline-years")}
    for options in [], ["--by", "cohort"]:
        result = follow(*FIT, *options, choose="--match", **drifting)
        assert [each["name"] for each in result.json["mixtures"]] == ["2018", "2019"]
        assert [north(result, 0), north(result, 1), result.err] == [0.5159, 0.4544, ""]
    assert north(follow(*FIT, choose="--where", **drifting)) == 0.5159
    assert follow(*FIT, "--by", "cohort", choose="--ignore", **drifting).status == 0


def test_mixed_fish_marked_na(follow):
    files = case("mixed-fish-marked-NA")
    result = follow("hisea", "fit", "fish.csv", *QUICK, "--strict", says="'NA' marks the mixed", files=files)
    assert shares(result) == pytest.approx({"A": 0.5753, "B": 0.1861, "C": 0.2386}, abs=1e-4)


def test_spots_in_the_mixture(follow):
    repeated = {"says": "'M001' is repeated", "files": case("mixture-replicates")}
    result = follow(*FIT, choose="--average", **repeated)
    (mixture,) = result.json["mixtures"]
    assert north(result) == 0.5376 and mixture["fish"] == 24
    assert mixture["sd"]["maximum_likelihood"]["North"] == pytest.approx(0.110, abs=1e-3)
    assert follow(*FIT, choose="--ignore", **repeated).json["mixtures"][0]["fish"] == 120


def test_a_stock_of_one_fish(follow):
    files = case("one-fish-stock")
    result = follow("hisea", "baseline", "baseline.csv", "--json", says="'Stray' has only", files=files)
    assert (result.json["values"]["overall"], result.err) == (0.95, "")


def test_a_column_of_citations_is_not_the_stock(follow):
    result = follow(*FIT, says="'Natal_river'.*'Source'", choose="--stock", files=case("source-is-not-stock"))
    assert (north(result), result.err) == (0.8124, "")


def test_a_stock_that_lacks_a_variable(follow):
    result = follow(*FIT, says="stock 'Hatchery' is lost", files=case("stock-vanishes"))
    assert shares(result) == pytest.approx({"Hatchery": 0.3956, "North": 0.4387, "South": 0.1657}, abs=1e-4)


def test_the_last_stock_but_one_is_named_too(follow):
    known = rows_of(KNOWN, slice(60))
    files = tables(known | {"Mg": np.where(known["stock"] == "South", np.nan, known["Mg"])})
    result = follow(*FIT, says="error.*stock 'South' is lost", files=files)
    assert shares(result) == pytest.approx(em_shares(known, MIXED, ["Sr", "Ba"]), abs=1e-6)


def test_a_stock_named_na(run):
    known = KNOWN | {"stock": np.repeat(["Na", "South", "River"], 30)}
    result = run(*FIT, files=tables(known))
    assert shares(result) == pytest.approx(em_shares(known, MIXED), abs=1e-6) and result.err == ""


@pytest.mark.parametrize(
    ("cell", "message"), [("lost", "line 42.*not a number"), ("", "lack values in 'Mg'")]
)
def test_one_bad_group_is_named_and_the_rest_are_fitted(run, cell, message):
    mixed = MIXED | {"year": np.repeat([2020, 2021], 40), "Mg": [*MIXED["Mg"][:40], *[cell] * 40]}
    result = run(*FIT, "--by", "year", files=tables(mixed=mixed))
    assert re.search(f"'2021' is not fitted.*{message}", result.err) and len(result.json["mixtures"]) == 1
    assert shares(result) == pytest.approx(em_shares(KNOWN, rows_of(MIXED, slice(40))), abs=1e-6)


def one_table(mark):
    return {"baseline.csv": as_csv(otoliths.stacked(KNOWN, {"stock": [mark] * 80, **MIXED}))}


NUMBERED = [f"{number}{stock}" for number, stock in enumerate(KNOWN["stock"])]


@pytest.mark.parametrize(
    ("says", "files"),
    [
        ("was taken to hold the stocks", tables(renamed(KNOWN, "stock", "qq"))),
        ("not clear which", tables(renamed(KNOWN, "stock", "qq") | {"qz": ["a", "b"] * 45})),
        ("not clear which", tables(renamed(KNOWN | {"stock": NUMBERED}, "stock", "qq"))),
        ("'Unknown' was fitted as a stock", tables() | one_table("Unknown")),
        ("has no column for 'Mn'", tables(KNOWN | {"Mn": RNG.normal(size=90)})),
        ("both match 'Sr'", tables(mixed=renamed(MIXED, "Sr", "Sr (a)") | {"Sr (b)": RNG.normal(size=80)})),
        ("include 'age'", tables(KNOWN | {"age": RNG.normal(size=90)}, MIXED | {"age": RNG.normal(size=80)})),
        ("were taken to be the mixture", one_table("?")),
        ("'mixed' marks the mixed fish", one_table("mixed")),
    ],
)
def test_advice_gives_the_right_shares(follow, says, files):
    assert shares(follow("hisea", "fit", *sorted(files), *QUICK, says=says, files=files)) == RIGHT


def test_a_value_below_a_limit(follow):
    mixed = MIXED | {"Sr": ["BDL", *MIXED["Sr"][1:]]}
    half = min(KNOWN["Sr"].min(), MIXED["Sr"][1:].min()) / 2
    result = follow(*FIT, says="below a detection limit", files=tables(mixed=mixed))
    assert shares(result) == pytest.approx(
        em_shares(KNOWN, MIXED | {"Sr": [half, *mixed["Sr"][1:]]}), abs=1e-6
    )


def test_a_baseline_alone_is_sent_to_its_own_command(follow):
    files = case("one-fish-stock")
    arguments = "hisea", "fit", "baseline.csv", "--where", "stock!=Stray"
    result = follow(*arguments, says="no mixture", then=["--json"], files=files)
    assert result.json["values"]["overall"] == 0.95


def test_too_few_fish_for_lda(follow, run):
    arguments = "hisea", "baseline", FIXTURES / "baselines" / "many-variables" / "baseline.csv", "--json"
    result = follow(*arguments, says="too few fish for lda")
    assert result.json["options"]["classifier"] == "shrinkage"
    assert result.json["values"] == run(*arguments).json["values"]


@pytest.fixture
def public():
    return outside_folder("FISHERIES_PUBLIC") / "studies" / "stocks"


@pytest.mark.parametrize(("name", "success"), [("salmon.txt", 0.93), ("stormpetrel_sources.csv", 32 / 34)])
def test_public_baselines(run, public, name, success):
    assert run("hisea", "baseline", public / name, "--json").json["values"]["overall"] == pytest.approx(
        success
    )


FRESHWATER = {"A": 0.0416, "D": 0.1165, "M": 0.7514, "T": 0.0905}
SEA = {"A": 0.0764, "D": 0.0475, "M": 0.4441, "T": 0.4320}


@pytest.mark.parametrize(("name", "expected"), [("fvf_means.csv", FRESHWATER), ("svf_means.csv", SEA)])
def test_public_means(run, public, name, expected):
    assert shares(run("hisea", "fit", public / name, *QUICK)) == pytest.approx(expected, abs=1e-4)


def test_public_scales(follow, public):
    arguments = ["hisea", "fit", public / "fvf.csv", *QUICK]
    follow(*arguments, says="not clear which", choose="Location")
    arguments += ["--stock", "Location"]
    each_scale = follow(*arguments, says="'NA' marks the mixed")
    assert shares(each_scale) == pytest.approx({"A": 0.1274, "D": 0.1167, "M": 0.7068, "T": 0.0491}, abs=1e-4)
    each_fish = follow(*arguments, "--unknown", "NA", says="is repeated", choose="--average")
    assert shares(each_fish) == pytest.approx(FRESHWATER, abs=1e-4)


def test_a_stock_that_where_drops_by_the_way_is_named(follow, run):
    years = np.where((KNOWN["stock"] == "River") | (np.arange(90) % 3 == 0), 2019, 2018)
    known = KNOWN | {"year": years, "region": np.repeat(["sea", "sea", "fresh"], 30)}
    result = follow(*FIT, "--where", "year=2018", says="stock 'River' is lost", files=tables(known))
    assert shares(result) == pytest.approx(em_shares(rows_of(KNOWN, years == 2018), MIXED), abs=1e-6)
    for condition in "region=sea", "stock!=River":
        assert "is lost" not in run(*FIT, "--where", condition).err


@pytest.mark.parametrize("form", ["{} ± 0.1", "{} (0.25)", "{} ppm", "{}+/-1"])
def test_a_variable_with_more_than_a_number_in_each_cell_is_named(run, form):
    result = run(*FIT, files=tables(KNOWN | {"Ba": [*map(form.format, KNOWN["Ba"])]}))
    assert "'Ba' is not used" in result.err and "leave only the number" in result.err


def test_stocks_coded_by_number_are_offered(follow):
    known = renamed(KNOWN | {"stock": np.repeat([1, 2, 3], 30)}, "stock", "qq")
    found = shares(follow(*FIT, says="not clear which", files=tables(known)))
    assert dict(zip(otoliths.MEANS, found.values())) == RIGHT


def test_stocks_written_once_above_their_fish_are_refused_as_such(run):
    result = run(*FIT, files=tables(KNOWN | {"stock": np.where(np.arange(90) % 30, "", KNOWN["stock"])}))
    assert result.status == 2 and "copy it down" in result.err


def test_a_table_of_too_many_columns_is_refused_as_such(run):
    wide = {"stock": list("aabb")} | {f"v{number}": [1.5, 2.5, 3.5, 4.5] for number in range(2000)}
    result = run("hisea", "baseline", "wide.csv", files={"wide.csv": as_csv(wide)})
    assert result.status == 2 and "2,000 columns" in result.err


def test_a_carriage_return_in_a_workbook_makes_no_new_stock(run):
    pytest.importorskip("openpyxl")
    result = run("hisea", "baseline", FIXTURES / "tables" / "workbook-escapes" / "baseline.xlsx", "--json")
    assert result.json["stocks"] == ["North", "South"]
