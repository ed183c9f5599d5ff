"""Reads the arrays that Python gives as a history. Labelled ones, such as Series, are matched by label."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import Floats, as_floats, checked, one_or_each, same_length
from fishcore.errors import InputError, listed, quoted
from fishcore.tables.names import key
from prodfit._models.series import first_duplicate

_EARLIEST_YEAR, _LATEST_YEAR = 1800, 2200  # other labels only number the rows


class Yearly(NamedTuple):
    """Every array has an entry for each year, in one order."""

    year: Floats
    year_classes: Floats
    columns: dict[str, Floats]


def _labels(values: object) -> list[Hashable] | None:
    """A Series' index, with dates as their years; None for anything else."""
    index: Any = getattr(values, "index", None)
    if index is None or callable(index):
        return None
    return list(index.year if hasattr(index, "year") else index)


def _are_years(labels: Sequence[Hashable]) -> bool:
    numbers = [label for label in labels if isinstance(label, int | float | np.number)]
    return len(numbers) == len(labels) > 0 and all(_EARLIEST_YEAR <= each <= _LATEST_YEAR for each in numbers)


def _with_gaps(values: ArrayLike, name: str) -> Floats:
    """One value a year, or NaN."""
    array = as_floats(values, name)
    checked(np.where(np.isnan(array), 1.0, array), name)
    return array


def named_indices(index: ArrayLike | Mapping[str, ArrayLike]) -> dict[str, ArrayLike]:
    """One index, a column for each, or a mapping or DataFrame of them: each under its name."""
    if isinstance(index, Mapping) or hasattr(index, "columns"):
        frame: Any = index
        names = list(getattr(frame, "columns", frame))
        if len(set(map(str, names))) < len(names):
            raise InputError("two indices have the same name")
        for name in names:
            if key(str(name)) in ("year", "catch") or str(name).casefold().endswith("_cv"):
                cause = f"index has a column {quoted(str(name))}, which is no index of abundance"
                raise InputError(f"{cause}; leave it out, or give the whole table to prodfit.run.dynamic")
        return {str(name): frame[name] for name in names}
    table = as_floats(index, "index")
    if table.ndim == 2:
        return {f"index {number}": each for number, each in enumerate(table.T, 1)}
    return {"index": index}


def _matched(
    name: str, values: Floats, labels: list[Hashable], wanted: list[Hashable], has_gaps: bool
) -> Floats:
    """The values in the order of the wanted labels. One that `has_gaps` may lack some years."""
    if labels == wanted:
        return values
    row_of, known = {label: row for row, label in enumerate(labels)}, set(wanted)
    if len(row_of) < len(labels) or len(known) < len(wanted):
        raise InputError(f"the labels of {name} cannot be matched to the others', as some come twice")
    odd = [label for label in labels if label not in known]
    if not (has_gaps and _are_years(wanted)):
        odd += [label for label in wanted if label not in row_of]
    if odd:
        cause = f"the labels of {name} do not match the others': they differ in {listed([*map(str, odd)], 5)}"
        raise InputError(f"{cause}. Give them the same index, or use .to_numpy() to match them by position")
    return np.array([values[row_of[label]] if label in row_of else np.nan for label in wanted])


def _wanted_labels(labels: Mapping[str, list[Hashable] | None], year: Floats | None) -> list[Hashable] | None:
    """Those of the first argument; failing that, the years; failing that, of the first with labels."""
    first = next(iter(labels.values()))
    present = [each for each in labels.values() if each is not None]
    if first is None and year is not None and labels.get("year") is None and any(map(_are_years, present)):
        return list(year.tolist())
    return next(iter(present), None)


def _check_calendar(years: Floats, classes: Floats) -> None:
    if not len(years):
        raise InputError("the series is empty")
    if (years % 1).any():
        raise InputError("year must hold whole numbers")
    if (classes % 1).any() or classes.min() < 1:
        raise InputError("year_classes must be whole numbers, at least 1")
    if rows := first_duplicate(years):
        earlier, later = rows
        raise InputError(f"year {years[earlier]:.0f} is duplicated, at {earlier} and {later}")


def by_year(
    full: Mapping[str, ArrayLike],
    gappy: Mapping[str, ArrayLike],
    year: ArrayLike | None,
    year_classes: ArrayLike = 1,
) -> Yearly:
    """Line up the named arguments. Those in `gappy` may hold NaN, and with labels may leave years out.

    Without `year`, the years are the labels if those are calendar years, and otherwise 1, 2, 3 and so on.
    """
    given = {**full, **gappy, **({} if year is None else {"year": year})}
    if np.ndim(as_floats(year_classes, "year_classes")):
        given["year_classes"] = year_classes
    arrays = {
        name: (_with_gaps if name in gappy else checked)(values, name) for name, values in given.items()
    }
    labels = {name: _labels(values) for name, values in given.items()}
    wanted = _wanted_labels(labels, arrays.get("year"))
    if wanted and year is None and _are_years(wanted):
        later = max(np.array(wanted, float).tolist()) + 1
        wanted = wanted + [later] * any(later in (labels[name] or ()) for name in gappy)
    for name, own in labels.items():
        if own is not None and wanted is not None:
            arrays[name] = _matched(name, arrays[name], own, wanted, name in gappy)
    same_length(**arrays)
    count = len(next(iter(arrays.values())))
    numbers = np.array(wanted, float) if wanted and _are_years(wanted) else np.arange(1.0, count + 1)
    years = arrays.pop("year", numbers)
    classes = one_or_each(arrays.pop("year_classes", year_classes), "year_classes", count)
    _check_calendar(years, classes)
    return Yearly(years, classes, arrays)
