"""The public functions of `prodfit`."""

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import Floats, checked, flag, one_or_each, same_length
from fishcore.errors import InputError
from prodfit._models import series
from prodfit._models.equilibrium.fitting import Choices, fit_series
from prodfit._models.equilibrium.result import Fit, public_fit
from prodfit._models.shape import shape_option

__all__ = ["Fit", "average_effort", "fit"]


def _calendar(
    year: ArrayLike | None, year_classes: ArrayLike, columns: dict[str, Floats]
) -> tuple[Floats, Floats]:
    """The years and their numbers of year classes, checked against the named columns: each is (years,)."""
    count = len(next(iter(columns.values())))
    years = np.arange(1.0, count + 1) if year is None else checked(year, "year")
    classes = one_or_each(year_classes, "year_classes", count)
    same_length(**columns, year=years, year_classes=classes)
    if not count:
        raise InputError("the series is empty")
    if (years % 1).any():
        raise InputError("year must hold whole numbers")
    if (classes % 1).any() or classes.min() < 1:
        raise InputError("year_classes must be whole numbers, at least 1")
    if rows := series.first_duplicate(years):
        earlier, later = rows
        raise InputError(f"year {years[earlier]:.0f} is duplicated, at {earlier} and {later}")
    return years, classes


def average_effort(effort: ArrayLike, year_classes: ArrayLike, *, year: ArrayLike | None = None) -> Floats:
    """Fox's mean of the last K years' effort, weighted K, K - 1, ... 1, in the order given.

    It is NaN for a year that lacks one of those K years. The arguments are those of `fit`.
    """
    efforts = checked(effort, "effort")
    years, classes = _calendar(year, year_classes, {"effort": efforts})
    order = np.argsort(years)
    averages = np.empty(len(order))
    averages[order] = series.average_effort(years[order], efforts[order], classes[order])
    return averages


def fit(
    catch: ArrayLike | None = None,
    effort: ArrayLike | None = None,
    *,
    cpue: ArrayLike | None = None,
    year: ArrayLike | None = None,
    m: float | str = "estimated",
    year_classes: ArrayLike = 1,
    weighted: bool = True,
) -> Fit:
    """Fit the generalised production model to its least-squares optimum.

    Args:
        catch, effort, cpue: Any two of these, with one value a year.
        year: Whole numbers, in any order. Without it the values are consecutive years.
        m: The shape, from 0 to 50 (1 is Fox, 2 is Schaefer), or "estimated".
        year_classes: The years over which effort is averaged: one number, or one a year.
        weighted: Minimise relative errors in CPUE, and not absolute ones.

    Raises:
        ValueError: If the data or options cannot be used. Data without a finite optimum are no
            error: see `Fit.has_optimum`.
    """
    named = {"catch": catch, "effort": effort, "cpue": cpue}
    given = {name: checked(values, name) for name, values in named.items() if values is not None}
    if len(given) != 2:
        raise InputError("give exactly two of catch, effort and cpue")
    years, classes = _calendar(year, year_classes, given)
    history = series.complete(years, given.get("catch"), given.get("effort"), given.get("cpue"), classes)
    result = fit_series(history, Choices(shape_option(m), flag(weighted, "weighted")))
    return public_fit(result, series.omissions(history, result.average_effort))
