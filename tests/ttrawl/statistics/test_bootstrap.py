"""The bootstrap's draws have the right moments, and each interval is what refitting them by hand gives."""

import numpy as np
import pytest
from scipy import special, stats

import ttrawl
from tests.random_inputs import compared_hauls, covered_hauls
from tests.ttrawl.statistics.by_hand import (
    LOG_9,
    Z,
    limits,
    logistic_regression,
    middle_95,
    redrawn,
    share_at,
)
from ttrawl._models.catch import Catch
from ttrawl._models.comparison import comparing
from ttrawl._models.comparison.hauls import Hauls
from ttrawl._models.inference import bootstrap
from ttrawl._models.inference.resampling import Resampler, Resampling

COVERED = covered_hauls(np.random.default_rng(3), 5)
COMPARED = compared_hauls(np.random.default_rng(3), 5, 0.3)
REPLICATES, AT, MLS = 100, [24, 33], 28


@pytest.mark.parametrize("is_paired", [True, False])
def test_the_draws_vary_by_haul_and_by_fish(is_paired):
    totals, fished = np.array([10.0, 14, 22, 9, 30, 12]), np.ones((2, 6))
    if not is_paired:
        fished = np.repeat(np.eye(2), [4, 2], axis=1)
    catch = Catch("paired", np.full(6, 30.0), totals * fished, fished, np.array([*"abcdef"]))
    drawn = Resampler(catch, Resampling()).draw(6000).sum(axis=2)
    own = [totals[each > 0] for each in fished]
    assert drawn.mean(axis=0) == pytest.approx([each.sum() for each in own], rel=0.015)
    assert drawn.var(axis=0) == pytest.approx([each.sum() + len(each) * each.var() for each in own], rel=0.06)


def refitted(catch, group=0):
    """The lengths, each replicate's counts, and each one's intercept and slope."""
    lengths, counts = redrawn("covered", *catch, REPLICATES, group)
    return lengths, counts, np.array([logistic_regression(lengths, *each)[0] for each in counts])


def test_a_curves_errors_and_limits():
    fit = ttrawl.fit_covered(*COVERED[:3], haul=COVERED[3], bootstrap=REPLICATES)
    *_, lines = refitted(COVERED)
    for name, replicates in (("l50", -lines[:, 0] / lines[:, 1]), ("sr", LOG_9 / lines[:, 1])):
        assert fit.values[f"boot_se_{name}"] == pytest.approx(stats.tstd(replicates))
        assert limits(fit.values, name, "boot_") == pytest.approx(middle_95(replicates))
    assert np.array(fit.band(AT)) == pytest.approx(middle_95([share_at(line, AT) for line in lines]))


def test_each_replicates_curve_meets_that_replicates_fish(monkeypatch):
    monkeypatch.setattr(bootstrap, "_BLOCK_CELLS", 1000)  # so that there are several blocks
    table = dict(zip(("length", "codend", "cover", "haul"), COVERED))
    (fit,) = ttrawl.run.fit(table, curve="logit", mls=MLS, bootstrap=REPLICATES).to_dict()["fits"]
    lengths, counts, lines = refitted(COVERED)
    entered, is_small = counts.sum(axis=1), lengths < MLS
    kept = entered * [share_at(line, lengths) for line in lines]
    for name, replicates in (
        ("np_below", kept @ is_small / (entered @ is_small)),
        ("np_above", kept @ ~is_small / (entered @ ~is_small)),
        ("discard_ratio", kept @ is_small / kept.sum(axis=1)),
    ):
        assert limits(fit["values"], name, "boot_") == pytest.approx(middle_95(replicates))


def test_groups_are_subtracted_replicate_by_replicate():
    other = covered_hauls(np.random.default_rng(4), 5)
    table = dict(zip(("length", "codend", "cover", "haul"), map(np.concatenate, zip(COVERED, other))))
    table["gear"] = np.repeat(["a", "b"], len(other[0]))
    document = ttrawl.run.fit(table, by="gear", curve="logit", at=AT, bootstrap=REPLICATES).to_dict()
    values = document["differences"][0]["values"]
    first, later = refitted(COVERED)[2], refitted(other, group=1)[2]
    in_l50 = first[:, 0] / first[:, 1] - later[:, 0] / later[:, 1]
    in_retention = [share_at(own, AT) - share_at(reference, AT) for reference, own in zip(first, later)]
    assert limits(values, "delta_l50", "boot_") == pytest.approx(middle_95(in_l50))
    assert limits(values, "delta_r", "boot_") == pytest.approx(middle_95(in_retention))


def compared():
    options = {"curve": "polynomial", "degree": 1, "mls": MLS, "bootstrap": 4 * REPLICATES}
    return ttrawl.compare(*COMPARED[:3], haul=COMPARED[3], **options).values


def test_the_limits_of_the_catch_ratios():
    values, (lengths, counts) = compared(), redrawn("paired", *COMPARED, 4 * REPLICATES)
    (small_test, small_control), (test, control) = (counts @ (lengths < MLS)).T, counts.sum(axis=2).T
    for name, replicates in (
        ("ratio_all", test / control),
        ("ratio_below", small_test / small_control),
        ("ratio_above", (test - small_test) / (control - small_control)),
        ("discard_ratio_test", small_test / test),
        ("discard_ratio_control", small_control / control),
    ):
        assert limits(values, name, "boot_") == pytest.approx(middle_95(replicates))


def test_the_bands_of_a_comparison():
    values, (lengths, counts) = compared(), redrawn("paired", *COMPARED, 4 * REPLICATES)
    curves = np.array([share_at(logistic_regression(lengths, *each)[0], values["at"]) for each in counts])
    assert limits(values, "share", "boot_") == pytest.approx(middle_95(curves))

    ordered = np.sort(curves, axis=0)
    narrowing = (ordered[[depth, -1 - depth]] for depth in range(len(curves) // 2))
    *_, band = (
        each for each in narrowing if ((each[0] <= curves) & (curves <= each[1])).all(axis=1).mean() >= 0.95
    )
    middle = np.log(values["ratio"])
    right = np.exp(middle + (special.logit(band) - middle) * stats.t.ppf(0.975, 5 - 1) / Z)
    assert limits(values, "ratio", "simultaneous_") == pytest.approx(right)


def test_the_band_of_unpaired_hauls_is_widened_for_the_gear_with_fewer():
    hauls = Hauls(None, by_gear=[np.arange(3), np.arange(3, 10)])
    band = comparing._widened(special.expit([[-0.4], [0.2]]), np.array([0.5]), hauls)
    assert special.logit(band).ravel() == pytest.approx(np.array([-0.4, 0.2]) * stats.t.ppf(0.975, 2) / Z)
