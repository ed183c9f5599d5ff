"""The choice of m, the shape of the production curve."""

import math
from typing import Final, Literal

from fishcore.errors import InputError, quoted

Shape = float | Literal["estimated"]

ESTIMATED: Final = "estimated"
FOX = 1
SCHAEFER = 2
# By here the curve is all but a cliff, and a larger m changes nothing that data could show.
MAX_SHAPE = 50.0
_LEAST_SHAPE = 1e-15  # below this, m - 1 rounds to what it is at 0


def shape_option(m: float | str) -> Shape:
    """The shape that a user asked for. A whole number comes back as an int, so that JSON shows it as one."""
    if str(m).strip().casefold() == ESTIMATED:
        return ESTIMATED
    try:
        value = float(str(m).replace(",", "."))
    except ValueError:
        value = math.nan
    if not 0 <= value <= MAX_SHAPE:
        given = quoted(str(m))
        raise InputError(f"m must be a number from 0 to {MAX_SHAPE:g}, or '{ESTIMATED}', not {given}")
    if value < _LEAST_SHAPE:
        return 0
    return int(value) if value.is_integer() else value
