"""Scalar IEEE arithmetic that never traps, and stores into REAL*4 and INTEGER variables."""

import math
from array import array

INTEGER_LIMIT = 2**31  # the first size that an INTEGER*4 cannot hold

_cell = array("f", [0.0])  # storing a double here rounds it as the hardware does


def single(value: float) -> float:
    """The value after a store into a REAL*4; too large a value becomes infinite."""
    _cell[0] = value
    return _cell[0]


def integer(value: float) -> int:
    """The value after a store into an INTEGER*4, with x86's result when it does not fit."""
    return int(value) if abs(value) < INTEGER_LIMIT else -INTEGER_LIMIT


def divide(numerator: float, denominator: float) -> float:
    """The quotient; division by zero gives a signed infinity, and 0 / 0 gives NaN."""
    try:
        return numerator / denominator
    except ZeroDivisionError:
        return numerator * math.copysign(math.inf, denominator)


def exp(value: float) -> float:
    """EXP, with infinity on overflow."""
    try:
        return math.exp(value)
    except OverflowError:
        return math.inf


def log(value: float) -> float:
    """ALOG, with minus infinity at zero and NaN below it."""
    if value > 0:
        return math.log(value)
    return -math.inf if value == 0 else math.nan


def sqrt(value: float) -> float:
    """SQRT, with NaN below zero."""
    return math.sqrt(value) if value >= 0 else math.nan


def power(base: float, exponent: float) -> float:
    """base ** exponent as C's pow gives it: NaN for a root of a negative number, infinity on overflow."""
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        if base < 0 and not exponent.is_integer():
            return math.nan
        return math.copysign(math.inf, base) if exponent % 2 == 1 else math.inf
