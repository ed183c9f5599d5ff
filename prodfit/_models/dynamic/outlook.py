"""The bootstrap of a dynamic fit, and its projections."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.resampling import percentile_interval
from prodfit._models.dynamic import dynamics
from prodfit._models.dynamic.choices import Extras, Progress
from prodfit._models.dynamic.climbing import Effort, climb
from prodfit._models.dynamic.result import Bootstrap
from prodfit._models.dynamic.search import Search
from prodfit._models.dynamic.stock import Stock
from prodfit._models.status import Band, Projection, Starts, Status, projection, status, stream

_BLOCK_CELLS = 2**17  # replicates x index cells that are refitted at a time, to bound the memory
_EFFORT = Effort(steps=60, least_gain=1e-7)
_RESAMPLING, _FUTURE = range(2)  # the uses of random numbers


class Replicates(NamedTuple):
    """The bootstrap's refits. Those on an edge of the box stay in, since their histories fit too."""

    pasts: Status
    starts: Starts
    asked: int
    without_optimum: int  # on an edge, or lost because the stock did not survive the new data

    def summary(self) -> Bootstrap:
        """The percentile limits, and the chance of being above Bmsy."""
        msy, b_bmsy, f_fmsy = self.pasts.msy, self.pasts.b_bmsy[-1], self.pasts.f_fmsy[-1]
        p_above_bmsy = float(np.mean(b_bmsy > 1.0)) if len(msy) else math.nan
        return Bootstrap(
            self.asked, self.without_optimum, _limits(msy), _limits(b_bmsy), _limits(f_fmsy), p_above_bmsy
        )


def _limits(values: Floats) -> tuple[float, float]:
    lower, upper = percentile_interval(values).tolist()
    return lower, upper


def bootstrap(
    found: Search, inflation: float, extras: Extras, group: int, progress: Progress | None
) -> Replicates:
    """Refit resampled indices, from the optimum."""
    likelihood, draws = found.likelihood, stream(extras.seed, group, _RESAMPLING)
    stock = likelihood.stock
    block = max(1, _BLOCK_CELLS // (len(stock.names) * len(stock.year)))
    blocks = []
    for done in range(0, extras.replicates, block):
        runs = min(block, extras.replicates - done)
        resampled = likelihood.resampled(found.point, inflation, runs, draws)
        ends, costs = climb(
            resampled.local, np.tile(found.point, (runs, 1)), found.box, resampled.mend, _EFFORT
        )
        blocks.append(ends[np.isfinite(costs)])
        if progress:
            progress(done + runs, extras.replicates)
    points = np.concatenate(blocks)
    track = likelihood.track(points)  # with process error, the real indices still place the stock
    log_p = track.log_p + track.log_p_sd * draws.standard_normal(len(points))
    survives = np.isfinite(log_p[-1])
    given, log_p = dynamics.parameters(points[survives]), log_p[:, survives]
    return Replicates(
        status(stock, given, log_p),
        Starts(given, log_p[-1], track.process_sd[survives]),
        extras.replicates,
        without_optimum=extras.replicates - int(found.is_interior(points[survives]).sum()),
    )


def projections(
    stock: Stock, best: Starts, replicates: Starts | None, extras: Extras, group: int
) -> tuple[Projection, ...]:
    """The best fit's path under each constant catch, without process error; and the replicates' with it."""
    steady, calm = best._replace(process_sd=np.zeros(1)), np.zeros((extras.years, 1))
    results = []
    for catch in extras.catches:
        central, limits, chances = projection(stock, steady, catch, calm), None, None
        if replicates is not None and len(replicates.log_p):
            # Every catch meets the same luck, so that they differ only by the catch.
            luck = stream(extras.seed, group, _FUTURE).standard_normal((extras.years, len(replicates.log_p)))
            spread = projection(stock, replicates, catch, luck)
            limits, chances = spread.b_bmsy.limits, spread.chances
        results.append(central._replace(b_bmsy=Band(central.b_bmsy.middle, limits), chances=chances))
    return tuple(results)
