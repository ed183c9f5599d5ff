"""The intervals of `hisea fit`, against scipy, closed forms and a bootstrap written out in full."""

import re

import numpy as np
import pytest
from scipy import optimize, special, stats

import hisea
from hisea._models.budget import default_bootstrap
from hisea._models.stocks import sort_stocks
from tests import oracles
from tests.hisea.mixtures import analysed, as_files, even_means, evidence_of
from tests.random_inputs import labelled
from tests.support import case_files

BEST = "maximum_likelihood"


def sample(seed, fish, mixed, stocks=2, variables=2, apart=2.0):
    rng, means = np.random.default_rng(seed), even_means(stocks, variables, apart)
    origin = rng.choice(stocks, mixed, p=np.arange(1, stocks + 1) / (stocks * (stocks + 1) / 2))
    return [rng.normal(mean, 1, (fish, variables)) for mean in means], rng.normal(means[origin])


def sorted_perfectly(*counts, **options):
    return hisea.fit_likelihoods(np.repeat(np.eye(len(counts)), counts, axis=0), **options).mixtures[0]


def first_share(standards, mixture):
    """Of two stocks, by scipy."""
    a, b = special.softmax(oracles.discriminant_log_densities(standards, mixture, False), axis=1).T
    return optimize.brentq(lambda p: ((a - b) / (p * a + (1 - p) * b)).sum(), 1e-9, 1 - 1e-9, xtol=1e-13)


def test_without_a_bootstrap_perfect_sorting_gives_the_binomial_interval():
    mixture = sorted_perfectly(30, 70)
    limits = stats.norm.interval(0.95, 0.3, (0.3 * 0.7 / 100) ** 0.5)
    assert (mixture.lower["1"], mixture.upper["1"]) == pytest.approx(limits, abs=1e-6)
    assert mixture.sd["raw"]["1"] == pytest.approx((0.3 * 0.7 / 100) ** 0.5)


def test_a_few_fish_take_in_jeffreys_interval_at_both_ends():
    mixture = sorted_perfectly(4, 96)
    assert mixture.upper["1"] == pytest.approx(stats.beta.ppf(0.975, 4.5, 96.5))
    assert mixture.lower["2"] == pytest.approx(stats.beta.ppf(0.025, 96.5, 4.5))


def test_a_bootstrap_of_perfect_sorting_gives_the_binomial_percentiles():
    mixture = sorted_perfectly(30, 70, bootstrap=4000)
    limits = np.divide(stats.binom.interval(0.95, 100, 0.3), 100)
    assert (mixture.lower["1"], mixture.upper["1"]) == pytest.approx(limits, abs=0.005)


def test_the_bootstrap_resamples_both_tables_and_the_default_allows_for_its_bias():
    standards, mixture = sample(3, 20, 150, variables=4, apart=2.5)
    (default,) = analysed(evidence_of(standards, mixture), seed=7).mixtures
    count, rng = default.boot_replicates, np.random.default_rng(7)
    # Within each block of replicates, the draws come stock by stock and then for the mixture.
    block = 2**18 // (190 * 4)
    shares = []
    for first in range(0, count, block):
        draws = [rng.integers(size, size=(min(block, count - first), size)) for size in (20, 20, 150)]
        shares += [first_share([standards[0][a], standards[1][b]], mixture[c]) for a, b, c in zip(*draws)]
    plain = np.percentile(shares, [2.5, 97.5])
    moved = plain - 2 * (np.mean(shares) - first_share(standards, mixture))
    assert abs(moved[0] - plain[0]) > 0.005
    assert (default.boot_lower[BEST]["S0"], default.boot_upper[BEST]["S0"]) == pytest.approx(plain)
    assert default.boot_se[BEST]["S0"] == pytest.approx(np.std(shares, ddof=1))
    assert (default.lower["S0"], default.upper["S0"]) == pytest.approx(
        (min(*plain, *moved), max(*plain, *moved))
    )
    assert (default.lower["S1"], default.upper["S1"]) == pytest.approx(
        (1 - default.upper["S0"], 1 - default.lower["S0"])
    )
    (chosen,) = hisea.fit(*labelled(standards), mixture, bootstrap=count, seed=7).mixtures
    assert (chosen.lower["S0"], chosen.upper["S0"]) == pytest.approx(plain)


def test_a_small_baseline_widens_the_default_interval(run):
    """A separate bootstrap of both tables gives an SE of 0.097. The true share is 0.6."""
    command, files = (
        ["hisea", "fit", "baseline.csv", "mixture.csv"],
        case_files("stocks/small-baseline-interval"),
    )
    (default,) = run(*command, "--json", files=files).json["mixtures"]
    assert (
        default["boot_se"][BEST]["North"] == pytest.approx(0.097, rel=0.1) and default["upper"]["North"] > 0.6
    )
    without = run(*command, "--bootstrap", 0).out
    assert "0.374 to 0.495" in without and "leave out the sampling of the baseline" in without


def test_the_replicates_fall_as_the_job_grows():
    evidence = evidence_of(*sample(1, 30, 100))
    counts = [default_bootstrap(evidence, 1, 100, 1, jobs).replicates for jobs in (1, 10, 50, 250, 1000)]
    assert counts == [1000, 500, 200, 100, 0]


def test_a_job_too_large_to_bootstrap_says_so(follow, monkeypatch):
    monkeypatch.setattr("hisea._models.budget.SECOND", 1)
    files = as_files(*sample(1, 30, 100))
    result = follow("hisea", "fit", "b.csv", "m.csv", "--json", says="too large to bootstrap", files=files)
    assert result.json["mixtures"][0]["boot_replicates"] == 200


def test_with_many_variables_only_the_costly_estimators_go_without():
    fit = analysed(evidence_of(*sample(1, 40, 20, variables=70, apart=5), "predictive"))
    (mixture,) = fit.mixtures
    assert np.isnan(mixture.boot_se["cook_lord"]["S0"]) and mixture.boot_failed == 0
    assert mixture.lower["S0"] < 1 / 3 < mixture.upper["S0"] < 0.8


@pytest.mark.parametrize(
    ("fish", "classifier", "says", "sturdier"),
    [
        (6, "lda", "too few fish to bootstrap", "shrinkage"),
        (16, "qda", "replicates had too few", "predictive"),
    ],
)
def test_a_baseline_too_small_to_resample_names_a_sturdier_classifier(
    follow, fish, classifier, says, sturdier
):
    files = as_files(*sample(2, fish, 30, variables=9 if classifier == "lda" else 8, apart=8))
    result = follow(
        "hisea", "fit", "b.csv", "m.csv", "--classifier", classifier, "--json", says=says, files=files
    )
    assert result.json["options"]["classifier"] == sturdier and result.json["mixtures"][0]["boot_failed"] == 0


def test_a_missing_interval_is_a_dash(run):
    files = case_files("stocks/plot-uneven-years")
    command = ["hisea", "fit", "baseline.csv", "mixture.csv", "--bootstrap", 1]
    by_year, whole = run(*command, "--by", "year", files=files).out, run(*command).out
    assert not re.search(r"\bnan\b", by_year + whole) and " (-)" in by_year


def test_a_region_of_perfectly_sorted_stocks_has_the_binomial_interval():
    rng, means = np.random.default_rng(1), even_means(3, 3, 40)
    standards = [rng.normal(mean, 1, (20, 3)) for mean in means]
    evidence = evidence_of(standards, rng.normal(np.repeat(means, [25, 60, 15], axis=0)), regions="ABA")
    plain, resampled = (analysed(evidence, replicates).mixtures[0].groups["A"] for replicates in (0, 3000))
    error = (0.4 * 0.6 / 100) ** 0.5
    assert plain.stocks == ("S0", "S2")
    assert plain[1:] == pytest.approx((0.4, error, *stats.norm.interval(0.95, 0.4, error)), abs=1e-6)
    limits = np.divide(stats.binom.interval(0.95, 100, 0.4), 100)
    assert resampled[1:] == pytest.approx((0.4, error, *limits), abs=0.011)


@pytest.mark.parametrize("replicates", [0, None])
def test_a_region_is_as_sure_as_the_one_stock_outside_it(replicates):
    """Two stocks that are much alike have wide intervals, and their sum has a narrow one."""
    rng = np.random.default_rng(4)
    standards = [rng.normal(mean, 1, (100, 2)) for mean in (0, 0.1, 3)]
    mixture = rng.normal(np.repeat([0, 0.1, 3], [80, 80, 100])[:, None], 1, (260, 2))
    apart, summed = (
        analysed(evidence_of(standards, mixture, regions=each), replicates) for each in (None, "AAB")
    )
    (stocks,), region = summed.mixtures, summed.mixtures[0].groups["A"]
    assert (region.lower, region.upper) == pytest.approx((1 - stocks.upper["S2"], 1 - stocks.lower["S2"]))
    assert region.upper - region.lower < 0.2 < stocks.upper["S0"] - stocks.lower["S0"]
    assert "--report-by COLUMN" in apart.warnings[0] and summed.warnings == ()


@pytest.mark.parametrize(
    ("regions", "message"),
    [("AAAA", "every stock is in the region 'A'"), ("ABBB", "'a' is in more than one")],
)
def test_regions_must_part_the_stocks(regions, message):
    with pytest.raises(ValueError, match=message):
        sort_stocks("aabb", regions=regions)
