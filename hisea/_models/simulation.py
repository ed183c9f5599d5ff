"""Draws mixtures of known composition from the baseline, and measures each estimator's errors."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import Array, checked
from fishcore.errors import InputError, counted, listed, quoted
from fishcore.routines.estimators import ESTIMATORS
from hisea._models.analysis import MAX_KEPT_SHARES
from hisea._models.estimate import five_estimates, relative_likelihoods
from hisea._models.evidence import Discriminant, blocks, resample_baseline
from hisea._models.result import Simulation, by_name

MAX_SIZE = 1_000_000
_SUM_TOLERANCE = 0.0101


def true_shares(composition: Mapping[str, float] | ArrayLike, stocks: tuple[str, ...]) -> Array:
    """Shares in stock order, rescaled to sum to exactly 1. A stock that is not named has none."""
    names = listed([*map(quoted, stocks)], 30)
    if isinstance(composition, Mapping):
        named = {str(name): share for name, share in composition.items()}
        if unknown := [quoted(name) for name in named if name not in stocks]:
            raise InputError(f"the composition names {listed(unknown)}, but the stocks are {names}")
        composition = [named.get(name, 0.0) for name in stocks]
    shares = checked(composition, "composition")
    if len(shares) != len(stocks):
        raise InputError(
            f"the composition has {counted(len(shares), 'share')} for {len(stocks)} stocks: {names}"
        )
    if abs(shares.sum() - 1.0) > _SUM_TOLERANCE:
        raise InputError(f"the composition sums to {shares.sum():.6g}, not 1")
    return np.asarray(shares / shares.sum())


def _statistics(estimates: Array, truth: Array) -> Array:
    """Mean, bias, SD and RMSE, each as estimators x stocks."""
    table = np.full((4, *estimates.shape[1:]), np.nan)
    for index, shares in enumerate(estimates.swapaxes(0, 1)):
        exists = np.isfinite(shares).all(axis=1)
        errors = (shares - truth)[exists]
        if len(errors):
            table[0, index], table[1, index] = shares[exists].mean(axis=0), errors.mean(axis=0)
            table[2, index] = errors.std(axis=0, ddof=1) if len(errors) > 1 else np.nan
            table[3, index] = np.sqrt((errors * errors).mean(axis=0))
    return table


def simulate_size(
    evidence: Discriminant,
    shares: Array | None,
    size: int,
    runs: int,
    fixed_baseline: bool,
    seed: int,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Simulation:
    """A mixture is a count of each baseline fish, so the work does not grow with its size."""
    stocks, baseline = evidence.names, evidence.baseline
    if runs * len(stocks) > MAX_KEPT_SHARES:
        raise InputError(f"runs times stocks is more than the limit of {MAX_KEPT_SHARES:,}")
    rng = np.random.default_rng([seed, size])
    truth = rng.dirichlet(np.ones(len(stocks)), runs) if shares is None else np.tile(shares, (runs, 1))
    estimates = np.empty((runs, len(ESTIMATORS), len(stocks)))
    fixed = evidence.score() if fixed_baseline else None
    for block in blocks(evidence, runs):
        scores = fixed or evidence.score(resample_baseline(evidence, rng, len(block)))
        counts = rng.multinomial(size, truth[block]).T
        weights = np.hstack(
            [rng.multinomial(n, np.full(fish, 1 / fish)) for n, fish in zip(counts, baseline.sizes)]
        )
        found = five_estimates(scores.matrices, relative_likelihoods(scores.baseline), weights.astype(float))
        estimates[block] = np.where(scores.failed[:, None, None], np.nan, found)
        progress(block.stop, runs)
    failed = int(np.isnan(estimates).any(axis=(1, 2)).sum())
    failures = (
        f"{failed} of {runs} runs of {size} fish had a singular covariance or classification matrix; "
        "each statistic uses the runs in which its estimate exists"
    )
    mean, bias, sd, rmse = (by_name(table, stocks) for table in _statistics(estimates, truth))
    by_estimator = dict(zip(ESTIMATORS, estimates.swapaxes(0, 1)))
    warnings = (*evidence.warnings(), *[failures] * bool(failed))
    return Simulation(stocks, size, runs, failed, mean, bias, sd, rmse, truth, by_estimator, warnings)
