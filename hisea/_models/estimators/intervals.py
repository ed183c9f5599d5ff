"""95% intervals that hold at the boundary, where a bootstrap or an SD can give one of no width."""

import functools
import math

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.distributions import NORMAL_95, beta_quantile

_FEW_FISH = 10  # with this many on each side, a count is near enough to normal


@functools.lru_cache(maxsize=4096)
def _jeffreys(count: float, fish: int) -> tuple[float, float]:
    a, b = count + 0.5, fish - count + 0.5
    return beta_quantile(0.025, a, b), beta_quantile(0.975, a, b)


def widened(shares: Floats, lower: Floats, upper: Floats, fish: int) -> tuple[Floats, Floats]:
    """Near 0 or 1, take in Jeffreys' interval: what even perfect sorting of these fish would leave."""
    counts, lower, upper = np.clip(shares, 0.0, 1.0) * fish, lower.copy(), upper.copy()
    for place in zip(*np.nonzero((np.minimum(counts, fish - counts) < _FEW_FISH) & np.isfinite(lower))):
        least, most = _jeffreys(float(counts[place]), fish)
        lower[place], upper[place] = min(lower[place], least), max(upper[place], most)
    return lower, upper


def allowing_for_bias(lower: Floats, upper: Floats, bias: Floats) -> tuple[Floats, Floats]:
    """Stretch a percentile interval to take in the same interval less twice the bootstrap's bias.

    A small baseline blurs the stocks, which draws the shares towards each other. Replicates are drawn in
    as far again, so their percentiles lie two biases from the truth.
    """
    moved_lower, moved_upper = np.clip([lower - 2.0 * bias, upper - 2.0 * bias], 0.0, 1.0)
    return np.minimum(lower, moved_lower), np.maximum(upper, moved_upper)


def _upper_limit_of_none(ratios: Floats, shares: Floats, stock: int) -> float:
    """For a share of 0, whose SD is 0: where the likelihood, as a parabola, falls by 1.92.

    `ratios` is stocks x fish: each likelihood over the mixture's. A stock that looks like one which is
    present could hold many of its fish, and so gets a high limit.
    """
    own, others = ratios[stock] - 1.0, (ratios[shares > 0] - 1.0).T
    unlike = own - others @ np.linalg.lstsq(others, own, rcond=1e-8)[0]
    slope, curvature = max(-float(own.sum()), 0.0), float(unlike @ unlike)
    return NORMAL_95**2 / max(slope + math.sqrt(slope**2 + curvature * NORMAL_95**2), NORMAL_95**2)


def from_deviations(shares: Floats, deviations: Floats, likelihoods: Floats) -> tuple[Floats, Floats]:
    """Without a bootstrap: 1.96 SD either side, within 0 and 1, and widened likewise."""
    reach = NORMAL_95 * deviations
    lower, upper = np.clip(shares - reach, 0.0, 1.0), np.clip(shares + reach, 0.0, 1.0)
    for stock in np.flatnonzero(shares == 0).tolist():
        upper[stock] = _upper_limit_of_none(likelihoods / (shares @ likelihoods), shares, stock)
    if np.count_nonzero(shares) == 1:  # its SD is 0 too
        lower[shares > 0] = 1.0 - upper[shares == 0].max()
    return widened(shares, lower, upper, likelihoods.shape[1])
