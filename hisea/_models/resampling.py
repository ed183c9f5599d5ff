"""What the bootstrap and the simulation share: drawing fish, and working through the runs in blocks.

A resample is held as how often each fish was drawn, so no measurement is ever copied.
"""

from __future__ import annotations  # so that a fit which draws nothing does not wait for numpy.random

from collections.abc import Callable, Iterator

import numpy as np

from fishcore.arrays import Floats
from fishcore.routines.estimators import tally
from fishcore.solvers.resampling import MOST_FAILED_SHARE
from hisea._models.evidence.base import Evidence
from hisea._models.evidence.discriminant import Discriminant

MAX_KEPT_SHARES = 10_000_000  # for each of five estimators, which makes 400 MB
# A block's arrays fit the processor's cache. The draws are made block by block, so changing this
# changes every seeded result.
_BLOCK_CELLS = 2**18

# Why a run can lack an estimate, as the warnings put it.
FAILURE = "a singular covariance or classification matrix"

# Called with the runs done and the runs in all.
OnProgress = Callable[[int, int], None]


def no_progress(done: int, total: int) -> None:
    """For a caller that shows no progress."""


def failure_remedy(evidence: Evidence, failed_share: float) -> str:
    """The end of a warning, if so many runs failed that a classifier for small stocks would do better."""
    is_fragile = isinstance(evidence, Discriminant) and evidence.classifier.needs_whitening
    return (
        ". --classifier shrinkage or predictive needs fewer fish"
        if is_fragile and failed_share > MOST_FAILED_SHARE
        else ""
    )


def blocks(evidence: Evidence, runs: int) -> Iterator[range]:
    """The runs, a cacheful at a time."""
    step = max(1, _BLOCK_CELLS // evidence.cells)
    for first in range(0, runs, step):
        yield range(first, min(first + step, runs))


def resample(rng: np.random.Generator, runs: int, fish: int) -> Floats:
    """How often each fish is drawn, with replacement, as runs x fish."""
    drawn = rng.integers(fish, size=(runs, fish))
    return tally(drawn, np.ones((1, 1)), fish)


def resample_baseline(evidence: Evidence, rng: np.random.Generator, runs: int) -> Floats | None:
    """The same within each stock, as runs x baseline fish; None if there is no baseline."""
    if not evidence.sizes:
        return None
    return np.hstack([resample(rng, runs, size) for size in evidence.sizes])
