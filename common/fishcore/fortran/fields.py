"""One number in one output field: the I, F, E, D and G edit descriptors."""

import math
from collections.abc import Callable
from typing import NamedTuple

_EXPONENT_WIDTH = len("E+00")
_LARGEST_LETTERED_EXPONENT = 99


class Dialect(NamedTuple):
    """Where compilers differ."""

    leading_zero: bool  # "0.5" wherever it fits, or always ".5"
    minus_zero: bool  # whether a negative value that rounds to zero keeps its sign
    fixed_quirk: Callable[[float, int], str | None] | None = None  # overrides F for odd values


def _fit(text: str, width: int) -> str:
    """The text flush right, or asterisks if it is too wide."""
    return text.rjust(width) if len(text) <= width else "*" * width


def _signed(value: float, digits: str, width: int, dialect: Dialect, is_zero: bool) -> str:
    negative = math.copysign(1.0, value) < 0 and (dialect.minus_zero or not is_zero)
    sign = "-" if negative else ""
    zero_is_optional = digits.startswith("0.") and digits != "0."
    if zero_is_optional and (not dialect.leading_zero or len(sign + digits) > width):
        digits = digits[1:]
    return _fit(sign + digits, width)


def _not_finite(value: float, width: int) -> str:
    if math.isnan(value):
        return _fit("NaN", width)
    sign = "-" if value < 0 else ""
    in_full = sign + "Infinity"
    return _fit(in_full if len(in_full) <= width else sign + "Inf", width)


def _scientific(value: float, digits: int) -> tuple[str, int]:
    """The rounded digits of 0.ddd, and its power of ten."""
    mantissa, exponent = f"{abs(value):.{digits - 1}e}".split("e")
    return mantissa.replace(".", ""), int(exponent) + 1 if value else 0


def integer_field(value: int, width: int) -> str:
    """Iw; I0 is as wide as it needs to be."""
    return _fit(str(value), width) if width else str(value)


def fixed_field(value: float, width: int, decimals: int, dialect: Dialect) -> str:
    """Fw.d: rounds the exact binary value, ties to even."""
    if not math.isfinite(value):
        return _not_finite(value, width)
    if dialect.fixed_quirk and (text := dialect.fixed_quirk(value, decimals)) is not None:
        return _fit(text, width)
    digits = f"{abs(value):#.{decimals}f}"
    return _signed(value, digits, width, dialect, is_zero=not digits.strip("0."))


def exponent_field(value: float, width: int, decimals: int, dialect: Dialect, letter: str = "E") -> str:
    """Ew.d and Dw.d. A three-digit exponent takes the place of the letter."""
    if not math.isfinite(value):
        return _not_finite(value, width)
    digits, exponent = _scientific(value, decimals)
    suffix = f"{letter}{exponent:+03d}" if abs(exponent) <= _LARGEST_LETTERED_EXPONENT else f"{exponent:+d}"
    return _signed(value, f"0.{digits}{suffix}", width, dialect, is_zero=value == 0)


def general_field(value: float, width: int, digits: int, dialect: Dialect) -> str:
    """Gw.d: F with four blanks after it when the rounded value is in [0.1, 10^d), otherwise E."""
    if not math.isfinite(value):
        return _not_finite(value, width)
    exponent = _scientific(value, digits)[1] if value else 1
    if not 0 <= exponent <= digits:
        return exponent_field(value, width, digits, dialect)
    text = fixed_field(value, width - _EXPONENT_WIDTH, digits - exponent, dialect)
    return "*" * width if "*" in text else text + " " * _EXPONENT_WIDTH
