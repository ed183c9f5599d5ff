"""Where a stock stands and where it is heading, as both models that work through time report it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.resampling import percentile_interval
from prodfit._models.dynamic import dynamics
from prodfit._models.dynamic.dynamics import Parameters
from prodfit._models.dynamic.stock import Stock

_USUAL_RHO = (-0.15, 0.20)  # the rule of thumb for longer-lived species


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
    fitted: Band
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
    chances: Chances | None
    f_fmsy: Floats  # in each year of that catch; infinite once the stock is gone


class Retrospective(NamedTuple):
    """Mohn's rho: the mean of peeled / full - 1, each at the peel's own last time."""

    peels: tuple[Trajectory, ...]  # those that could be fitted
    failed: int
    rho_b_bmsy: float
    rho_f_fmsy: float

    @property
    def asked(self) -> int:
        """The number of peels that were tried."""
        return len(self.peels) + self.failed

    @property
    def is_biased(self) -> bool:
        """Whether new years have kept moving B/Bmsy one way."""
        return self.rho_b_bmsy < _USUAL_RHO[0] or self.rho_b_bmsy > _USUAL_RHO[1]

    @property
    def bias_words(self) -> str:
        """The warning for that."""
        way = "down" if self.rho_b_bmsy > 0 else "up"
        return f"new years have tended to revise B/Bmsy {way} (Mohn's rho is {self.rho_b_bmsy:.2f})"


@dataclass(frozen=True, eq=False)
class Reconstruction:
    """What either model makes of a stock."""

    stock: Stock
    msy: Estimate
    b_bmsy: Estimate  # at the start of the year after the last catch
    f_fmsy: Estimate  # in the year of the last catch
    trajectory: Trajectory
    indices: tuple[IndexFit, ...]
    projections: tuple[Projection, ...] = ()
    retrospective: Retrospective | None = None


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


def projection(stock: Stock, starts: Starts, catch: float, luck: Floats) -> Projection:
    """The median future under a constant catch, with its band and its chances."""
    futures = future_b_bmsy(stock, starts, catch, luck)
    before = np.vstack([np.exp(starts.log_p - starts.given.log_peak), futures[:-1]])
    return Projection(
        catch,
        year=tuple(stock.last_year + 2 + ahead for ahead in range(len(luck))),
        b_bmsy=Band(np.median(futures, axis=1), percentile_interval(futures.T)),
        chances=Chances((futures > 1.0).mean(axis=1), (futures == 0.0).mean(axis=1)),
        f_fmsy=np.median(catch / (before * starts.given.msy * stock.unit), axis=1),
    )


def stream(seed: int, *purpose: int) -> "np.random.Generator":
    """Random numbers of its own for each stock of a table, and for each use within it."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=purpose))
