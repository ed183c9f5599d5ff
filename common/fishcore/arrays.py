"""Names for the kinds of array, and checks on those that the Python interfaces take."""

import sys
from collections.abc import Sequence, Sized
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fishcore.errors import InputError, counted
from fishcore.limits import LARGEST_VALUE, MAX_REPLICATES

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]  # positions, class numbers and other whole numbers
Mask = NDArray[np.bool_]
Labels = NDArray[np.str_]

MAX_SEED = 2**128  # the size of numpy's pool of entropy
_MOST_DIMENSIONS = 2  # of any argument
_MISSING_LABELS = ("None", "nan", "<NA>", "NaT")  # how Python, numpy and pandas print a missing value


def _unmasked(values: object, name: str) -> NDArray[Any]:
    """The values as an array of any type. numpy would drop a mask, and use the values under it."""
    # Without numpy.ma, which is slow to import, there can be no masked array.
    if "numpy.ma" in sys.modules and (index := _first_masked(values)) is not None:
        raise InputError(f"{name}{index or ''} is missing: it is masked")
    try:
        return np.asarray(values)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be an array, with rows of one length") from None


def _first_masked(values: object, depth: int = 0) -> list[int] | None:
    if isinstance(values, np.ma.MaskedArray) and values.dtype.names is None:
        found = np.argwhere(np.ma.getmaskarray(values))
        return list(found[0].tolist()) if len(found) else None
    if isinstance(values, list | tuple) and depth < _MOST_DIMENSIONS:
        for row, each in enumerate(values):
            if not isinstance(each, float | int | str):
                index = _first_masked(each, depth + 1)
                if index is not None:
                    return [row, *index]
    return None


def as_floats(values: ArrayLike, name: str) -> Floats:
    """A float array of its own, of any shape. NaN and infinity pass; complex and masked values do not."""
    array = _unmasked(values, name)
    kind = array.dtype.kind
    if kind == "c" or (kind == "O" and any(isinstance(each, np.complexfloating) for each in array.flat)):
        raise InputError(f"{name} must hold real numbers, not complex ones")
    if kind in "mMV":  # dates, durations and records, which numpy would turn into counts of their units
        raise InputError(f"{name} must be an array of numbers")
    try:
        with np.errstate(over="ignore"):
            return np.array(values if kind in "OSU" else array, dtype=float, order="C")
    except OverflowError:
        raise InputError(f"{name} holds a number that is too large") from None
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of numbers") from None


def as_labels(values: object, name: str) -> list[str]:
    """Names or numbers as a flat list of text. A missing or masked one is refused."""
    _unmasked(values, name)
    labels = np.ravel(np.asarray(values, dtype=object)).tolist()
    for row, label in enumerate(labels):
        if not isinstance(label, str) and str(label) in _MISSING_LABELS:
            raise InputError(f"{name}[{row}] is missing")
    return [str(label) for label in labels]


def checked(values: ArrayLike, name: str, dimensions: int = 1, allow_negative: bool = False) -> Floats:
    """A finite float array of its own. An error names the argument and the index of the first bad value."""
    array = as_floats(values, name)
    if array.ndim != dimensions:
        raise InputError(f"{name} must have {counted(dimensions, 'dimension')}, not {array.ndim}")
    _refuse_any(np.isnan(array), name, "is missing")
    _refuse_any(np.abs(array) > LARGEST_VALUE, name, "is too large")
    if not allow_negative:
        _refuse_any(array < 0, name, "is negative")
    return array


def one_or_each(values: ArrayLike, name: str, rows: int) -> Floats:
    """As `checked`, but a single number stands for each of `rows`."""
    array = as_floats(values, name)
    return checked(array if array.ndim else np.full(rows, array), name)


def _refuse_any(wrong: Mask, name: str, cause: str) -> None:
    if wrong.any():
        raise InputError(f"{name}{np.argwhere(wrong)[0].tolist() or ''} {cause}")


def same_length(**arrays: Sized) -> None:
    """Refuse arrays of different lengths. Each keyword is the name that the error gives its array."""
    if len({len(array) for array in arrays.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(array)}" for name, array in arrays.items())
        raise InputError(f"the lengths differ: {lengths}")


def one_of(value: object, name: str, choices: Sequence[str]) -> None:
    """Refuse a value of the argument `name` that is not among its choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def whole_number(value: int, name: str, least: int = 0, most: int = MAX_REPLICATES) -> int:
    """The argument `name` as a plain int, if it is an integer from `least` to `most`."""
    if not isinstance(value, int | np.integer) or not least <= value <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")
    return int(value)


def real_number(value: object, name: str, allow_negative: bool = False) -> float:
    """The argument `name` as a plain float, if it is one finite real number."""
    array = as_floats(cast(ArrayLike, value), name)
    if array.ndim:
        raise InputError(f"{name} must be one number")
    return float(checked(array, name, dimensions=0, allow_negative=allow_negative))


def flag(value: object, name: str) -> bool:
    """The argument `name` as a plain bool. An array is refused, since it is neither true nor false."""
    if _unmasked(value, name).ndim:
        raise InputError(f"{name} must be True or False")
    try:
        return bool(value)
    except TypeError:  # pandas' NA
        raise InputError(f"{name} must be True or False") from None
