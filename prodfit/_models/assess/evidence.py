"""What the indices say of a path of x = ln(B/K).

Each index is centred on its geometric mean, so that y = level + x at its time + error. An index that is
taken during a year sees x interpolated linearly between that year's start and the next.
"""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from prodfit._models.dynamic.stock import Stock

# The prior of each level: a stock is typically at half of K, give or take a great deal.
LEVEL_MEAN, LEVEL_SD = math.log(2.0), 2.0


class Terms(NamedTuple):
    """Minus the log-density of the indices and the levels, as a quadratic. The last axis is the particles.

    It is the sum over the years of square x^2 / 2 + cross x x' - x (linear[0] + linear[1:] . level),
    plus that over the indices of level_square level^2 / 2 - level_linear level.
    """

    square: Floats  # (years + 1, particles)
    cross: Floats  # likewise
    linear: Floats  # (years + 1, 1 + indices, particles)
    level_square: Floats  # (indices, particles)
    level_linear: Floats  # likewise


class Evidence:
    """A stock's data, laid out as (years + 1, indices) with zeros in the gaps."""

    def __init__(self, stock: Stock) -> None:
        self.catch = stock.catch / stock.unit
        logs = np.log(stock.indices)
        self.log_means = np.nanmean(logs, axis=1)
        self._y = np.where(stock.observed, logs - self.log_means[:, None], 0.0).T
        self._seen = stock.observed.T.astype(float)
        self._timing = stock.timing.T
        # Without CVs every year has the same variance, and one row serves them all.
        self._known_variance = np.log1p(stock.cv.T**2)[: None if stock.cv.any() else 1, :, None]

    def variance(self, sigma: Floats) -> Floats:
        """Of ln I, as (years + 1 or 1, indices, particles)."""
        return np.asarray(self._known_variance + sigma * sigma)

    def _total(self, factors: Floats, each: Floats) -> Floats:
        """The sum over the years of factors x each, as (indices, particles)."""
        if len(each) == 1:
            return np.asarray(factors.sum(axis=0)[:, None] * each[0])
        return np.asarray(np.einsum("tj,tjn->jn", factors, each))

    def terms(self, sigma: Floats) -> Terms:
        """The quadratic, for these SDs of the indices."""
        weight, y = 1.0 / self.variance(sigma), self._y
        start, end = self._seen * (1.0 - self._timing), self._seen * self._timing
        factors = np.stack([start * start, start * end, start * y, end * end, end * y], axis=1)
        square, cross, from_y, end_square, end_from_y = (factors @ weight).swapaxes(0, 1)
        linear = np.empty((len(y), 1 + len(sigma), sigma.shape[1]))
        linear[:, 0] = from_y
        np.multiply(-start[:, :, None], weight, out=linear[:, 1:])
        if end.any():
            square[1:] += end_square[:-1]
            linear[1:, 0] += end_from_y[:-1]
            linear[1:, 1:] -= (end[:, :, None] * weight)[:-1]
        level_square = self._total(self._seen, weight) + 1.0 / LEVEL_SD**2
        return Terms(square, cross, linear, level_square, self._total(y, weight) + LEVEL_MEAN / LEVEL_SD**2)

    def expected(self, log_p: Floats, level: Floats) -> Floats:
        """The centred ln I, as (years + 1, indices, particles)."""
        expected = log_p[:, None] + level
        if self._timing.any():
            expected[:-1] += self._timing[:-1, :, None] * np.diff(log_p, axis=0)[:, None]
        return np.asarray(expected)

    def log_density(self, log_p: Floats, level: Floats, sigma: Floats) -> Floats:
        """Of the indices and their levels, apart from a constant."""
        variance, misfit = self.variance(sigma), self.expected(log_p, level)
        misfit -= self._y[:, :, None]
        misfit *= misfit
        misfit /= variance
        each = self._total(self._seen, misfit) + self._total(self._seen, np.log(variance))
        return np.asarray(-0.5 * (each + ((level - LEVEL_MEAN) / LEVEL_SD) ** 2).sum(axis=0))
