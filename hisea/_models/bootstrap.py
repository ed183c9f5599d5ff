"""The bootstrap: resample each stock and each mixture, and estimate everything again."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.routines.estimators import ESTIMATORS
from fishcore.solvers.resampling import MOST_FAILED_SHARE, percentile_interval
from hisea._models.estimators.estimate import MAXIMUM_LIKELIHOOD, RAW, five_estimates, relative_likelihoods
from hisea._models.estimators.intervals import allowing_for_bias, widened
from hisea._models.estimators.regions import regions_by_name
from hisea._models.evidence.base import Evidence
from hisea._models.resampling import (
    FAILURE,
    MAX_KEPT_SHARES,
    OnProgress,
    blocks,
    failure_remedy,
    resample,
    resample_baseline,
)
from hisea._models.result import Mixture, by_name

_NEED_NO_MATRIX = [RAW, MAXIMUM_LIKELIHOOD]
_FEWEST_USABLE = 40  # replicates, so that each tail of a 95% interval holds one


class Bootstrap(NamedTuple):
    """How many replicates to run, if any, and their random seed."""

    replicates: int
    seed: int
    is_default: bool = False  # a number that the user chose gives plain percentiles, as HISEA's users expect
    has_matrix: bool = True  # without it, the three estimators that need the matrix are not bootstrapped


class _Spread(NamedTuple):
    """A value for each share."""

    errors: Floats
    lower: Floats
    upper: Floats


def _replicates(
    evidence: Evidence, mixtures: Sequence[Mixture], bootstrap: Bootstrap, progress: OnProgress
) -> Floats:
    """Mixtures x replicates x estimators x stocks. The mixtures share each resampled baseline."""
    count, stocks = bootstrap.replicates, len(evidence.names)
    if len(mixtures) * count * stocks > MAX_KEPT_SHARES:
        raise InputError(
            f"mixtures times replicates times stocks is more than the limit of {MAX_KEPT_SHARES:,}"
        )
    rng = np.random.default_rng(bootstrap.seed)
    replicates = np.empty((len(mixtures), count, len(ESTIMATORS), stocks))
    for block in blocks(evidence, count):
        scores = evidence.score(resample_baseline(evidence, rng, len(block)), bootstrap.has_matrix)
        likelihoods = relative_likelihoods(scores.mixture)
        for kept, mixture in zip(replicates, mixtures):
            weights = resample(rng, len(block), mixture.fish)
            matrices = scores.matrices_for(mixture.rows, weights)
            estimates = five_estimates(matrices, likelihoods[:, :, mixture.rows], weights)
            kept[block] = np.where(scores.failed[:, None, None], np.nan, estimates)
        progress(block.stop, count)
    return replicates


def _usable(replicates: Floats) -> Floats:
    return np.asarray(replicates[np.isfinite(replicates).all(axis=1)])


def _spread(shares: Floats, replicates: Floats, fish: int, allow_for_bias: bool = False) -> _Spread:
    """From the replicates (a row each) in which the shares exist."""
    usable = _usable(replicates)
    if len(usable) < 2 or not np.isfinite(shares).all():
        return _Spread._make(np.full((3, len(shares)), np.nan))
    lower, upper = percentile_interval(usable)
    if allow_for_bias:
        lower, upper = allowing_for_bias(lower, upper, usable.mean(axis=0) - shares)
    return _Spread(usable.std(axis=0, ddof=1), *widened(shares, lower, upper, fish))


def _summarised(mixture: Mixture, replicates: Floats, evidence: Evidence, bootstrap: Bootstrap) -> Mixture:
    """The mixture with the SEs and intervals of its replicates (replicates x estimators x stocks)."""
    names, fish = evidence.names, mixture.fish
    estimates = np.array([[*shares.values()] for shares in mixture.estimates.values()])
    spreads = [_spread(shares, own, fish) for shares, own in zip(estimates, replicates.swapaxes(0, 1))]
    errors, lower, upper = np.array(spreads).swapaxes(0, 1)
    best, best_replicates = estimates[MAXIMUM_LIKELIHOOD], replicates[:, MAXIMUM_LIKELIHOOD]
    reported = _spread(best, best_replicates, fish, bootstrap.is_default)
    groups = None
    if regions := evidence.regions:
        totals = regions.summed(best)
        spread = _spread(totals, regions.summed(best_replicates), fish, bootstrap.is_default)
        groups = regions_by_name(regions, names, totals, spread.errors, (spread.lower, spread.upper))
    expected = replicates if evidence.sizes and bootstrap.has_matrix else replicates[:, _NEED_NO_MATRIX]
    return dataclasses.replace(
        mixture,
        boot_se=by_name(errors, names),
        boot_lower=by_name(lower, names),
        boot_upper=by_name(upper, names),
        lower=dict(zip(names, reported.lower.tolist())),
        upper=dict(zip(names, reported.upper.tolist())),
        boot_replicates=len(replicates),
        boot_failed=int(np.isnan(expected).any(axis=(1, 2)).sum()),
        groups=groups,
        allows_for_bias=bootstrap.is_default,
    )


def with_bootstrap(
    evidence: Evidence, mixtures: Sequence[Mixture], bootstrap: Bootstrap, progress: OnProgress
) -> tuple[list[Mixture], list[str]]:
    """The same mixtures with standard errors and 95% intervals, and a warning if replicates failed."""
    replicates, count = _replicates(evidence, mixtures, bootstrap, progress), bootstrap.replicates
    # Failures come from the baseline, which all the mixtures share.
    usable = len(_usable(replicates[0, :, MAXIMUM_LIKELIHOOD]))
    if bootstrap.is_default and usable < _FEWEST_USABLE:
        fault = "the baseline has too few fish to bootstrap with this classifier"
        effect = "so the intervals leave out its sampling and are too narrow"
        return list(mixtures), [f"{fault}, {effect}" + failure_remedy(evidence, 1.0)]
    summarised = [_summarised(each, own, evidence, bootstrap) for each, own in zip(mixtures, replicates)]
    # Unless the user asked for a bootstrap, only failures that could sway the reported interval matter.
    failed = count - usable if bootstrap.is_default else summarised[0].boot_failed
    if failed <= MOST_FAILED_SHARE * count * bootstrap.is_default:
        return summarised, []
    fault = f"{failed} of {count} bootstrap replicates had {FAILURE}"
    effect = "each interval uses the replicates in which its estimate exists"
    return summarised, [f"{fault}; {effect}" + failure_remedy(evidence, failed / count)]
