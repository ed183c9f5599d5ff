"""Names for the kinds of array, and checks on those that the Python interfaces take."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fishcore.errors import InputError

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]  # positions, class numbers and other whole numbers
Mask = NDArray[np.bool_]
Labels = NDArray[np.str_]
Array = NDArray[Any]

MAX_REPLICATES = 100_000


def as_floats(values: ArrayLike, name: str) -> Array:
    """A float array of its own, with NaN for a masked value."""
    try:
        array = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of numbers") from None
    if isinstance(values, np.ndarray) and hasattr(values, "mask"):
        array[np.ma.getmaskarray(values)] = np.nan
    return array


def checked(values: ArrayLike, name: str, dimensions: int = 1, allow_negative: bool = False) -> Array:
    """A finite float array of its own."""
    array = as_floats(values, name)
    if array.ndim != dimensions:
        raise InputError(
            f"{name} must have {dimensions} dimension{'s' * (dimensions != 1)}, not {array.ndim}"
        )
    for wrong, cause in (
        (np.isnan(array), "is missing"),
        (np.abs(array) > 1e100, "is too large"),
        ((array < 0) & (not allow_negative), "is negative"),
    ):
        if wrong.any():
            raise InputError(f"{name}{np.argwhere(wrong)[0].tolist()} {cause}")
    return array


def same_length(**arrays: Array | Sequence[object]) -> None:
    if len({len(array) for array in arrays.values()}) > 1:
        raise InputError(
            "the lengths differ: " + ", ".join(f"{name} has {len(a)}" for name, a in arrays.items())
        )


def one_of(value: object, name: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def whole_number(value: int, name: str, least: int = 0, most: int = MAX_REPLICATES) -> int:
    if not isinstance(value, int | np.integer) or not least <= value <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")
    return int(value)
