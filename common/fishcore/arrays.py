"""Names for the kinds of array, and checks on those that the Python interfaces take."""

from collections.abc import Sequence, Sized

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fishcore.errors import InputError, counted

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]  # positions, class numbers and other whole numbers
Mask = NDArray[np.bool_]
Labels = NDArray[np.str_]

MAX_REPLICATES = 100_000  # more would not change an interval, and is probably a slip
_LARGEST_VALUE = 1e100  # so that squares, and sums of them, cannot overflow


def as_floats(values: ArrayLike, name: str) -> Floats:
    """A float array of its own, with NaN for a masked value."""
    try:
        array = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of numbers") from None
    if isinstance(values, np.ndarray) and hasattr(values, "mask"):
        array[np.ma.getmaskarray(values)] = np.nan
    return array


def checked(values: ArrayLike, name: str, dimensions: int = 1, allow_negative: bool = False) -> Floats:
    """A finite float array of its own. An error names the argument and the index of the first bad value."""
    array = as_floats(values, name)
    if array.ndim != dimensions:
        raise InputError(f"{name} must have {counted(dimensions, 'dimension')}, not {array.ndim}")
    _refuse_any(np.isnan(array), name, "is missing")
    _refuse_any(np.abs(array) > _LARGEST_VALUE, name, "is too large")
    if not allow_negative:
        _refuse_any(array < 0, name, "is negative")
    return array


def _refuse_any(wrong: Mask, name: str, cause: str) -> None:
    if wrong.any():
        raise InputError(f"{name}{np.argwhere(wrong)[0].tolist()} {cause}")


def same_length(**arrays: Sized) -> None:
    """Refuse arrays of different lengths. Each keyword is the name that the error gives its array."""
    if len({len(array) for array in arrays.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(array)}" for name, array in arrays.items())
        raise InputError(f"the lengths differ: {lengths}")


def one_of(value: object, name: str, choices: Sequence[str]) -> None:
    """Refuse a value of the argument `name` that is not among its choices."""
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def whole_number(value: int, name: str, least: int = 0, most: int = MAX_REPLICATES) -> int:
    """The argument `name` as a plain int, if it is an integer from `least` to `most`."""
    if not isinstance(value, int | np.integer) or not least <= value <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")
    return int(value)
