"""Draws mixtures of known composition from the baseline, and measures each estimator's errors."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import Floats, checked
from fishcore.errors import InputError, counted, listed, quoted
from fishcore.routines.estimators import ESTIMATORS
from hisea._models.estimators.estimate import five_estimates, relative_likelihoods
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.resampling import (
    FAILURE,
    MAX_KEPT_SHARES,
    OnProgress,
    blocks,
    failure_remedy,
    no_progress,
    resample_baseline,
)
from hisea._models.result import Simulation, by_name

MAX_SIZE = 1_000_000  # more fish than anyone samples
_SUM_TOLERANCE = 0.0101  # so that 0.33, 0.33, 0.33 passes
_MOST_STOCKS_NAMED = 30  # in a message


class Plan(NamedTuple):
    """What to simulate, apart from the size of the mixtures."""

    shares: Floats | None  # the true composition; None draws one for each run, uniformly
    runs: int
    fixed_baseline: bool
    seed: int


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


def _draw_mixtures(rng: np.random.Generator, size: int, truth: Floats, baseline_sizes: list[int]) -> Floats:
    """How often each baseline fish is in each mixture (runs x fish), given the shares (runs x stocks).

    A mixture is only these counts, so the work does not grow with its size.
    """
    from_each_stock = rng.multinomial(size, truth).T
    counts = [
        rng.multinomial(drawn, np.full(fish, 1 / fish))
        for drawn, fish in zip(from_each_stock, baseline_sizes)
    ]
    return np.hstack(counts).astype(float)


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


def _result(evidence: Discriminant, size: int, truth: Floats, estimates: Floats) -> Simulation:
    stocks, runs = evidence.names, len(truth)
    statistics = _statistics(estimates, truth)
    failed = int(np.isnan(estimates).any(axis=(1, 2)).sum())
    warnings = evidence.warnings()
    if failed:
        failures = f"{failed} of {runs} runs of {size} fish had {FAILURE}"
        remedy = failure_remedy(evidence, failed / runs)
        warnings.append(f"{failures}; each statistic uses the runs in which its estimate exists{remedy}")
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
    )


def simulate_size(
    evidence: Discriminant, plan: Plan, size: int, progress: OnProgress = no_progress
) -> Simulation:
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
    fixed_scores = evidence.score() if plan.fixed_baseline else None
    for block in blocks(evidence, plan.runs):
        scores = fixed_scores or evidence.score(resample_baseline(evidence, rng, len(block)))
        weights = _draw_mixtures(rng, size, truth[block], evidence.baseline.sizes)
        found = five_estimates(scores.matrices, relative_likelihoods(scores.baseline), weights)
        estimates[block] = np.where(scores.failed[:, None, None], np.nan, found)
        progress(block.stop, plan.runs)
    return _result(evidence, size, truth, estimates)
