"""The runs test and the retrospective analysis."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from prodfit._models.dynamic.choices import Model
from prodfit._models.dynamic.outlook import Status, status
from prodfit._models.dynamic.search import search
from prodfit._models.dynamic.stock import Stock


class Retrospective(NamedTuple):
    """Mohn's rho: the mean of peeled / full - 1, each at the peel's own last time."""

    peels: list[Status]  # those that have an optimum
    failed: int
    rho_b_bmsy: float
    rho_f_fmsy: float


def runs_z(residuals: Floats) -> float:
    """Wald and Wolfowitz's z, which is negative if the residuals stay on one side for too long."""
    above = residuals[~np.isnan(residuals)] > 0
    count, positive = len(above), int(above.sum())
    runs = 1 + int(np.count_nonzero(above[1:] != above[:-1]))
    expected = 1.0 + 2.0 * positive * (count - positive) / count
    variance = (expected - 1.0) * (expected - 2.0) / (count - 1)
    return (runs - expected) / math.sqrt(variance) if variance > 0 else math.nan


def _mean_excess(pairs: list[tuple[float, float]]) -> float:
    excesses = [peeled / full - 1.0 for peeled, full in pairs if full > 0]  # a year without catch has no F
    return float(np.mean(excesses)) if excesses else math.nan


def retrospective(stock: Stock, model: Model, full: Status, peels: int) -> Retrospective:
    """Drop the last 1 to `peels` years, and search afresh each time."""
    fitted = []
    for years in range(1, peels + 1):
        earlier = stock.without_last(years)
        if earlier.observed.sum() > model.parameter_count(len(earlier.names)) and earlier.unit > 0:
            found = search(earlier, model)
            if found.has_optimum:
                fitted.append(
                    status(found, found.point[None], found.likelihood.track(found.point[None]).log_p)
                )
    return Retrospective(
        fitted,
        failed=peels - len(fitted),
        rho_b_bmsy=_mean_excess(
            [(each.b_bmsy[-1, 0], full.b_bmsy[len(each.b_bmsy) - 1, 0]) for each in fitted]
        ),
        rho_f_fmsy=_mean_excess(
            [(each.f_fmsy[-1, 0], full.f_fmsy[len(each.f_fmsy) - 1, 0]) for each in fitted]
        ),
    )
