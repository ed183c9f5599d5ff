"""What is made of bootstrap replicates."""

import numpy as np

from fishcore.arrays import Floats

_LIMITS_95 = (0.025, 0.975)
MOST_FAILED_SHARE = 0.05  # more failed replicates would be enough to fill both tails of a 95% interval
_FEWEST_REPLICATES = 2  # a percentile is interpolated between two


def percentile_interval(replicates: Floats) -> Floats:
    """The 2.5th and 97.5th percentiles, interpolated as np.percentile does; NaN from a single replicate.

    `replicates` is (replicates, ...), and the result is (2, ...): the lower limits, then the upper.
    """
    if len(replicates) < _FEWEST_REPLICATES:
        return np.full((2, *replicates.shape[1:]), np.nan)
    ordered = np.sort(replicates, axis=0)  # np.percentile would first spend 20 ms on imports
    limits = []
    for probability in _LIMITS_95:
        position = probability * (len(ordered) - 1)
        below = int(position)
        limits.append(ordered[below] + (position - below) * (ordered[below + 1] - ordered[below]))
    return np.array(limits)


def finite_interval(replicates: Floats) -> Floats:
    """As `percentile_interval`, but NaN wherever so many replicates lack a value that a tail is unknown."""
    is_whole = np.isfinite(replicates).all(axis=tuple(range(1, replicates.ndim)))
    is_enough = np.count_nonzero(~is_whole) <= _LIMITS_95[0] * len(replicates)
    return percentile_interval(replicates[is_whole & is_enough])


def simultaneous_band(curves: Floats, judged: int) -> Floats:
    """The narrowest band of equal tails that holds 95% of the curves whole, as (2, points).

    `curves` is (replicates, points). Only the first `judged` points decide whether a curve is inside.
    """
    if len(curves) < _FEWEST_REPLICATES:
        return np.full((2, curves.shape[1]), np.nan)
    ordered = np.sort(curves, axis=0)
    # A curve's depth is how many others lie beyond it, where it is most extreme.
    depths = np.full(len(curves), len(curves))
    for own, in_order in zip(curves.T[:judged], ordered.T):
        below, above = (
            np.searchsorted(in_order, own, "right") - 1,
            len(own) - 1 - np.searchsorted(in_order, own, "left"),
        )
        depths = np.minimum(depths, np.minimum(below, above))
    depth = min(np.sort(depths)[int(2 * _LIMITS_95[0] * len(curves))], int(_LIMITS_95[0] * (len(curves) - 1)))
    return np.array([ordered[depth], ordered[-1 - depth]])
