"""RESAMP, RANCOM and SIMMIX, and their calls in REALDAT and SIMLATE: which fish each run draws.

Every run takes equally many random numbers, so a block's are drawn at once, a run to a row, and
handed to the routines in the order in which the listing would draw them.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.routines.streams import Stream
from hisea._legacy.computing.job import Job
from hisea._legacy.control import SIMULATION

# For each call of ORDVEC in turn, its random numbers: runs x (points + 1).
_Calls = Iterator[Floats]


class Draws(NamedTuple):
    """Each array has a row a run, and no columns if the job has no use for it."""

    standards: Indices  # BFREQ: how often each standard fish was drawn
    mixture: Indices  # FREQ: likewise for the mixed sample, or for the standards in a simulation
    composition: Floats  # a simulation's true shares

    def of(self, runs: Indices) -> "Draws":
        """The draws of some of the runs."""
        return Draws(self.standards[runs], self.mixture[runs], self.composition[runs])


def uniforms_per_call(job: Job) -> list[int]:
    """How many random numbers each of a run's calls of ORDVEC takes: one more than its points."""
    control = job.control
    points = list(control.resampled_sizes or [])
    if control.kind == SIMULATION:
        if control.composition is None:
            points.append(len(job.sizes) - 1)
        points.append(control.simulated_size)
    elif control.resample_mixture:
        points.append(len(job.mixture))
    return [count + 1 for count in points]


def draw_runs(job: Job, stream: Stream, runs: int) -> Draws:
    """The fish of the next `runs` runs: first each one's standards, then its mixture."""
    lengths = uniforms_per_call(job)
    uniforms = stream.uniforms(runs, sum(lengths))
    calls = iter(np.split(uniforms, np.cumsum(lengths, dtype=int), axis=1))
    standards = np.empty((runs, 0), np.intp)
    if job.control.resampled_sizes:
        standards = resample(stream, calls, job.sizes)
    if job.control.kind == SIMULATION:
        mixture, composition = simulated_mixtures(job, stream, calls, runs)
        return Draws(standards, mixture, composition)
    return Draws(standards, real_mixtures(job, stream, calls, runs), np.empty((runs, 0)))


def real_mixtures(job: Job, stream: Stream, calls: _Calls, runs: int) -> Indices:
    """REALDAT's FREQ, as runs x fish: the mixed sample resampled, or else each of its fish once."""
    if job.control.resample_mixture:
        return resample(stream, calls, [len(job.mixture)])
    return np.ones((runs, len(job.mixture)), np.intp)


def simulated_mixtures(job: Job, stream: Stream, calls: _Calls, runs: int) -> tuple[Indices, Floats]:
    """SIMLATE's FREQ, as runs x standard fish, and the compositions they are drawn from, as runs x stocks."""
    if job.control.composition is None:
        composition = random_composition(stream, next(calls))
    else:
        composition = np.tile(job.control.composition, (runs, 1))
    points = stream.ordered_points(next(calls), 1.0)
    return mix_standards(job, points, composition), composition


def resample(stream: Stream, calls: _Calls, sizes: list[int]) -> Indices:
    """RESAMP: how often each fish is drawn, as runs x fish, sampling each group with replacement.

    ORDVEC spreads points between 0 and the group's size, and a point's whole part picks a fish.
    """
    picks = []
    first = 0
    for size in sizes:
        within_group = stream.ordered_points(next(calls), size).astype(np.intp)
        np.minimum(within_group, size - 1, out=within_group)  # rounding can put a point on the very end
        within_group += first
        picks.append(within_group)
        first += size
    return _frequencies(np.hstack(picks) if len(picks) > 1 else picks[0], sum(sizes))


def random_composition(stream: Stream, uniforms: Floats) -> Floats:
    """RANCOM: shares uniform over all compositions, as the gaps between ordered points. Runs x stocks."""
    cuts = stream.ordered_points(uniforms, 1.0)
    return np.diff(cuts, prepend=0.0, append=1.0)


def mix_standards(job: Job, points: Floats, composition: Floats) -> Indices:
    """SIMMIX: how often each standard fish is drawn, as runs x fish. `points` is runs x mixture size.

    The shares divide 0 to 1 into intervals. A point picks a stock by its interval, and a fish by
    its place within that interval.

    Kept on purpose: if the shares sum to less than 1, the 1988 edition loses the points beyond them.
    """
    store = job.edition.arithmetic.store
    sizes = np.array(job.sizes)
    first_fish = np.cumsum([0, *job.sizes])  # SPLIT
    # The originals crash on giving a stray point to a last stock of share 0, so we stop short of those.
    last_stock = int(np.flatnonzero(composition.any(axis=0))[-1])

    starts = np.zeros(composition.shape)  # ASPLIT
    stock = np.zeros(points.shape, np.intp)  # J
    for earlier in range(last_stock):
        starts[:, earlier + 1] = store(starts[:, earlier] + composition[:, earlier])
        stock += points >= starts[:, earlier + 1, None]
    start = np.take_along_axis(starts, stock, axis=1)
    share = np.take_along_axis(composition, stock, axis=1)  # AJ
    picks = np.floor(store((points - start) / share) * sizes[stock]) + first_fish[stock]  # INDEX

    end = first_fish[last_stock + 1]
    loses_strays = not job.edition.is_pc and last_stock == len(sizes) - 1
    highest_pick = end if loses_strays else end - 1
    return _frequencies(np.fmin(picks, highest_pick).astype(np.intp), len(job.standards))


def _frequencies(picks: Indices, fish: int) -> Indices:
    """How often each run picked each fish. Picks past the last fish are lost."""
    cells = picks + np.arange(len(picks))[:, None] * fish
    kept = cells.ravel() if picks.max() < fish else cells[picks < fish]
    return np.bincount(kept, minlength=len(picks) * fish).reshape(-1, fish)
