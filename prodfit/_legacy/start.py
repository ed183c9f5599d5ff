"""INEST: the starting values, and the main program's test of them."""

from collections.abc import Sequence

from fishcore.fortran.arithmetic import divide, exp, log, power, single
from prodfit._legacy.averaging import Point
from prodfit._legacy.curve import FOX_M, Curve

# The sum of squares that INEST returns, so that the first round of the search is an improvement.
UNTRIED_SSQ = single(1e38)
_SCHAEFER_M = 2.0
# B changes sign at m = 1, but the original tests against this.
_SIGN_CHANGE_M = single(0.99)


def starting_curve(points: Sequence[Point], m: float) -> Curve:
    """INEST: equation 2 is a straight line in effort for 1/U at m = 0, ln U at m = 1, and U at m = 2.

    Any m above 1 or below 0 becomes 2. Kept on purpose: an m between 0 and 1 takes the line through
    ln U as its a and b, without converting them.
    """
    if m == 0:
        heights = [single(divide(1.0, point.cpue)) for point in points]
    elif 0 < m <= 1:
        heights = [single(log(point.cpue)) for point in points]
    else:
        m = _SCHAEFER_M
        heights = [point.cpue for point in points]
    intercept, slope = _straight_line([point.effort for point in points], heights)
    if m != 1:
        return Curve(intercept, slope, m)
    a = single(power(exp(intercept), FOX_M - 1.0))
    b = single(-(a * slope * (1.0 / FOX_M - 1.0)))
    return Curve(a, b, FOX_M)


def _straight_line(efforts: Sequence[float], heights: Sequence[float]) -> tuple[float, float]:
    """The least-squares intercept and slope: INEST from label 8.

    Rounding the slope's numerator and denominator is not in the listing, but the published digits need it.
    """
    count = len(efforts)
    sum_x = sum_xx = sum_y = sum_xy = 0.0
    for x, y in zip(efforts, heights):
        sum_x = single(sum_x + x)
        sum_xx = single(sum_xx + x * x)
        sum_y = single(sum_y + y)
        sum_xy = single(sum_xy + x * y)
    numerator = single(sum_xy - sum_x * sum_y / count)
    denominator = single(sum_xx - sum_x * sum_x / count)
    slope = single(divide(numerator, denominator))
    return single(sum_y / count - slope * sum_x / count), slope


def is_compatible(curve: Curve) -> bool:
    """Whether CPUE starts above zero and falls with effort: the main program's test at label 990."""
    return not curve.a <= 0 and curve.b * (curve.m - _SIGN_CHANGE_M) < 0
