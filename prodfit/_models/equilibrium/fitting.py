"""Fits one shape to a series: average the effort, find the optimum, and derive the rest from it."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import InputError, counted
from prodfit._models.equilibrium.catchability import Catchability, catchability
from prodfit._models.equilibrium.curve import Curve
from prodfit._models.equilibrium.doubts import doubts, no_optimum
from prodfit._models.equilibrium.estimates import Estimate, Estimates, estimates_at
from prodfit._models.equilibrium.optimum import least_squares
from prodfit._models.series import Series, average_effort
from prodfit._models.shape import ESTIMATED, Shape

# Efforts that differ by less than this fraction differ only by the rounding of their averages.
_SAME_EFFORT = 1e-12
# Within these, the squares and products of the values, and of their slopes, still fit in a double.
_SMALLEST, _LARGEST = 1e-60, 1e60


class TooFewYears(InputError):
    """The series cannot fix this many parameters, though it may do for a model with fewer."""


class Choices(NamedTuple):
    """What to fit."""

    m: Shape
    weighted: bool  # minimise relative errors in CPUE, and not absolute ones


class EquilibriumFit(NamedTuple):
    """One curve fitted to one series. Arrays have shape (years,), with NaN where a year has no value."""

    series: Series
    choices: Choices
    curve: Curve | None  # None if the sum of squares has no finite minimum
    estimates: Estimates
    ssq: float
    years_fitted: int
    df: int
    average_effort: Floats
    fitted: Floats  # CPUE
    residuals: Floats
    catchability: Catchability
    warnings: list[str]


def fit_series(series: Series, choices: Choices) -> EquilibriumFit:
    """The least-squares fit of CPUE to average effort, over the years that have both."""
    averages = average_effort(series.year, series.effort, series.year_classes)
    used = (averages > 0) & ~np.isnan(series.cpue)
    effort, cpue = averages[used], series.cpue[used]
    fixed_m = None if choices.m == ESTIMATED else float(choices.m)
    m_is_estimated = fixed_m is None
    parameters = 3 if m_is_estimated else 2
    _require_enough_years(effort, parameters, len(series.year))
    _require_ordinary_units(effort, cpue)

    optimum = least_squares(effort.tolist(), cpue.tolist(), choices.weighted, fixed_m)
    df = len(cpue) - parameters
    fitted = np.full(len(series.year), np.nan)
    if optimum.finite:
        curve = optimum.curve
        ssq = optimum.ssq * optimum.surface.residual_unit**2
        estimates = estimates_at(optimum, df)
        fitted[used] = [curve.cpue_or_nan(each) for each in effort.tolist()]
        warnings = doubts(estimates, df, m_is_estimated, effort, fitted[used])
    else:
        curve = None
        ssq = math.nan
        estimates = Estimates() if fixed_m is None else Estimates(m=Estimate(fixed_m))
        warnings = [no_optimum(m_is_estimated)]
    return EquilibriumFit(
        series=series,
        choices=choices,
        curve=curve,
        estimates=estimates,
        ssq=ssq,
        years_fitted=len(cpue),
        df=df,
        average_effort=averages,
        fitted=fitted,
        residuals=series.cpue / fitted - 1.0 if choices.weighted else series.cpue - fitted,
        catchability=catchability(series, curve),
        warnings=warnings,
    )


def sustained_cpue(curve: Curve, effort: Floats) -> Floats:
    """The curve at each effort: 0 past the effort that empties the stock, NaN where it is infinite."""
    return np.maximum([curve.cpue_or_nan(each) for each in effort.tolist()], 0.0)


def _require_enough_years(effort: Floats, parameters: int, years: int) -> None:
    if len(set(effort.tolist())) < parameters or np.ptp(effort) <= _SAME_EFFORT * effort.max():
        cause = f"{counted(len(effort), 'year')} of {years} can be fitted"
        raise TooFewYears(f"{cause}, and this model needs {parameters} that differ in average effort")


def _require_ordinary_units(effort: Floats, cpue: Floats) -> None:
    for values in (effort, cpue):
        if not (values.min() > _SMALLEST and values.max() < _LARGEST):
            raise InputError("effort and CPUE must lie between 1e-60 and 1e60; change their units")
