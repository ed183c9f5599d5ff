"""The fitted curve as the listing tabulates it: at each point, and by CURV over a range of effort."""

from collections.abc import Sequence
from typing import NamedTuple

from fishcore.fortran.arithmetic import divide, integer, power, single
from prodfit._legacy.averaging import Point
from prodfit._legacy.curve import Curve

# CURV lists up to three times the effort that it is given, in steps of a tenth of that effort.
_RANGE = 3
_STEPS_PER_EFFORT = 10


class Prediction(NamedTuple):
    """A point's fitted CPUE, and the error term whose square is in equation 4."""

    cpue: float
    error: float


class Equilibrium(NamedTuple):
    """The catch and CPUE that one effort would sustain."""

    effort: float
    catch: float
    cpue: float


def predictions(points: Sequence[Point], curve: Curve, weighted: bool) -> list[Prediction]:
    """The main program's loop to label 42. As in SSQ, a negative a + b f gives a negative CPUE."""
    rows = []
    for cpue, effort in points:
        base = single(curve.a + curve.b * effort)
        sign = -1.0 if base <= 0 else 1.0
        fitted = single(sign * power(abs(base), divide(1.0, curve.m - 1.0)))
        error = divide(cpue, fitted) - 1.0 if weighted else cpue - fitted
        rows.append(Prediction(fitted, single(error)))
    return rows


def whole_step(effort: float) -> int:
    """CURV's IP. It is 0, and the original crashes, for an effort below 10."""
    return integer(effort / _STEPS_PER_EFFORT)


def equilibrium_curve(curve: Curve, effort: float) -> list[Equilibrium]:
    """CURV: equation 2 at whole efforts from 1 to three times `effort`.

    Kept on purpose: past the effort that empties the stock, the rows are negative or NaN. Where the
    original would crash, the step is a real tenth of the effort, and those rows are 0.
    """
    step = whole_step(effort)
    efforts: Sequence[float]
    if step:
        last = integer(effort * _RANGE)
        efforts = range(1, last + 1 if step > 0 else last - 1, step)
    else:
        efforts = [effort * k / _STEPS_PER_EFFORT for k in range(1, _RANGE * _STEPS_PER_EFFORT + 1)]
    rows = []
    for each in efforts:
        base = curve.a + curve.b * each
        cpue = 0.0 if base <= 0 and not step else single(power(base, divide(1.0, curve.m - 1.0)))
        rows.append(Equilibrium(effort=each, catch=single(cpue * each), cpue=cpue))
    return rows
