"""The public functions of `prodfit`."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import (
    MAX_SEED,
    Floats,
    as_floats,
    checked,
    flag,
    one_or_each,
    real_number,
    same_length,
    whole_number,
)
from fishcore.errors import InputError
from prodfit._models import series
from prodfit._models.dynamic import choices
from prodfit._models.dynamic.fitting import fit_stock
from prodfit._models.dynamic.result import DynamicFit
from prodfit._models.dynamic.result import public_fit as public_dynamic_fit
from prodfit._models.dynamic.stock import checked_stock, index_from_effort
from prodfit._models.equilibrium.fitting import Choices, fit_series
from prodfit._models.equilibrium.result import Fit, public_fit
from prodfit._models.shape import shape_option

__all__ = ["DynamicFit", "Fit", "average_effort", "fit", "fit_dynamic"]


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


def _with_gaps(values: ArrayLike, name: str) -> Floats:
    """One value a year, or NaN."""
    array = as_floats(values, name)
    checked(np.where(np.isnan(array), 1.0, array), name)
    return array


def _named_indices(index: ArrayLike | Mapping[str, ArrayLike]) -> dict[str, Floats]:
    if isinstance(index, Mapping):
        return {str(name): _with_gaps(values, f"index {name}") for name, values in index.items()}
    table = as_floats(index, "index")
    if table.ndim == 2:
        return {
            f"index {number}": _with_gaps(each, f"index {number}") for number, each in enumerate(table.T, 1)
        }
    return {"index": _with_gaps(table, "index")}


def fit_dynamic(
    catch: ArrayLike,
    index: ArrayLike | Mapping[str, ArrayLike] | None = None,
    *,
    effort: ArrayLike | None = None,
    year: ArrayLike | None = None,
    m: float | str = 2,
    initial: float | str = 1,
    process_ratio: float = 0.0,
    retrospective: int = 0,
    project: ArrayLike = (),
    years: int = 10,
    bootstrap: int = 0,
    seed: int = 1,
) -> DynamicFit:
    """Fit the production model through time, without assuming equilibrium.

    Args:
        catch: One value for every year.
        index: An index of abundance, with NaN in a year without a value. For several, give a column
            each, or a mapping from their names.
        effort: In place of `index`, which is then catch / effort.
        year: Consecutive whole numbers, in any order. Without it the values are in order.
        m: The shape, from 0.05 to 12 (1 is Fox, 2 is Schaefer), or "estimated".
        initial: The first year's B/K, or "estimated".
        process_ratio: The SD of process error, as a multiple of the indices' SD.
        retrospective: The number of peels for Mohn's rho.
        project, years: Constant catches to project, and for how many years.
        bootstrap, seed: The number of bootstrap replicates, and their random seed.

    Raises:
        ValueError: If the data or options cannot be used. Data without an optimum are no error: see
            `DynamicFit.has_optimum`.
    """
    catches = checked(catch, "catch")
    if index is not None and effort is None:
        indices = _named_indices(index)
    elif effort is not None and index is None:
        efforts = _with_gaps(effort, "effort")
        same_length(catch=catches, effort=efforts)
        indices = {"catch / effort": index_from_effort(catches, efforts)}
    else:
        indices = {}
    if not indices:
        raise InputError("give either index or effort")
    calendar, _ = _calendar(
        year, 1, {"catch": catches} | {f"the index '{name}'": each for name, each in indices.items()}
    )
    projected = one_or_each(project, "project", 1)
    if len(projected) > choices.MAX_PROJECTIONS:
        raise InputError(f"project takes at most {choices.MAX_PROJECTIONS} catches")
    extras = choices.Extras(
        peels=whole_number(retrospective, "retrospective", most=choices.MAX_PEELS),
        catches=tuple(projected.tolist()),
        years=whole_number(years, "years", least=1, most=choices.MAX_PROJECTED_YEARS),
        replicates=whole_number(bootstrap, "bootstrap"),
        seed=whole_number(seed, "seed", most=MAX_SEED),
    )
    stock = checked_stock(calendar, catches, indices, [f"row {row}" for row in range(len(calendar))])
    model = choices.checked_model(m, initial, real_number(process_ratio, "process_ratio"))
    return public_dynamic_fit(fit_stock(stock, model, extras))
