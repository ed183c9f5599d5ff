"""--average, --match, --report-by and --keep-incomplete, from tables in Python. The fish are synthetic."""

import pickle

import numpy as np
import pytest

import hisea
from tests.hisea import otoliths
from tests.hisea.otoliths import ELEMENTS, as_csv, em_shares, rows_of, shares, stacked

RNG = np.random.default_rng(21)
KNOWN, MIXED = otoliths.baseline(RNG), otoliths.mixture(RNG)
REGIONS = {"region": np.repeat(["sea", "sea", "fresh"], 30)}


def fitted(*tables, **options):
    return hisea.run.fit(*tables, **{"bootstrap": 0, **options}).to_dict()


def best(document, mixture=0):
    return document["mixtures"][mixture]["estimates"]["maximum_likelihood"]


def near(known, mixed):
    return pytest.approx(em_shares(known, mixed), abs=1e-6)


def means(spots, of=lambda values: values):
    first = rows_of(spots, slice(None, None, 3))
    return first | {name: of(np.nanmean(spots[name].reshape(-1, 3), axis=1)) for name in ELEMENTS}


def test_rows_are_averaged_before_logs_in_each_table_that_has_the_column():
    known, mixed = otoliths.with_spots(RNG, KNOWN), otoliths.with_spots(RNG, MIXED)
    mixed["Ba"][::7], mixed["Sr"][:3] = np.nan, [0, 12, 19]
    shuffled = rows_of(mixed, RNG.permutation(240))
    document = fitted(known, shuffled, average="fish", log="all")
    assert best(document) == near(means(known, np.log), means(mixed, np.log))
    assert (document["mixtures"][0]["fish"], document["inputs"][1]["rows_used"]) == (80, 240)
    assert best(fitted(KNOWN, mixed, average="fish")) == near(KNOWN, means(mixed))


def test_numbering_may_start_again_in_each_stock_and_in_the_mixture():
    known = otoliths.with_spots(RNG, KNOWN) | {"fish": np.arange(270) // 3 % 30}
    mixed = otoliths.with_spots(RNG, MIXED) | {"fish": np.arange(240) // 3, "stock": [""] * 240}
    mixed["Mg"][:3] = np.nan  # the baseline's fish 0 has a value, but is another fish
    document = fitted(stacked(known, mixed), average="fish")
    assert best(document) == near(means(known), means(rows_of(mixed, slice(3, None))))


def test_different_fish_with_one_number_are_not_averaged_in_silence():
    mixed = otoliths.with_spots(RNG, MIXED) | {"fish": np.arange(240) // 3 % 10, "year": np.arange(240) // 30}
    assert "hardly alike" in " ".join(fitted(KNOWN, mixed, average="fish")["warnings"])
    assert best(fitted(KNOWN, mixed, average="year+fish")) == near(KNOWN, means(mixed))


def test_a_row_that_names_no_fish_is_named():
    document = fitted(KNOWN, MIXED | {"fish": ["", "", *range(78)]}, average="fish")
    assert best(document) == near(KNOWN, MIXED) and "names no fish on 2 rows" in document["warnings"][0]


def cohort(table, name, drift=0):
    return table | {"Sr": table["Sr"] + drift, "cohort": [name] * len(table["Sr"])}


LATER = otoliths.baseline(RNG), otoliths.mixture(RNG, 50)


def test_each_cohort_has_its_own_baseline():
    known = stacked(cohort(LATER[0], "2020", 3), cohort(KNOWN, "2019"))
    mixed = stacked(cohort(LATER[1], "2020.0", 3), cohort(MIXED, "2019.0"))
    document = fitted(known, mixed, match="cohort")
    assert [(each["name"], each["fish"]) for each in document["mixtures"]] == [("2019", 80), ("2020", 50)]
    assert [best(document, 0), best(document, 1)] == [near(KNOWN, MIXED), near(*LATER)]
    alone = [fitted(*tables)["classification_matrix"] for tables in ((KNOWN, MIXED), LATER)]
    assert document["classification_matrix"] == pytest.approx(np.mean(alone, axis=0))
    split = fitted(known, mixed | {"sex": ["f", "m"] * 65}, match="cohort", by="sex")
    assert [each["name"] for each in split["mixtures"]] == ["f, 2019", "m, 2019", "f, 2020", "m, 2020"]
    assert best(split, 3) == near(LATER[0], rows_of(LATER[1], slice(1, None, 2)))


@pytest.mark.parametrize("kept", [slice(30, None), slice(29, None), slice(60)])
def test_a_cohort_without_a_baseline_or_a_stock_is_named(kept):
    later = rows_of(LATER[0] | REGIONS, kept)
    known = stacked(cohort(KNOWN | REGIONS, "a"), cohort(later, "b"))
    mixed = stacked(cohort(MIXED, "c"), cohort(LATER[1], "b"), cohort(MIXED, "a"))
    result = pickle.loads(
        pickle.dumps(hisea.run.fit(known, mixed, match="cohort", report_by="region", bootstrap=20))
    )
    document, lacking = result.to_dict(), "River" if kept.stop else "North"
    assert "cohort 'c' (80 mixed fish) is not fitted" in result.warnings[0]
    assert any(each.startswith("cohort 'b'") and f"of '{lacking}'" in each for each in result.warnings)
    others = {stock: share for stock, share in best(document).items() if stock != lacking}
    assert others == near(rows_of(later, later["stock"] != lacking), LATER[1])
    assert best(document)[lacking] is None and best(document, 1) == near(KNOWN, MIXED)
    assert (document["inputs"][1]["rows_used"], len(document["inputs"][1]["rows_left_out"])) == (130, 80)
    pytest.importorskip("pandas")
    rows = result.to_frame()
    own = rows[rows["mixture"] == "b"]
    assert own["line"].tolist() == [*range(81, 131)] and lacking not in {*own["assigned"]}
    assert own["p_South"].mean() == pytest.approx(others["South"])


def test_cohorts_that_share_no_name_are_refused():
    with pytest.raises(ValueError, match=r"cohort '19' .* is not fitted.*The baseline has '2019'"):
        fitted(cohort(KNOWN, 2019), cohort(MIXED, 19), match="cohort")


def test_regions_add_their_stocks_and_need_be_written_only_once():
    once = {"region": np.where(np.arange(90) % 30 == 4, REGIONS["region"], "")}
    expected = em_shares(KNOWN, MIXED)
    regions = fitted(KNOWN | once, MIXED, report_by="region")["mixtures"][0]["groups"]
    assert regions["sea"]["share"] == pytest.approx(expected["North"] + expected["South"], abs=1e-6)
    coded = fitted(KNOWN | {"q": np.repeat([1, 1, 2], 30)}, MIXED, report_by="q")
    assert coded["mixtures"][0]["groups"]["1"] == regions["sea"] and coded["warnings"] == []


@pytest.mark.parametrize(
    ("row", "region", "message"),
    [
        (40, "fresh", "row 41, column 'region': stock 'South' is in both"),
        (slice(60, 90), "", "stock 'River'"),
    ],
)
def test_a_stock_needs_one_region(row, region, message):
    regions = REGIONS["region"].copy()
    regions[row] = region
    with pytest.raises(ValueError, match=message):
        hisea.run.baseline(KNOWN | {"region": regions}, report_by="region")


def test_a_fish_that_lacks_variables_is_scored_on_request(follow):
    mixed = MIXED | {name: np.where(RNG.random(80) < 0.2, np.nan, MIXED[name]) for name in ("Sr", "Ba")}
    files = {"b.csv": as_csv(KNOWN), "m.csv": as_csv(mixed) + "NA,NA,NA\n"}
    result = follow("hisea", "fit", *files, "--bootstrap", 0, "--json", says="missing in column", files=files)
    assert shares(result) == near(KNOWN, mixed) and result.json["mixtures"][0]["fish"] == 80
