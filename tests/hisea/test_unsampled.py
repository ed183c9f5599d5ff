"""A stock that the baseline lacks. The fish are synthetic."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from hisea._models.checks.symptoms import long_tailed_columns
from hisea._models.unsampled import testing
from tests.hisea.mixtures import analysed, as_files, even_means, evidence_of
from tests.support import FIXTURES, csv_rows, read_files


def sample(seed, counts, fish=30, away=5.0):
    """The last count is of a stock that lies `away` from the first."""
    rng, means = np.random.default_rng(seed), even_means(3, 3, 3.0)
    means[2] = means[0] + [0, 0, away]
    return [rng.normal(mean, 1, (fish, 3)) for mean in means[:2]], rng.normal(
        np.repeat(means, counts, axis=0)
    )


def by_scipy(standards, mixture):
    """The shares with the extra stock last, each fish's probability of it, and the gain."""
    covariance = np.mean([np.cov(own.T) for own in standards], axis=0)
    known = [stats.multivariate_normal(own.mean(axis=0), covariance).pdf(mixture) for own in standards]

    def parts(values):
        extra = stats.multivariate_normal(values[2:], covariance).pdf(mixture)
        return special.softmax([*values[:2], 0])[:, None] * [*known, extra]

    full = optimize.minimize(
        lambda values: -np.log(parts(values).sum(axis=0)).sum(), [0, 0, *mixture[-1]], tol=1e-9
    )
    plain = optimize.minimize_scalar(
        lambda p: -np.log(p * known[0] + (1 - p) * known[1]).sum(), bounds=(0, 1)
    )
    joint = parts(full.x)
    return special.softmax([*full.x[:2], 0]), joint[2] / joint.sum(axis=0), plain.fun - full.fun


def test_the_fit_and_its_gain_agree_with_scipy():
    standards, mixture = sample(1, [40, 40, 20], away=4.0)
    (result,) = analysed(evidence_of(standards, mixture), 0, unsampled=True).mixtures
    extra, (shares, probabilities, gain) = result.unsampled, by_scipy(standards, mixture)
    assert [*extra.shares.values(), extra.share] == pytest.approx(shares, abs=1e-5)
    assert extra.probabilities == pytest.approx(probabilities, abs=1e-4)
    assert extra.gain == pytest.approx(gain, abs=1e-4) and extra.p_value == 1 / 200
    assert (extra.members == (probabilities > 0.5)).all()


def test_the_p_value_agrees_with_a_simulation_written_out_in_full():
    standards, mixture = sample(5, [45, 14, 1], fish=20, away=3.0)
    (result,) = analysed(evidence_of(standards, mixture), 0, unsampled=True).mixtures
    rng, shares, gains = np.random.default_rng(0), [*result.estimates["maximum_likelihood"].values()], []
    for _ in range(150):
        resampled = [rng.choice(own, len(own)) for own in standards]
        drawn = np.vstack(
            [rng.choice(own, count) for own, count in zip(standards, rng.multinomial(60, shares))]
        )
        evidence = evidence_of(resampled, drawn)
        fits = testing._ordinary_fits(evidence, evidence.points[None], np.ones((1, 60)), np.ones((1, 40)))
        gains.append(testing._quick_gains(fits)[0])
    expected = np.mean(np.array(gains) >= result.unsampled.gain)
    assert 0.1 < expected < 0.6 and result.unsampled.p_value == pytest.approx(expected, abs=0.1)
    assert not result.unsampled.members.any()


def test_the_misfit_warning_leads_to_the_stock(follow):
    files, command = as_files(*sample(2, [30, 40, 30], away=8)), ["hisea", "fit", "b.csv", "m.csv", "--json"]
    result = follow(*command, "--bootstrap", 0, says="outside the baseline", files=files)
    assert result.json["mixtures"][0]["unsampled"]["share"] == pytest.approx(0.3, abs=0.001)
    assert "outside" not in result.err and "far from" not in result.err


def test_the_fish_of_an_unsampled_stock_are_marked(run, tmp_path):
    """The shares come from a separate EM fit."""
    command = ["hisea", "fit", "baseline.csv", "strangers.csv", "--bootstrap", 0, "--json"]
    assert "--unsampled" in run(*command, files=read_files(FIXTURES / "mixtures")).err
    result = run(*command, "--unsampled", "--csv", "fish.csv")
    extra = result.json["mixtures"][0]["unsampled"]
    assert [extra["share"], extra["shares"]["Inner"]] == pytest.approx([0.1603, 0.3127], abs=1e-3)
    assert "seems to make up 16% of the mixture" in result.err and len(result.err.splitlines()) == 1
    marked = [row for row in csv_rows(tmp_path / "fish.csv") if row["unsampled"] == "yes"]
    assert len(marked) == extra["fish"] == pytest.approx(0.16 * 200, abs=3)


def test_the_summary_opens_with_a_stock_only_if_one_is_found(run):
    command = ["hisea", "fit", "b.csv", "m.csv", "--unsampled", "--bootstrap", 50, "--plot", "p.svg"]
    found, clean = (run(*command, files=as_files(*sample(2, [40, 40, count], away=9))) for count in (20, 0))
    assert found.out.splitlines()[2].startswith("About 20% of the mixture seems to be from a stock")
    assert "no clear sign of a stock" in clean.out and "(unsampled)" not in clean.out and clean.err == ""


def test_a_drift_of_every_fish_is_not_put_down_to_a_stock_alone():
    standards, mixture = sample(3, [50, 50, 0])
    fit = analysed(evidence_of(standards, mixture + [0, 0, 6]), 0, unsampled=True)
    assert any("drift in calibration" in each for each in fit.warnings)


def test_a_skewed_baseline_is_logged_first(follow):
    standards, mixture = sample(4, [50, 50, 0], fish=50)
    files = as_files([np.exp(0.6 * own) for own in standards], np.exp(0.6 * mixture))
    command = ["hisea", "fit", "b.csv", "m.csv", "--unsampled", "--bootstrap", 0, "--json"]
    extra = follow(*command, says="cannot be trusted", files=files).json["mixtures"][0]["unsampled"]
    assert extra["reliable"] and extra["p_value"] > 0.05


def test_tails_count_on_either_side():
    places = np.arange(0.5, 100) / 100
    normal, skewed, heavy = stats.norm.ppf(places), stats.gamma.ppf(places, 4), stats.t.ppf(places, 3)
    stock = np.column_stack([normal, skewed, -skewed, heavy, places])
    assert long_tailed_columns(np.vstack([stock, 3 * stock + 9]), [100, 100]) == [1, 2, 3]


@pytest.mark.parametrize(
    ("fish", "variables", "mixed", "classifier"),
    [(2, 1, 1, "lda"), (5, 30, 8, "shrinkage"), (6, 8, 20, "lda"), (12, 2, 3, "qda")],
)
def test_tiny_samples_still_get_shares_and_a_p_value(fish, variables, mixed, classifier):
    rng = np.random.default_rng(6)
    standards = [rng.normal(mean, 1, (fish, variables)) for mean in (0, 3)]
    mixture = rng.normal(0, 1, (mixed, variables))
    mixture[0] = 1e6
    extra = analysed(evidence_of(standards, mixture, classifier), 0, unsampled=True).mixtures[0].unsampled
    assert extra.share == pytest.approx(1 / mixed) and 0 < extra.p_value <= 1
