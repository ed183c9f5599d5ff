"""The priors: their defaults, how a user writes them, and the parameters that they stand for."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from prodfit._models.dynamic.dynamics import Parameters
from prodfit._models.dynamic.stock import Stock

Z_95 = 1.959963984540054
K_IN_CATCHES, _K_SD = 10.0, 1.25


class Prior(NamedTuple):
    """A lognormal distribution. An SD of 0 fixes the parameter."""

    name: str
    median: float
    sd: float  # of the logarithm
    is_default: bool = False
    source: str = ""  # for the methods, if the user did not type its numbers

    @property
    def limits(self) -> tuple[float, float]:
        """The 2.5% and 97.5% points."""
        return self.median * math.exp(-Z_95 * self.sd), self.median * math.exp(Z_95 * self.sd)


class Priors(NamedTuple):
    """A prior for each parameter. All are independent."""

    rate: Prior = Prior("fmsy", 0.15, 1.0, is_default=True)  # on Fmsy, or on r
    k: Prior = Prior("k", math.nan, _K_SD, is_default=True)  # `for_stock` sets its median
    m: Prior = Prior("m", 1.5, 0.5, is_default=True)
    initial: Prior = Prior("initial", 0.8, 0.4, is_default=True)
    process: Prior = Prior("process", 0.07, 0.7, is_default=True)
    sigma: Prior = Prior("sigma", 0.15, 0.8, is_default=True)  # each index has a sigma of its own

    def for_stock(self, stock: Stock) -> "Priors":
        """With the default prior on K scaled to this stock's catches."""
        if not math.isnan(self.k.median):
            return self
        return self._replace(k=self.k._replace(median=K_IN_CATCHES * stock.unit))

    def rows(self, stock: Stock) -> list[Prior]:
        """One for each parameter, with the sigmas last."""
        return [*self, *[self.sigma] * (len(stock.names) - 1)]


class Values(NamedTuple):
    """Parameters, with an entry for each particle."""

    given: Parameters
    process_sd: Floats
    sigma: Floats  # (indices, particles)


def prior_values(rows: Sequence[Prior], scores: Floats) -> Floats:
    """(rows, particles), from a row of standard normal `scores` for each prior that is not fixed."""
    values = np.repeat([[prior.median] for prior in rows], scores.shape[1], axis=1).astype(float)
    sds = np.array([prior.sd for prior in rows])
    values[sds > 0] *= np.exp(sds[sds > 0, None] * scores)
    return values


def values_at(priors: Priors, stock: Stock, scores: Floats) -> Values:
    """The model's parameters at these scores."""
    rate, k, m, initial, process_sd, *sigma = prior_values(priors.rows(stock), scores)
    r = rate if priors.rate.name == "r" else rate * m
    return Values(Parameters(r, k / stock.unit, initial, m), process_sd, np.array(sigma))
