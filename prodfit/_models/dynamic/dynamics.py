"""Equation 1 of the catalogue entry, in annual steps. With P = B / K at the start of each year:

    P[t+1] = P[t] + r P[t] g(P[t]) - C[t] / K      g(P) = (1 - P^(m-1)) / (m-1)      P[1] = b

A point is a row of ln r, ln K, ln b and ln m, with K and the catches in units of the largest catch.
Every function takes many points at once, so that the only loop is over the years.
"""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices

LOG_R, LOG_K, LOG_B, LOG_M = range(4)
PARAMETERS = 4

_NEAR_FOX = 1e-5  # with m nearer to 1 than this, a derivative in m loses its digits, and its limit is used
_K_PRECISION = 1e-11  # a depleted stock's optimum can lie within 1e-8 of the least K that survives
_CHEAP_BATCH = 256  # up to this many paths cost little more than one


class Parameters(NamedTuple):
    """Each has an entry a point."""

    r: Floats
    k: Floats
    b: Floats
    m: Floats

    @property
    def bend(self) -> Floats:
        """m - 1. At Fox's m of 1 it is nudged off 0, so that g(P) is -ln P to the last digit."""
        return np.asarray(np.where(self.m == 1.0, 1e-30, self.m - 1.0))

    @property
    def log_peak(self) -> Floats:
        """ln(Bmsy / K) = -ln(m) / (m - 1)."""
        return np.asarray(-np.log1p(self.bend) / self.bend)

    @property
    def log_peak_slope(self) -> Floats:
        """The derivative of `log_peak` in ln m."""
        exact = (-self.log_peak * self.m - 1.0) / self.bend
        return np.asarray(np.where(np.abs(self.bend) < _NEAR_FOX, 0.5, exact))

    @property
    def fmsy(self) -> Floats:
        """The share of the biomass that is caught each year at MSY."""
        return self.r / self.m

    @property
    def msy(self) -> Floats:
        """In the units of K."""
        return np.asarray(self.fmsy * np.exp(self.log_peak) * self.k)


def parameters(points: Floats) -> Parameters:
    """The first four columns of `points`, by name."""
    return Parameters(*np.exp(points[:, :PARAMETERS].T))


def growth(log_p: Floats, bend: Floats) -> Floats:
    """g(P), the surplus production for each unit of r and of biomass."""
    return np.asarray(np.expm1(bend * log_p) / -bend)


def surplus_step(given: Parameters, log_p: Floats, removed: Floats) -> tuple[Floats, Floats]:
    """Next year's P after the catch `removed`, as a share of K; and its derivative in this year's ln P."""
    p, g = np.exp(log_p), growth(log_p, given.bend)
    return p + given.r * p * g - removed, p * (1.0 + given.r * (given.m * g - 1.0))


def depletion(given: Parameters, catch: Floats) -> Floats:
    """P, as (years + 1, points). It is NaN from the year in which the stock is gone."""
    bend, removed = given.bend, np.multiply.outer(catch, 1.0 / given.k)
    paths = np.empty((len(catch) + 1, len(given.r)))
    p = paths[0] = given.b
    for year in range(len(catch)):
        p = paths[year + 1] = p + given.r * p * growth(np.log(p), bend) - removed[year]
    paths[~(paths > 0)] = np.nan
    return paths


def log_depletion_slopes(given: Parameters, catch: Floats, paths: Floats) -> Floats:
    """The derivatives of ln P in the point's four columns, as (years + 1, points, 4)."""
    p, r, bend = paths[:-1], given.r, given.bend
    log_p = np.log(p)
    g = growth(log_p, bend)
    power = 1.0 - bend * g  # P^(m-1)
    g_in_m = np.where(np.abs(bend) < _NEAR_FOX, -0.5 * log_p * log_p, (-log_p * power - g) / bend)

    # Each year has its own direct effects, and carries on a share of the year before's.
    slopes = np.zeros((*paths.shape, PARAMETERS))
    slopes[0, :, LOG_B] = given.b
    slopes[1:, :, LOG_R] = r * p * g
    slopes[1:, :, LOG_K] = np.multiply.outer(catch, 1.0 / given.k)
    slopes[1:, :, LOG_M] = r * p * g_in_m * given.m
    carried = (1.0 + r * (g - power))[:, :, None]
    for year in range(len(catch)):
        slopes[year + 1] += carried[year] * slopes[year]
    return np.asarray(slopes / paths[:, :, None])


def least_log_k(
    points: Floats, catch: Floats, year: Indices, least_p: Floats, low: Floats, high: Floats
) -> Floats:
    """For each point, the least ln K from `low` to `high` at which P in its `year` is above `least_p`.

    This is bisection, but with many cuts at a time when there are few points.
    """
    cuts = max(1, _CHEAP_BATCH // len(points))
    fractions = np.arange(1, cuts + 1) / (cuts + 1)
    given = parameters(np.repeat(points, cuts, axis=0))
    width = high - low
    while width.max() > _K_PRECISION:
        log_k = low[:, None] + width[:, None] * fractions
        paths = depletion(given._replace(k=np.exp(log_k.ravel())), catch[: year.max()])
        reached = paths.reshape(-1, *log_k.shape)[year, np.arange(len(year))]
        too_small = (~(reached > least_p[:, None])).sum(axis=1)
        width = width / (cuts + 1)
        low = low + too_small * width
    return np.asarray(low + width)


def projected(given: Parameters, p: Floats, catch: float | Floats, shocks: Floats) -> Floats:
    """P after each further year's catch, as (years, points). A stock that is gone stays at 0.

    `shocks` has that shape too, and multiplies each year's result: all ones, without process error.
    """
    paths = np.empty(shocks.shape)
    for year, (taken, shock) in enumerate(zip(np.broadcast_to(catch, len(shocks)), shocks)):
        after = p + given.r * p * growth(np.log(p), given.bend) - taken / given.k
        p = paths[year] = np.where(after > 0, after * shock, 0.0)
    return paths
