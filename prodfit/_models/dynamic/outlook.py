"""The stock's status through time, its projections, and their bootstrap."""

from typing import Any, NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.resampling import percentile_interval
from prodfit._models.dynamic import dynamics
from prodfit._models.dynamic.choices import Extras
from prodfit._models.dynamic.climbing import Effort, climb
from prodfit._models.dynamic.search import Search

_BLOCK_CELLS = 2**17  # replicates x index cells that are refitted at a time, to bound the memory
_EFFORT = Effort(steps=60, least_gain=1e-7)


class Status(NamedTuple):
    """The last axis runs over the points."""

    biomass: Floats  # (years + 1, points), at the start of each year
    b_bmsy: Floats  # likewise
    f_fmsy: Floats  # (years, points)
    msy: Floats  # (points,)


class Replicates(NamedTuple):
    """The bootstrap's refits. Those on an edge of the box stay in, since their histories fit too."""

    points: Floats
    log_p: Floats  # (years + 1, replicates)
    process_sd: Floats
    without_optimum: int  # on an edge, or lost because the stock did not survive the new data


def status(found: Search, points: Floats, log_p: Floats) -> Status:
    """From each point's path of ln P."""
    stock, given = found.likelihood.stock, dynamics.parameters(points)
    biomass = np.exp(log_p) * given.k * stock.unit
    bmsy = np.exp(given.log_peak) * given.k * stock.unit
    return Status(
        biomass, biomass / bmsy, stock.catch[:, None] / biomass[:-1] / given.fmsy, given.fmsy * bmsy
    )


def _stream(extras: Extras, group: int, purpose: int) -> "np.random.Generator":
    return np.random.default_rng(np.random.SeedSequence(extras.seed, spawn_key=(group, purpose)))


def bootstrap(found: Search, inflation: float, extras: Extras, group: int) -> Replicates:
    """Refit resampled indices, from the optimum. Each `group` of a table has random streams of its own."""
    likelihood, draws = found.likelihood, _stream(extras, group, 0)
    block = max(1, _BLOCK_CELLS // likelihood.stock.indices.size)
    blocks = []
    for done in range(0, extras.replicates, block):
        runs = min(block, extras.replicates - done)
        resampled = likelihood.resampled(found.point, inflation, runs, draws)
        ends, costs = climb(
            resampled.local, np.tile(found.point, (runs, 1)), found.box, resampled.mend, _EFFORT
        )
        blocks.append(ends[np.isfinite(costs)])
        if extras.progress:
            extras.progress(done + runs, extras.replicates)
    points = np.concatenate(blocks)
    track = likelihood.track(points)  # with process error, the real indices still place the stock
    log_p = track.log_p + track.log_p_sd * draws.standard_normal(len(points))
    survives = np.isfinite(log_p[-1])
    without_optimum = extras.replicates - int(found.is_interior(points[survives]).sum())
    return Replicates(points[survives], log_p[:, survives], track.process_sd[survives], without_optimum)


def projections(
    found: Search, log_final_p: Floats, replicates: Replicates | None, extras: Extras, group: int
) -> list[dict[str, Any]]:
    """For each constant catch, B/Bmsy at the start of the year after each year of it."""
    stock = found.likelihood.stock

    def ratios(points: Floats, log_p: Floats, catch: float, shocks: Floats) -> Floats:
        given = dynamics.parameters(points)
        return dynamics.projected(given, np.exp(log_p), catch / stock.unit, shocks) / np.exp(given.log_peak)

    results = []
    for catch in extras.catches:
        result = {
            "catch": catch,
            "year": [int(stock.year[-1]) + 2 + each for each in range(extras.years)],
            "b_bmsy": ratios(found.point[None], log_final_p, catch, np.ones((extras.years, 1)))[
                :, 0
            ].tolist(),
        }
        if replicates is not None and len(replicates.points):
            # Every catch meets the same luck, so that they differ only by the catch.
            luck = _stream(extras, group, 1).standard_normal((extras.years, len(replicates.points)))
            shocks = np.exp(replicates.process_sd * luck - 0.5 * replicates.process_sd**2)
            paths = ratios(replicates.points, replicates.log_p[-1], catch, shocks)
            result["lower_b_bmsy"], result["upper_b_bmsy"] = percentile_interval(paths.T).tolist()
            result["p_above_bmsy"] = (paths > 1.0).mean(axis=1).tolist()
            result["p_collapse"] = (paths == 0.0).mean(axis=1).tolist()
        results.append(result)
    return results
