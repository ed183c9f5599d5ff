"""Ranks the models that were fitted to one catch, allowing for overdispersion.

A large catch shows up every small departure from a curve, so AIC comes to favour the curve with most
parameters. QAIC = -2 loglik / c + 2 parameters first divides the evidence by the overdispersion, c.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.distributions import chi_square_tail
from ttrawl._models.catch import Catch
from ttrawl._models.inference.goodness import POOR_FIT_P_VALUE, pooled
from ttrawl._models.result import CurveFit

_LEAST_EXPECTED = 1.0  # in a smaller cell, Pearson's statistic is mostly noise
WELL_FITTING = 4.0  # a model within this of the best has at least a seventh of its support


class Ranking(NamedTuple):
    """The fits, and the scale on which they are judged."""

    by_aic: list[CurveFit]  # the lowest first, and those without a maximum last
    overdispersion: float  # 1 unless the catch clearly scatters more than chance allows

    def qaic(self, fit: CurveFit) -> float:
        """Without a maximum, the lowest value that the search reached."""
        return -2.0 * fit.highest_loglik / self.overdispersion + 2.0 * fit.parameter_count

    @property
    def fits(self) -> list[CurveFit]:
        """In order of QAIC, with those that have no maximum last."""
        return sorted(self.by_aic, key=lambda fit: self.qaic(fit) if fit.has_maximum else math.inf)

    @property
    def best(self) -> CurveFit:
        """It lacks a maximum only if all do."""
        return self.fits[0]

    def behind(self, fit: CurveFit) -> float:
        """How far a fit's QAIC is above the best fit's."""
        return self.qaic(fit) - self.qaic(self.best)


def _dispersion(counts: Floats, expected: Floats, parameter_count: int) -> float:
    """Pearson's chi-square over its df, or 1 if chance explains it. Arrays are compartments x classes."""
    is_used = expected >= _LEAST_EXPECTED
    is_used &= is_used.sum(axis=0) > 1
    df = int(is_used.sum() - is_used.any(axis=0).sum()) - parameter_count
    statistic = float(((counts - expected)[is_used] ** 2 / expected[is_used]).sum())
    return statistic / df if df > 0 and chi_square_tail(statistic, df) < POOR_FIT_P_VALUE else 1.0


@np.errstate(all="ignore")
def rank(fits: Sequence[CurveFit], classes: Catch) -> Ranking:
    """The overdispersion is what the closest model leaves, among the rows or their sums by length."""
    by_aic = sorted(fits, key=lambda fit: fit.goodness.aic if fit.has_maximum else math.inf)
    if not by_aic[0].has_maximum:
        return Ranking(by_aic, 1.0)
    closest = max((fit for fit in fits if fit.has_maximum), key=lambda fit: fit.goodness.loglik)
    expected, size = closest.goodness.expected, closest.parameter_count
    summed = pooled(classes, expected, size)
    of_rows = _dispersion(classes.counts, expected, size)
    return Ranking(by_aic, max(of_rows, _dispersion(summed.classes.counts, summed.expected, size)))
