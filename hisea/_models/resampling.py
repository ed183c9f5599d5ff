"""What the bootstrap and the simulation share: drawing fish, and working through the runs in blocks.

A resample is held as how often each fish was drawn, so no measurement is ever copied.
"""

from __future__ import annotations  # so that a fit which draws nothing does not wait for numpy.random

from collections.abc import Callable, Iterator

import numpy as np

from fishcore.advice import remedy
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
FAILURE = "too few different fish to fit or to tell the stocks apart (a singular matrix)"

# Called with the runs done and the runs in all.
OnProgress = Callable[[int, int], None]


def no_progress(done: int, total: int) -> None:
    """For a caller that shows no progress."""


def failure_remedy(evidence: Evidence, failed_share: float) -> str:
    """The end of a warning, if so many runs failed that a classifier for small stocks would do better."""
    if not (isinstance(evidence, Discriminant) and evidence.classifier.needs_whitening):
        return ""
    if failed_share <= MOST_FAILED_SHARE:
        return ""
    sturdier = "predictive" if evidence.classifier.name == "qda" else "shrinkage"
    return ". " + remedy("--classifier", sturdier) + " needs fewer fish"


def block_size(evidence: Evidence) -> int:
    """As many runs as fit the cache."""
    return max(1, _BLOCK_CELLS // evidence.cells)


def blocks(evidence: Evidence, runs: int) -> Iterator[range]:
    """The runs, a cacheful at a time."""
    step = block_size(evidence)
    for first in range(0, runs, step):
        yield range(first, min(first + step, runs))


def resample(rng: np.random.Generator, runs: int, fish: int) -> Floats:
    """How often each fish is drawn, with replacement, as runs x fish."""
    drawn = rng.integers(fish, size=(runs, fish))
    return tally(drawn, np.ones((1, 1)), fish)


def resample_stocks(rng: np.random.Generator, runs: int, sizes: list[int]) -> Floats:
    """The same within each stock, as runs x baseline fish."""
    return np.hstack([resample(rng, runs, size) for size in sizes])


def resample_baseline(evidence: Evidence, rng: np.random.Generator, runs: int) -> Floats | None:
    """As `resample_stocks`; None if there is no baseline."""
    return resample_stocks(rng, runs, evidence.sizes) if evidence.sizes else None


def draw_mixtures(rng: np.random.Generator, size: int, truth: Floats, baseline_sizes: list[int]) -> Floats:
    """How often each baseline fish is in each mixture (runs x fish), given the shares (runs x stocks).

    A mixture is only these counts, so the work does not grow with its size.
    """
    from_each_stock = rng.multinomial(size, truth).T
    counts = [
        rng.multinomial(drawn, np.full(fish, 1 / fish))
        for drawn, fish in zip(from_each_stock, baseline_sizes)
    ]
    return np.hstack(counts).astype(float)
