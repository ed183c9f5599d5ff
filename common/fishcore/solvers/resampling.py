"""What is made of bootstrap replicates."""

import numpy as np

from fishcore.arrays import Floats

_LIMITS_95 = (0.025, 0.975)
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
