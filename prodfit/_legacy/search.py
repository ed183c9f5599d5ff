"""From the data to A, B and M: AVEFXE, INEST, SSQ and the main program's search over m.

Each expression is evaluated in double precision and rounded once, by `single`, where the Fortran
stores it in a REAL.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fishcore.fortran.arithmetic import divide, exp, integer, log, power, single
from fishcore.routines.pattern_search import pattern_search
from prodfit._legacy.reader import DataSet, Year

FOX_M = single(1.001)
# Far more sums of squares than any sound search needs, in years visited.
_WORK_LIMIT = 20_000_000


class Point(NamedTuple):
    cpue: float
    effort: float


class Curve(NamedTuple):
    a: float
    b: float
    m: float


class Round(NamedTuple):
    """One call of MIN at a fixed m."""

    m: float
    start: Sequence[float]  # Umax and Ymax, as are the next three
    lower: Sequence[float]
    upper: Sequence[float]
    found: Sequence[float]
    ssq: float


class Search(NamedTuple):
    rounds: list[Round]
    curve: Curve
    digits: int
    previous_m: float  # XMO, which the next data set inherits
    abandoned: bool


def yearly_cpue(years: Sequence[Year]) -> list[float]:
    return [single(year.catch / year.effort) if year.effort > 0 else 0.0 for year in years]


def average_effort(years: Sequence[Year]) -> list[Point]:
    """AVEFXE: CPUE and weighted mean effort, without the years that lack either.

    The original hangs if the last year is one of those; here it is dropped like any other.
    """
    points = []
    for index, (year, cpue) in enumerate(zip(years, yearly_cpue(years))):
        span = integer(year.year_classes)
        if span <= index + 1:
            total = weights = 0.0
            for back in range(span):
                weights = single(weights + (span - back))
                total = single(total + years[index - back].effort * (span - back))
            effort = single(divide(total, weights))
            if not effort <= 0 and cpue > 0:
                points.append(Point(cpue, effort))
    return points


def starting_curve(points: Sequence[Point], m: float) -> Curve:
    """INEST: a straight line through 1/U, ln U or U.

    Rounding the slope's numerator and denominator is not in the listing, but the published digits
    need it. An m between 0 and 1 wrongly keeps the logarithmic line, as in the original.
    """
    if m == 0:
        heights = [single(divide(1.0, point.cpue)) for point in points]
    elif 0 < m <= 1:
        heights = [single(log(point.cpue)) for point in points]
    else:
        m, heights = 2.0, [point.cpue for point in points]
    count = len(points)
    sum_x = sum_xx = sum_y = sum_xy = 0.0
    for (_, x), y in zip(points, heights):
        sum_x = single(sum_x + x)
        sum_xx = single(sum_xx + x * x)
        sum_y = single(sum_y + y)
        sum_xy = single(sum_xy + x * y)
    b = single(divide(single(sum_xy - sum_x * sum_y / count), single(sum_xx - sum_x * sum_x / count)))
    a = single(sum_y / count - b * sum_x / count)
    if m == 1:
        m = FOX_M
        a = single(power(exp(a), m - 1.0))
        b = single(-(a * b * (1.0 / m - 1.0)))
    return Curve(a, b, m)


def is_compatible(curve: Curve) -> bool:
    """The sign test on the starting values, which has .99 where 1 is meant."""
    return not curve.a <= 0 and curve.b * (curve.m - single(0.99)) < 0


def _yield_over(a: float, divisor: float, m: float) -> float:
    """Ymax given B, or B given Ymax: the relation is the same both ways."""
    if m == 0:
        return single(divide(1.0, divisor))
    return single(divide(a, divisor) * (1.0 / m - 1.0) * power(a / m, divide(1.0, m - 1.0)))


def _curve(umax: float, ymax: float, m: float) -> Curve:
    a = single(power(umax, m - 1.0))
    return Curve(a, _yield_over(a, ymax, m), m)


def sum_of_squares(points: Sequence[Point], curve: Curve, weighted: bool) -> float:
    """SSQ. A negative base gives a negative CPUE."""
    a, b, m = curve
    exponent = divide(1.0, m - 1.0)
    total = 0.0
    for cpue, effort in points:
        base = single(a + b * effort)
        fitted = -single(power(-base, exponent)) if base < 0 else single(power(abs(base), exponent))
        residual = divide(cpue, fitted) - 1.0 if weighted else cpue - fitted
        total = single(total + residual * residual)
    return total


class _OutOfWork(Exception):
    pass


class _Searcher:
    def __init__(self, data: DataSet, points: Sequence[Point]) -> None:
        self._data = data
        self._points = points
        self._sums_left = max(_WORK_LIMIT // max(len(points), 30), 20_000)
        self.rounds: list[Round] = []

    def at(self, m: float, start: Sequence[float], digits: int) -> Round:
        def objective(x: Sequence[float]) -> float:
            self._sums_left -= 1
            if self._sums_left < 0:
                raise _OutOfWork
            return sum_of_squares(self._points, _curve(x[0], x[1], m), self._data.weighted > 0)

        steps = [single(power(10.0, float(integer(single(log(x) / math.log(10.0) - 1.0))))) for x in start]
        lower = [single(x * (1.0 - self._data.limits)) for x in start]
        upper = [single(x * (1.0 + self._data.limits)) for x in start]
        try:
            found, ssq = pattern_search(objective, start, steps, lower, upper, digits)
        except _OutOfWork:
            found = list(start)
            ssq = sum_of_squares(self._points, _curve(start[0], start[1], m), self._data.weighted > 0)
        self.rounds.append(Round(m, start, lower, upper, found, ssq))
        return self.rounds[-1]

    @property
    def exhausted(self) -> bool:
        return self._sums_left < 0


def _next_m(m: float, step: float) -> float:
    m = single(m + step)
    if single(0.999) <= m < FOX_M:  # step over the pole at 1
        m = single(m + step)
    return 0.0 if m < 0 else m


def search(data: DataSet, points: Sequence[Point], start: Curve, ssq: float, previous_m: float) -> Search:
    """Search Umax and Ymax at the starting m and, unless m is fixed, at steps of m either side.

    Each second failure to improve makes the step in m a tenth as long and adds a digit to the
    search. Kept on purpose: if the first round does not beat the given sum of squares, m falls
    back to `previous_m`, which was never set for this data set.
    """
    searcher = _Searcher(data, points)
    m = start.m
    best = [single(power(start.a, divide(1.0, m - 1.0))), _yield_over(start.a, start.b, m)]
    fixed = data.m_fixed >= 1
    digits, decimals = (data.digits, data.m_decimals) if fixed else (2, 1)
    direction = 1.0
    last_round = fixed
    while True:
        result = searcher.at(m, best, digits)
        if last_round or searcher.exhausted:
            curve = _curve(result.found[0], result.found[1], m)
            return Search(searcher.rounds, curve, digits, previous_m, searcher.exhausted)
        if result.ssq < ssq:
            best, ssq, previous_m = list(result.found), result.ssq, m
        else:
            direction = -direction
            if direction > 0:
                decimals += 1
                digits = data.digits if decimals == data.m_decimals else digits + 1
            m = previous_m
            if decimals > data.m_decimals:
                if digits <= data.digits:
                    digits, decimals = data.digits, data.m_decimals
                else:
                    digits, last_round = digits - 1, True
                continue
        m = _next_m(m, direction * power(single(0.1), float(decimals)) * (1.0 - data.m_fixed))
