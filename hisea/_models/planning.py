"""How many mixed fish to sample.

A share's mean squared error is close to a + b / n for n fish. The baseline's own errors make a, which is
what an endless mixture would leave. How far the simulated mixtures stray from that endless one gives b.
"""

import math
from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.distributions import NORMAL_95
from hisea._models.result import SampleSize

DEFAULT_MARGIN = 0.1
PLANNING_RUNS = 250  # enough to know an error within about 5%


def _rounded_up(fish: float) -> int:
    """To two figures, since the rest is noise."""
    step: int = 10 ** max(len(str(int(fish))) - 2, 0)
    return max(math.ceil(fish / step) * step, 1)


def sample_size(
    names: Sequence[str], truth: Floats, estimates: Floats, endless: Floats, size: int, margin: float
) -> SampleSize | None:
    """From the shares (runs x names) in mixtures of `size` fish and in endless ones; None if all failed."""
    exists = np.isfinite(estimates + endless).all(axis=1)
    if not exists.any():
        return None
    from_baseline = ((endless - truth)[exists] ** 2).mean(axis=0)
    from_one_fish = size * ((estimates - endless)[exists] ** 2).mean(axis=0)
    room = (margin / NORMAL_95) ** 2 - from_baseline
    least_margin = NORMAL_95 * math.sqrt(from_baseline.max())
    if room.min() <= 0:
        return SampleSize(margin, None, least_margin, names[int(room.argmin())])
    needed = from_one_fish / room
    return SampleSize(margin, _rounded_up(needed.max()), least_margin, names[int(needed.argmax())])
