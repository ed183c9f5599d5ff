"""What the reports and warnings call each shape, and how they word an interval."""

import math

from fishcore.reports.formatting import number
from prodfit._models.shape import ESTIMATED, FOX, SCHAEFER, Shape

_AUTHORS: dict[Shape, str] = {FOX: "Fox", SCHAEFER: "Schaefer"}


def shape_name(m: Shape) -> str:
    """Such as "m = 2" or "m estimated"."""
    return "m estimated" if m == ESTIMATED else f"m = {m:g}"


def model_name(m: Shape) -> str:
    """The shape with its author, if it has one: "m = 2 (Schaefer)"."""
    return f"{shape_name(m)} ({_AUTHORS[m]})" if m in _AUTHORS else shape_name(m)


def interval_words(lower: float, upper: float, digits: int) -> str:
    """A profile interval, in which NaN is an open limit."""
    if math.isnan(lower):
        return (
            "no lower or upper limit" if math.isnan(upper) else f"no lower limit, to {number(upper, digits)}"
        )
    return (
        f"{number(lower, digits)}, no upper limit"
        if math.isnan(upper)
        else f"{number(lower, digits)} to {number(upper, digits)}"
    )
