"""Scalar IEEE arithmetic that never traps, and stores into REAL*4 and INTEGER variables."""

import math
from array import array

_cell = array("f", [0.0])


def single(value: float) -> float:
    """The value after a store into a REAL*4; too large a value becomes infinite."""
    _cell[0] = value
    return _cell[0]


def integer(value: float) -> int:
    """The value after a store into an INTEGER*4, with x86's result when it does not fit."""
    return int(value) if abs(value) < 2**31 else -(2**31)


def divide(numerator: float, denominator: float) -> float:
    try:
        return numerator / denominator
    except ZeroDivisionError:
        return numerator * math.copysign(math.inf, denominator)


def exp(value: float) -> float:
    try:
        return math.exp(value)
    except OverflowError:
        return math.inf


def log(value: float) -> float:
    if value > 0:
        return math.log(value)
    return -math.inf if value == 0 else math.nan


def sqrt(value: float) -> float:
    return math.sqrt(value) if value >= 0 else math.nan


def power(base: float, exponent: float) -> float:
    """C's pow."""
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        if base < 0 and not exponent.is_integer():
            return math.nan
        return math.copysign(math.inf, base) if exponent % 2 == 1 else math.inf
