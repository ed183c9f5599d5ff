"""Draws mixtures of known composition from the baseline, and measures each estimator's errors."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import Floats, checked
from fishcore.errors import InputError, counted, listed, quoted
from fishcore.routines.estimators import ESTIMATORS
from hisea._models.checks.assumptions import assumption_warnings
from hisea._models.checks.places import Places
from hisea._models.estimators.estimate import MAXIMUM_LIKELIHOOD, five_estimates, relative_likelihoods
from hisea._models.estimators.mixing import maximise_shares
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.planning import PLANNING_RUNS, sample_size
from hisea._models.resampling import (
    FAILURE,
    MAX_KEPT_SHARES,
    OnProgress,
    blocks,
    draw_mixtures,
    failure_remedy,
    no_progress,
    resample_baseline,
)
from hisea._models.result import BEST, Errors, Simulation, by_name
from hisea._models.stocks import Regions

MAX_SIZE = 1_000_000  # more fish than anyone samples
_SUM_TOLERANCE = 0.0101  # so that 0.33, 0.33, 0.33 passes
_MOST_STOCKS_NAMED = 30  # in a message


class Plan(NamedTuple):
    """What to simulate, apart from the size of the mixtures."""

    shares: Floats | None  # the true composition; None draws one for each run, uniformly
    runs: int
    fixed_baseline: bool
    seed: int
    margin: float | None = None  # for the advice on how many fish to sample


class _Statistics(NamedTuple):
    """Each is estimators x stocks. The last three describe the estimate less the true share."""

    mean: Floats
    bias: Floats
    sd: Floats
    rmse: Floats


def true_shares(composition: Mapping[str, float] | ArrayLike, stocks: tuple[str, ...]) -> Floats:
    """Shares in stock order, rescaled to sum to exactly 1. A stock that is not named has none."""
    names = listed([quoted(stock) for stock in stocks], _MOST_STOCKS_NAMED)
    if isinstance(composition, Mapping):
        named = {str(name): share for name, share in composition.items()}
        unknown = [quoted(name) for name in named if name not in stocks]
        if unknown:
            raise InputError(f"the composition names {listed(unknown)}, but the stocks are {names}")
        composition = [named.get(name, 0.0) for name in stocks]
    shares = checked(composition, "composition")
    if len(shares) != len(stocks):
        given = counted(len(shares), "share")
        raise InputError(f"the composition has {given} for {len(stocks)} stocks: {names}")
    if abs(shares.sum() - 1.0) > _SUM_TOLERANCE:
        raise InputError(f"the composition sums to {shares.sum():.6g}, not 1")
    return np.asarray(shares / shares.sum())


def _statistics(estimates: Floats, truth: Floats) -> _Statistics:
    """Over the runs in which each estimate (runs x estimators x stocks) exists."""
    mean, bias, sd, rmse = np.full((len(_Statistics._fields), *estimates.shape[1:]), np.nan)
    for estimator, shares in enumerate(estimates.swapaxes(0, 1)):
        exists = np.isfinite(shares).all(axis=1)
        errors = (shares - truth)[exists]
        if len(errors) > 0:
            mean[estimator] = shares[exists].mean(axis=0)
            bias[estimator] = errors.mean(axis=0)
            rmse[estimator] = np.sqrt((errors * errors).mean(axis=0))
        if len(errors) > 1:
            sd[estimator] = errors.std(axis=0, ddof=1)
    return _Statistics(mean, bias, sd, rmse)


def _regional_errors(regions: Regions, estimates: Floats, truth: Floats) -> dict[str, Errors]:
    statistics = _statistics(regions.summed(estimates[:, [MAXIMUM_LIKELIHOOD]]), regions.summed(truth))
    return dict(zip(regions.names, map(Errors._make, np.concatenate(statistics).T.tolist())))


def _result(evidence: Discriminant, size: int, truth: Floats, estimates: Floats) -> Simulation:
    stocks, runs = evidence.names, len(truth)
    statistics = _statistics(estimates, truth)
    failed = int(np.isnan(estimates).any(axis=(1, 2)).sum())
    warnings = evidence.warnings()
    if failed:
        failures = f"{failed} of {runs} runs of {size} fish had {FAILURE}"
        effect = "each statistic uses the runs in which its estimate exists"
        warnings.append(f"{failures}; {effect}" + failure_remedy(evidence, failed / runs))
    return Simulation(
        stocks=stocks,
        size=size,
        runs=runs,
        failed=failed,
        mean=by_name(statistics.mean, stocks),
        bias=by_name(statistics.bias, stocks),
        sd=by_name(statistics.sd, stocks),
        rmse=by_name(statistics.rmse, stocks),
        truth=truth,
        estimates=dict(zip(ESTIMATORS, estimates.swapaxes(0, 1))),
        warnings=tuple(warnings),
        groups=_regional_errors(evidence.regions, estimates, truth) if evidence.regions else None,
    )


def _with_sample_size(
    result: Simulation, endless: Floats, regions: Regions | None, margin: float
) -> Simulation:
    """`endless` has the shares that the first runs would have given with an endless mixture."""
    tables = [each[: len(endless)] for each in (result.truth, result.estimates[BEST], endless)]
    truth, estimates, endless = map(regions.summed, tables) if regions else tables
    names = regions.names if regions else result.stocks
    advice = sample_size(names, truth, estimates, endless, result.size, margin)
    return dataclasses.replace(result, sample_size=advice)


def _simulate_size(evidence: Discriminant, plan: Plan, size: int, progress: OnProgress) -> Simulation:
    """Simulate mixtures of `size` fish. Each size has its own random stream, whatever others are run."""
    stocks = len(evidence.names)
    if plan.runs * stocks > MAX_KEPT_SHARES:
        raise InputError(f"runs times stocks is more than the limit of {MAX_KEPT_SHARES:,}")
    rng = np.random.default_rng([plan.seed, size])
    if plan.shares is None:
        truth = rng.dirichlet(np.ones(stocks), plan.runs)
    else:
        truth = np.tile(plan.shares, (plan.runs, 1))
    estimates = np.empty((plan.runs, len(ESTIMATORS), stocks))
    sizes, origin, endless = np.array(evidence.baseline.sizes), evidence.baseline.origin, []
    fixed_scores = evidence.score() if plan.fixed_baseline else None
    for block in blocks(evidence, plan.runs):
        scores = fixed_scores or evidence.score(resample_baseline(evidence, rng, len(block)))
        weights = draw_mixtures(rng, size, truth[block], evidence.baseline.sizes)
        likelihoods = relative_likelihoods(scores.baseline)
        found = five_estimates(scores.matrices, likelihoods, weights)
        if plan.margin and block.start < PLANNING_RUNS:
            endless.append(maximise_shares(likelihoods, (truth[block] / sizes)[:, origin]))
        estimates[block] = np.where(scores.failed[:, None, None], np.nan, found)
        progress(block.stop, plan.runs)
    result = _result(evidence, size, truth, estimates)
    if not plan.margin:
        return result
    return _with_sample_size(result, np.concatenate(endless), evidence.regions, plan.margin)


def simulate(
    evidence: Discriminant,
    plan: Plan,
    sizes: Sequence[int],
    places: Places,
    progress: OnProgress = no_progress,
) -> list[Simulation]:
    """A simulation for each size of mixture, each with every warning that bears on it."""
    faults, results = assumption_warnings(evidence, None, places.known), []
    for size in sizes:
        own_plan = plan if size == max(sizes) else plan._replace(margin=None)
        result = _simulate_size(evidence, own_plan, size, progress)
        results.append(dataclasses.replace(result, warnings=(*faults, *result.warnings)))
    return results
