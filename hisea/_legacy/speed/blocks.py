"""The listing's DO loops over the runs, taken a block of runs at a time.

The first half of a run holds its fish, so blocks are kept small. The second half holds only class
counts, so blocks are pooled for it. Results and stops come out as if the runs were made one by one.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from fishcore.arrays import Floats
from fishcore.routines.em import Cautions
from fishcore.routines.mxint_stack import invert_stack
from fishcore.routines.precision import DOUBLE
from hisea._legacy.computing.job import Estimates, Job, Singular
from hisea._legacy.computing.runs import Block, Runs, five_estimates
from hisea._legacy.computing.sampling import Draws, draw_runs, uniforms_per_call
from hisea._legacy.computing.totals import Totals, add_runs, summarise
from hisea._legacy.speed import digits, shortcut
from hisea._legacy.speed.shortcut import BlockRoutine
from hisea._legacy.speed.threads import side_by_side

# Likelihoods in a block: few enough for the cache, and enough to hide the cost of each numpy call.
BLOCK_CELLS = 2**20
_POOL_CELLS = 2**17  # likewise for the entries of the classification matrices in a pool
_WORTH_A_THREAD = 4  # blocks; with fewer, a second thread saves too little to pay for its memory

_Compute = Callable[[Draws], Block]
_Made = tuple[Runs, list[Cautions]]  # a block without its rule, which is large


class Watcher(Protocol):
    """Takes what the programs print while they run, which can be too much to hold."""

    def begin_runs(self) -> None:
        """The first run is next. A second call means that the job starts again."""

    def cautions(self, cautions: Cautions) -> None:
        """EM's CAUTION lines, in the order in which it prints them."""

    def estimates(self, estimates: Estimates) -> None:
        """The results of the next runs."""

    def progress(self, done: int) -> None:
        """This many runs have been made."""


class JobTotals(NamedTuple):
    """The totals over all the runs."""

    listed: Totals  # in the job's arithmetic
    double: Totals  # the same estimates added in double precision, to check those by


class _HalfDone(NamedTuple):
    runs: Runs
    inverse: Floats  # of their classification matrices


def total_runs(job: Job, routine: BlockRoutine, watcher: Watcher) -> JobTotals:
    """Make all the job's runs with `routine`. Raises Singular at the first that cannot be made."""
    rough: list[digits.RoughRuns] = []

    def by_shortcut(draws: Draws) -> Block:
        block = shortcut.block_by_shortcut(job, routine, draws)
        rough.append(shortcut.rough_runs(job, block))
        return block

    if shortcut.is_worth_taking(job):
        totals = _make_runs(job, by_shortcut, watcher, may_thread=job.cores > 1)
        if digits.are_safe(job, summarise(totals.listed, job.control.composition), rough):
            return totals
    # Adding in order is many small steps, and threads would only queue for Python's lock.
    return _make_runs(job, partial(shortcut.block_in_order, job, routine), watcher, may_thread=False)


def _make_runs(job: Job, compute: _Compute, watcher: Watcher, may_thread: bool) -> JobTotals:
    stocks, is_pc = len(job.sizes), job.edition.is_pc
    totals = JobTotals(Totals(stocks, job.arithmetic, is_pc), Totals(stocks, DOUBLE, is_pc))
    pool: list[_HalfDone] = []
    done = 0
    watcher.begin_runs()
    try:
        for half_done in _first_halves(job, _blocks(job, compute, may_thread), watcher):
            pool.append(half_done)
            done += len(half_done.inverse)
            if sum(each.inverse.size for each in pool) >= _POOL_CELLS:
                _finish_pool(job, pool, watcher, totals)
            watcher.progress(done)
    except Singular:
        _finish_pool(job, pool, watcher, totals)  # the per-run files keep the runs before the stop
        raise
    _finish_pool(job, pool, watcher, totals)
    return totals


def _runs_in_a_block(job: Job) -> int:
    """As many as keep the block's largest array to about BLOCK_CELLS."""
    stocks, variables = len(job.sizes), job.standards.shape[1]
    if job.control.resampled_sizes is None:
        fish = min(job.mixture_size, len(job.mixture))
    else:
        fish = max(len(job.standards), len(job.mixture))
    cells_per_run = max(
        fish * stocks,  # likelihoods
        fish * (variables // 2),  # measurements, which are held only briefly and so count half
        sum(uniforms_per_call(job)),
        len(job.mixture),  # frequencies
        stocks * variables**2 // 2,  # products of means
    )
    return max(1, min(BLOCK_CELLS // cells_per_run, _POOL_CELLS // stocks**2))


def _blocks(job: Job, compute: _Compute, may_thread: bool) -> Iterator[_Made]:
    """Every block, in order."""
    runs, stream = job.control.runs, job.edition.stream(job.control.seed)
    count = math.ceil(runs / _runs_in_a_block(job))
    is_threaded = may_thread and count >= _WORTH_A_THREAD
    if is_threaded:
        count += count % 2  # so that the two threads end together
    size = math.ceil(runs / count)
    draws = (draw_runs(job, stream, min(size, runs - done)) for done in range(0, runs, size))

    def make(drawn: Draws) -> _Made:
        block = compute(drawn)
        return block.runs, block.cautions

    return side_by_side(make, draws) if is_threaded else map(make, draws)


def _first_halves(job: Job, blocks: Iterator[_Made], watcher: Watcher) -> Iterator[_HalfDone]:
    """The blocks up to the first run with a singular matrix, which is then raised."""
    done = 0
    for runs, cautions in blocks:
        inversion = invert_stack(runs.matrix, job.arithmetic)  # the MXINT that opens REALDAT and SIMLATE
        failed = np.flatnonzero(runs.singular | inversion.singular)
        good = int(failed[0]) if failed.size else len(runs.matrix)
        if cautions:
            watcher.cautions(_in_printed_order(cautions, good))
        if good:
            yield _HalfDone(Runs._make(array[:good] for array in runs), inversion.matrices[:good])
        if failed.size:
            run = None if job.control.resampled_sizes is None else done + good + 1
            if runs.singular[good]:
                raise Singular(is_covariance=True, zero_pivot=bool(runs.zero_pivot[good]), run=run)
            raise Singular(is_covariance=False, zero_pivot=bool(inversion.zero_pivot[good]), run=run)
        done += good


def _in_printed_order(cautions: list[Cautions], runs: int) -> Cautions:
    """Those of the first `runs` runs, run by run. They come iteration by iteration."""
    merged = Cautions._make(np.concatenate(parts) for parts in zip(*cautions))
    order = np.argsort(merged.run, kind="stable")
    return merged.where(order[merged.run[order] < runs])


def _finish_pool(job: Job, pool: list[_HalfDone], watcher: Watcher, totals: JobTotals) -> None:
    """Make the second half of the pooled runs, hand on their estimates, and empty the pool."""
    if not pool:
        return
    blocks = [each.runs for each in pool]
    runs = Runs._make(np.concatenate(parts) for parts in zip(*blocks))
    estimates = five_estimates(job, runs, np.concatenate([each.inverse for each in pool]))
    watcher.estimates(estimates)
    add_runs(totals.listed, estimates)
    add_runs(totals.double, estimates)
    pool.clear()
