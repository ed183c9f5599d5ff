"""Where a stock stands and where it is heading, as both models that work through time report it."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.resampling import percentile_interval
from prodfit._models.dynamic import dynamics
from prodfit._models.dynamic.dynamics import Parameters
from prodfit._models.dynamic.stock import Stock


class Estimate(NamedTuple):
    """A value and its 95% limits. NaN stands for no estimate, and for an open limit."""

    value: float = math.nan
    lower: float = math.nan
    upper: float = math.nan


class Band(NamedTuple):
    """A value for each year."""

    middle: Floats
    limits: Floats | None = None  # (2, years): the lower and the upper 95% limits


class Trajectory(NamedTuple):
    """The stock's past. Biomass is for the start of each year, and of the year after the last."""

    biomass: Band
    b_bmsy: Band
    f_fmsy: Band


class IndexFit(NamedTuple):
    """How one index is fitted. The arrays run to the year after the last catch."""

    name: str
    q: float
    sigma: float
    runs_z: float
    fitted: Floats
    residuals: Floats  # of ln(index); NaN in a year without a value


class Chances(NamedTuple):
    """One of each for every projected year."""

    above_bmsy: Floats
    collapse: Floats


class Projection(NamedTuple):
    """B/Bmsy at the start of the year after each year of a constant catch."""

    catch: float
    year: tuple[int, ...]
    b_bmsy: Band
    chances: Chances | None = None


class Status(NamedTuple):
    """Many possible pasts. The last axis runs over them."""

    biomass: Floats  # (years + 1, points)
    b_bmsy: Floats  # likewise
    f_fmsy: Floats  # (years, points)
    msy: Floats  # (points,)


def status(stock: Stock, given: Parameters, log_p: Floats) -> Status:
    """From each point's path of ln(B/K)."""
    biomass = np.exp(log_p) * given.k * stock.unit
    bmsy = np.exp(given.log_peak) * given.k * stock.unit
    f_fmsy = stock.catch[:, None] / biomass[:-1] / given.fmsy
    return Status(biomass, biomass / bmsy, f_fmsy, given.msy * stock.unit)


class Starts(NamedTuple):
    """The states from which to project, with an entry for each."""

    given: Parameters
    log_p: Floats  # after the last catch
    process_sd: Floats


def future_b_bmsy(stock: Stock, starts: Starts, catch: float | Floats, luck: Floats) -> Floats:
    """B/Bmsy under a constant or a yearly catch. It and the standard normal `luck` are (years, starts)."""
    shocks = np.exp(starts.process_sd * luck - 0.5 * starts.process_sd**2)  # their mean is 1
    paths = dynamics.projected(starts.given, np.exp(starts.log_p), catch / stock.unit, shocks)
    return np.asarray(paths / np.exp(starts.given.log_peak))


def projection(stock: Stock, catch: float, middle: Floats, futures: Floats | None) -> Projection:
    """A central path of B/Bmsy, with the band and the chances that many `futures` give."""
    year = tuple(stock.last_year + 2 + ahead for ahead in range(len(middle)))
    if futures is None:
        return Projection(catch, year, Band(middle))
    chances = Chances((futures > 1.0).mean(axis=1), (futures == 0.0).mean(axis=1))
    return Projection(catch, year, Band(middle, percentile_interval(futures.T)), chances)


def stream(seed: int, *purpose: int) -> "np.random.Generator":
    """Random numbers of its own for each stock of a table, and for each use within it."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=purpose))
