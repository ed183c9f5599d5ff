"""The public functions of `prodfit`."""

from __future__ import annotations  # so that help() shows `ArrayLike`, and not what it stands for

import dataclasses
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from fishcore.advice import in_python
from fishcore.archive.outcome import worded_for_python
from fishcore.arrays import MAX_SEED, Floats, flag, one_or_each, real_number, whole_number
from fishcore.errors import InputError
from prodfit._models import series
from prodfit._models.dynamic import choices
from prodfit._models.dynamic.fitting import fit_stock
from prodfit._models.dynamic.result import DynamicFit
from prodfit._models.dynamic.result import public_fit as public_dynamic_fit
from prodfit._models.dynamic.stock import FROM_EFFORT, Stock, checked_stock, index_from_effort
from prodfit._models.equilibrium.fitting import Choices, EquilibriumFit, fit_series
from prodfit._models.equilibrium.result import Fit, public_fit
from prodfit._models.resemblance import copied_indices, copy_warning
from prodfit._models.shape import shape_option
from prodfit._tables.arrays import by_year, named_indices
from prodfit._tables.stocks import effortless_years
from prodfit.run._fit_check import dynamic_ranges, overestimate

__all__ = ["DynamicFit", "Fit", "average_effort", "fit", "fit_dynamic"]


def _rows(count: int) -> list[str]:
    return [f"row {row}" for row in range(count)]


def average_effort(effort: ArrayLike, year_classes: ArrayLike, *, year: ArrayLike | None = None) -> Floats:
    """Fox's mean of the last K years' effort, weighted K, K - 1, ... 1, in the order given.

    It is NaN for a year that lacks one of those K years. The arguments are those of `fit`.
    """
    years, classes, given = by_year({"effort": effort}, {}, year, year_classes)
    order = np.argsort(years)
    averages = np.empty(len(order))
    averages[order] = series.average_effort(years[order], given["effort"][order], classes[order])
    return averages


def _too_high(result: EquilibriumFit) -> list[str]:
    """The command's check against the dynamic model, which is skipped if that cannot take the series."""
    history = result.series
    try:
        stock = checked_stock(history.year, history.catch, {"cpue": history.cpue}, _rows(len(history.year)))
    except InputError:
        return []
    warning = overestimate([result], dynamic_ranges(stock, [result]))
    return [] if warning is None else [f"{warning}. Use prodfit.run.assess"]


@worded_for_python()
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
    """Fit the generalised production model at equilibrium, to its least-squares optimum.

    This overstates the MSY of a declining stock, so read `Fit.warnings`. To assess a stock, use
    `prodfit.run.assess`.

    Args:
        catch, effort, cpue: Any two of these, with one value a year. Series are matched by their labels.
        year: Whole numbers, in any order. Without it, the labels if they are years; or else the
            values are consecutive years.
        m: The shape, from 0 to 50 (1 is Fox, 2 is Schaefer), or "estimated".
        year_classes: The years over which effort is averaged: one number, or one a year.
        weighted: Minimise relative errors in CPUE, and not absolute ones.

    Raises:
        ValueError: If the data or options cannot be used. Data without a finite optimum are no
            error: see `Fit.has_optimum`.
    """
    named = {"catch": catch, "effort": effort, "cpue": cpue}
    given = {name: values for name, values in named.items() if values is not None}
    if len(given) != 2:
        raise InputError("give exactly two of catch, effort and cpue")
    years, classes, read = by_year(given, {}, year, year_classes)
    history = series.complete(years, read.get("catch"), read.get("effort"), read.get("cpue"), classes)
    result = fit_series(history, Choices(shape_option(m), flag(weighted, "weighted")))
    warnings = [*series.omissions(history, result.average_effort), *result.warnings, *_too_high(result)]
    return public_fit(result._replace(warnings=warnings))


def _stock(
    catch: ArrayLike,
    index: ArrayLike | Mapping[str, ArrayLike] | None,
    effort: ArrayLike | None,
    year: ArrayLike | None,
) -> tuple[Stock, list[str]]:
    """The stock, and the doubts that the command's reader would have of it."""
    indices = {} if index is None else named_indices(index)
    if (effort is None) != bool(indices) or (index is not None and effort is not None):
        raise InputError("give either index or effort")
    rates = {f"the index {name!r}": each for name, each in indices.items()}
    rates = rates if effort is None else {"effort": effort}
    years, _, read = by_year({}, {"catch": catch, **rates}, year)
    catches, places = read["catch"], _rows(len(years))
    if effort is not None:
        stock = checked_stock(
            years, catches, {FROM_EFFORT: index_from_effort(catches, read["effort"])}, places
        )
        return stock, effortless_years(catches, read["effort"], places)
    stock = checked_stock(years, catches, {name: read[each] for name, each in zip(indices, rates)}, places)
    copies = copied_indices(stock.names, stock.indices)
    return stock, [f"{copy_warning(*pair)}; leave one out" for pair in copies.items()]


@worded_for_python()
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
        catch: One value for every year. It may be NaN in a last year that has only a survey.
        index: An index of abundance, with NaN in a year without a value. For several, give a column
            each, a DataFrame, or a mapping from their names. Series are matched by their labels, and
            if those are years, an index need hold only the years in which it has a value.
        effort: In place of `index`, which is then catch / effort.
        year: Consecutive whole numbers, in any order. Without it, the labels if they are years; or
            else the values are in order.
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
    stock, doubts = _stock(catch, index, effort, year)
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
    model = choices.checked_model(m, initial, real_number(process_ratio, "process_ratio"))
    result = public_dynamic_fit(fit_stock(stock, model, extras))
    return dataclasses.replace(result, warnings=(*doubts, *map(in_python, result.warnings)))
