"""The array functions match a data frame's columns by name. The fish are synthetic."""

import inspect
import pickle

import numpy as np
import pytest

import hisea
from tests.support import FIXTURES

pd = pytest.importorskip("pandas")

CASE = FIXTURES / "stocks" / "source-is-not-stock"
NORTH = 0.8124  # from a separate EM fit with a pooled covariance
TABLES = "baseline.csv", "mixture.csv"
KNOWN, MIXED = (pd.read_csv(CASE / name) for name in TABLES)
BASELINE, STOCK = KNOWN[["SrCa", "BaCa"]], KNOWN["Natal_river"]
# Each fish is from one stock for certain, so the shares are the counts.
CERTAIN = pd.DataFrame({"West": [1, 0, 0, 0], "East": [0, 1, 1, 1]})


def shares(fit):
    return fit.mixtures[0].estimates["maximum_likelihood"]


def numbered(frame):
    return pd.DataFrame(frame.to_numpy())


@pytest.mark.parametrize(
    ("baseline", "mixture"),
    [
        (BASELINE, MIXED[["BaCa", "SrCa"]]),
        (BASELINE, MIXED.to_numpy()),
        (BASELINE.to_numpy(), MIXED),
        (BASELINE, numbered(MIXED)),
        (numbered(BASELINE), MIXED),
        (numbered(BASELINE), numbered(MIXED)[[1, 0]]),
    ],
)
def test_columns_are_matched_by_name_or_else_by_position(baseline, mixture):
    assert shares(hisea.fit(baseline, STOCK, mixture))["North"] == pytest.approx(NORTH, abs=1e-4)


@pytest.mark.parametrize("labels", [["SrCa", "MgCa"], ["x", "y"], ["SrCa", "SrCa"]])
def test_other_labels_are_refused(labels):
    with pytest.raises(ValueError, match=r"columns of mixture .* do not match baseline's \('SrCa', 'BaCa'\)"):
        hisea.fit(BASELINE, STOCK, MIXED.set_axis(labels, axis=1))


def test_a_column_can_be_logged_by_name():
    logs = [table.assign(BaCa=np.log(table["BaCa"])) for table in (BASELINE, MIXED)]
    found = hisea.fit(BASELINE, STOCK, MIXED[["BaCa", "SrCa"]], log=["BaCa"])
    assert shares(found) == pytest.approx(shares(hisea.fit(logs[0], STOCK, logs[1])))
    with pytest.raises(ValueError, match="log names 'Mg'"):
        hisea.fit(BASELINE, STOCK, MIXED, log=["Mg"])


def test_likelihoods_are_matched_to_the_stocks():
    known = pd.DataFrame({"West": [0, 0, 1, 1], "East": [1, 1, 0, 0]})
    fit = hisea.fit_likelihoods(
        CERTAIN, stocks=["East", "West"], baseline=known, stock=["East", "East", "West", "West"]
    )
    assert shares(fit) == pytest.approx({"East": 0.75, "West": 0.25})
    assert fit.classification_matrix.tolist() == [[1, 0], [0, 1]]
    assert shares(hisea.fit_likelihoods(CERTAIN)) == pytest.approx({"1": 0.25, "2": 0.75})
    with pytest.raises(ValueError, match="do not match stocks"):
        hisea.fit_likelihoods(CERTAIN, stocks=["East", "North"])


def test_a_composition_is_matched_to_the_stocks():
    result = hisea.simulate(BASELINE, STOCK, composition=pd.Series({"South": 0.9, "North": 0.1}), runs=2)
    assert dict(zip(result.stocks, result.truth[0])) == {"North": 0.1, "South": 0.9}


def test_a_variable_keeps_its_own_name():
    def alone(table, **options):
        return hisea.assess_baseline(table, STOCK, **options).values["balanced_alone"]

    expected = alone(BASELINE.to_numpy(), variables=["SrCa", "BaCa"])
    assert alone(BASELINE) == alone(BASELINE, variables=["BaCa", "SrCa"]) == expected
    assert [*alone(BASELINE, variables=["Sr", "Ba"]).values()] == [*expected.values()]
    with pytest.raises(ValueError, match="do not match variables"):
        alone(BASELINE, variables=["BaCa", "MgCa"])


def test_results_can_be_pickled():
    fit = hisea.fit(BASELINE, STOCK, MIXED, bootstrap=5)
    for result in fit, hisea.simulate(BASELINE, STOCK, runs=2), hisea.assess_baseline(BASELINE, STOCK):
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


@pytest.mark.parametrize("function", ["fit", "fit_likelihoods", "simulate", "assess_baseline"])
def test_a_signature_is_short_enough_to_read(function):
    assert len(str(inspect.signature(getattr(hisea, function)))) < 400


@pytest.mark.parametrize(
    ("extra", "stock", "message"),
    [
        ({"q": range(len(STOCK))}, STOCK, "include 'q', but it numbers the rows"),
        ({"q": np.arange(len(STOCK)) % 2}, STOCK, "include 'q', but it has only 2 different values"),
        ({"length": np.arange(len(STOCK)) % 17 * 1.1}, STOCK, "include 'length', but size and age"),
        ({}, STOCK.where(STOCK.index > 5, "north"), "'north' and 'North' were fitted as two stocks"),
        ({}, STOCK.where(STOCK.index > 5, "unknown"), "'unknown' was fitted as a stock"),
    ],
)
def test_arrays_get_the_reader_s_doubts(extra, stock, message):
    table = BASELINE.assign(**extra)
    results = hisea.fit(table, stock, table[:9]), hisea.simulate(table, stock, runs=2)
    for result in *results, hisea.assess_baseline(table, stock):
        assert message in " ".join(result.warnings)


def test_a_baseline_fitted_against_itself_is_named():
    assert "against itself" in " ".join(hisea.fit(BASELINE, STOCK, BASELINE).warnings)
    assert hisea.fit(BASELINE, STOCK, MIXED).warnings == ()


def test_advice_names_keywords_that_the_function_takes():
    known, mixed = (pd.read_csv(FIXTURES / "baselines" / "skew-no-log" / name) for name in TABLES)
    tables = known[mixed.columns], known["stock"], mixed
    assert "log='all'" in " ".join(hisea.fit(*tables).warnings)
    assert shares(hisea.fit(*tables, log=",".join(mixed.columns)))["North"] == pytest.approx(0.2718, abs=1e-4)
    outside = " ".join(hisea.fit(BASELINE, STOCK, MIXED + 9).warnings)
    assert "unsampled=True" in outside and "hisea.run" in outside and "--" not in outside
    assert hisea.fit(BASELINE, STOCK, MIXED + 9, unsampled=True).mixtures[0].unsampled.is_found
    with pytest.raises(ValueError, match="classifier='shrinkage'"):
        hisea.fit(BASELINE[:4], list("aabb"), MIXED)
