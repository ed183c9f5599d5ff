"""The main program's search, labels 991 to 743: MIN finds Umax and Ymax at each m, and m moves in steps."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fishcore.fortran.arithmetic import integer, log, power, single
from fishcore.routines.pattern_search import pattern_search
from prodfit._legacy.averaging import Point
from prodfit._legacy.curve import FOX_M, Curve, Maxima, curve_with, maxima_of, sum_of_squares
from prodfit._legacy.data_set import DataSet

# The search over m starts coarse: two digits of Umax and Ymax, and one decimal of m.
_FIRST_DIGITS = 2
_FIRST_DECIMALS = 1
_TENTH = single(0.1)
# An m from here up to FOX_M is too near the pole at 1.
_JUST_BELOW_ONE = single(0.999)

# The original can search for ever. We allow far more sums of squares than any sound search needs:
# a total of years visited, counting a short series as an ordinary one, with a floor for a long one.
_MOST_YEARS_VISITED = 20_000_000
_ORDINARY_YEARS = 30
_FEWEST_SUMS_ALLOWED = 20_000


class Round(NamedTuple):
    """One call of MIN at a fixed m."""

    m: float
    start: Maxima
    lower: Maxima
    upper: Maxima
    found: Maxima
    ssq: float


class Search(NamedTuple):
    """Every round, and the curve that the last one found."""

    rounds: list[Round]
    curve: Curve
    ssq: float
    digits: int  # KK, as the search leaves it
    best_m: float  # XMO, which the next data set inherits
    abandoned: bool


class _OutOfWork(Exception):
    """The search has used all the sums of squares that it is allowed."""


class _Allowance:
    """Counts down the sums of squares that one data set may still use."""

    def __init__(self, years: int) -> None:
        self.left = max(_MOST_YEARS_VISITED // max(years, _ORDINARY_YEARS), _FEWEST_SUMS_ALLOWED)


def search(data: DataSet, points: Sequence[Point], start: Curve, best_ssq: float, best_m: float) -> Search:
    """Search Umax and Ymax at the starting m and, unless m is fixed, at steps of m to either side.

    m keeps its direction while the sum of squares falls, and turns back when it does not. Each second
    turn makes its step a tenth as long, and adds a digit to the search for Umax and Ymax.

    Kept on purpose: if the first round does not beat `best_ssq`, m falls back to `best_m`, which was
    never set for this data set: it is 0, or an earlier set's.
    """
    allowance = _Allowance(len(points))
    rounds = []
    m, best = start.m, maxima_of(start)
    direction = 1.0  # SIGN
    is_last_round = data.m_fixed >= 1  # LLTT
    if is_last_round:
        digits, decimals = data.digits, data.m_decimals  # KK and NP
    else:
        digits, decimals = _FIRST_DIGITS, _FIRST_DECIMALS

    while True:
        latest = _search_at(m, best, digits, data, points, allowance)
        rounds.append(latest)
        abandoned = allowance.left < 0
        if is_last_round or abandoned:
            return Search(rounds, curve_with(*latest.found, m), latest.ssq, digits, best_m, abandoned)

        if latest.ssq < best_ssq:  # label 742
            best, best_ssq, best_m = latest.found, latest.ssq, m
            m = _step_m(m, direction, decimals, data)
            continue

        direction = -direction  # label 305
        if direction > 0:  # label 306: both sides are worse, so look closer
            decimals += 1
            digits = data.digits if decimals == data.m_decimals else digits + 1
        m = best_m  # label 308
        if decimals <= data.m_decimals:
            m = _step_m(m, direction, decimals, data)
        elif digits <= data.digits:  # label 312: m has all its decimals, but Umax and Ymax lack digits
            digits, decimals = data.digits, data.m_decimals
        else:  # label 313: once more at the best m, to finish there
            digits -= 1
            is_last_round = True


def _search_at(
    m: float, start: Maxima, digits: int, data: DataSet, points: Sequence[Point], allowance: _Allowance
) -> Round:
    """Label 304: set MIN's steps and limits around `start`, and call it."""
    weighted = data.weighted > 0

    def objective(trial: Sequence[float]) -> float:
        allowance.left -= 1
        if allowance.left < 0:
            raise _OutOfWork
        umax, ymax = trial
        return sum_of_squares(points, curve_with(umax, ymax, m), weighted)

    steps = [_first_step(value) for value in start]
    lower = Maxima(*(single(value * (1.0 - data.limits)) for value in start))
    upper = Maxima(*(single(value * (1.0 + data.limits)) for value in start))
    try:
        found, ssq = pattern_search(objective, start, steps, lower, upper, digits)
    except _OutOfWork:
        found, ssq = list(start), sum_of_squares(points, curve_with(*start, m), weighted)
    return Round(m, start, lower, upper, Maxima(*found), ssq)


def _first_step(value: float) -> float:
    """The power of ten that is about a tenth of the value: 1 for a Ymax of 93."""
    exponent = integer(single(log(value) / math.log(10.0) - 1.0))
    return single(power(10.0, float(exponent)))


def _step_m(m: float, direction: float, decimals: int, data: DataSet) -> float:
    """Label 301: move m by one in its last decimal, over the pole at 1 and not below 0."""
    step = direction * power(_TENTH, float(decimals)) * (1.0 - data.m_fixed)
    m = single(m + step)
    if _JUST_BELOW_ONE <= m < FOX_M:
        m = single(m + step)
    return 0.0 if m < 0 else m
