"""The production curve in its two sets of parameters, and SSQ, its sum of squares."""

from collections.abc import Sequence
from typing import NamedTuple

from fishcore.fortran.arithmetic import divide, power, single
from prodfit._legacy.averaging import Point

# Equation 2 has a pole at m = 1, so this stands in for the Fox model.
FOX_M = single(1.001)


class Curve(NamedTuple):
    """Equation 2: at equilibrium with an effort f, the CPUE is U = (a + b f)^(1/(m-1))."""

    a: float
    b: float
    m: float


class Maxima(NamedTuple):
    """What MIN searches in place of a and b, because these change little with m. The Fortran's X."""

    umax: float  # the CPUE before fishing
    ymax: float  # the maximum sustainable yield


def maxima_of(curve: Curve) -> Maxima:
    """Umax = a^(1/(m-1)) and Ymax = (a/b) (1/m - 1) (a/m)^(1/(m-1)), or 1/b at m = 0: labels 316, 317."""
    a, b, m = curve
    return Maxima(umax=single(power(a, divide(1.0, m - 1.0))), ymax=_b_or_ymax(a, b, m))


def curve_with(umax: float, ymax: float, m: float) -> Curve:
    """The reverse of `maxima_of`: labels 318 and 319, and the opening lines of SSQ."""
    a = single(power(umax, m - 1.0))
    return Curve(a, _b_or_ymax(a, ymax, m), m)


def _b_or_ymax(a: float, other: float, m: float) -> float:
    """Ymax given b, or b given Ymax: their product depends only on a and m."""
    if m == 0:
        return single(divide(1.0, other))
    return single(divide(a, other) * (1.0 / m - 1.0) * power(a / m, divide(1.0, m - 1.0)))


def sum_of_squares(points: Sequence[Point], curve: Curve, weighted: bool) -> float:
    """SSQ, equation 4: S = sum of W (U - fitted U)^2, where W is 1, or 1 / fitted U^2 if weighted.

    Where a + b f is negative, the fitted CPUE is the negative of the power of its size.
    """
    a, b, m = curve
    exponent = divide(1.0, m - 1.0)
    total = 0.0
    for cpue, effort in points:
        base = single(a + b * effort)
        size = single(power(abs(base), exponent))
        fitted = -size if base < 0 else size
        residual = divide(cpue, fitted) - 1.0 if weighted else cpue - fitted
        total = single(total + residual * residual)
    return total
