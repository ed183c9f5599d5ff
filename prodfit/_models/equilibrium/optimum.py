"""The search for the least sum of squares, which needs no starting values from the user."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fishcore.solvers.newton import Maximum, best_maximum, best_start, maximise
from prodfit._models.equilibrium.curve import Curve, relative_cpue
from prodfit._models.equilibrium.surface import Surface, surface_of
from prodfit._models.shape import SCHAEFER

# From a CPUE that rises with effort to one that falls steeply.
_DECLINES_TRIED = (-0.3, 0.0, 0.1, 0.25, 0.5, 1.0, 2.0)
# A free m starts from each of these that fits at least as well as its neighbours.
_SHAPES_TRIED = (0.0, 0.5, 1.0, 2.0, 3.5, 6.0, 12.0)
_LEAST_STARTING_SHAPE = 0.05  # off the limit at 0, so that m can move both ways
# Where the curve may reach zero within the data, it is started just either side of the highest efforts.
_HIGHEST_EFFORTS_TRIED = 5
_EITHER_SIDE = (0.97, 1.03)
# A search that crept towards m = 0 without settling can beat the fit at 0 by rounding alone.
_ROUNDING = 1e-12


class Optimum(NamedTuple):
    """Where the search ended."""

    surface: Surface  # with m fixed, if a free m ran to an extreme
    point: list[float]
    ssq: float  # in the surface's units
    finite: bool  # False if the sum of squares was still falling

    @property
    def curve(self) -> Curve:
        """The fitted curve."""
        return self.surface.curve(self.point)


def least_squares(effort: Sequence[float], cpue: Sequence[float], weighted: bool, m: float | None) -> Optimum:
    """The optimum for this m or, if it is None, over every m >= 0. There is one effort and CPUE a year.

    A free m may end at a limit, or where the curve falls sheer at the highest effort. It is then fixed there.
    """
    surface = surface_of(effort, cpue, weighted, m)
    if m is not None:
        return _at_shape(surface, m)
    free = _over_shapes(surface)
    at_zero = _at_shape(surface, 0.0)
    if at_zero.ssq <= free.ssq + (0.0 if free.finite else _ROUNDING):
        return at_zero
    if free.finite:
        return free
    reached = free.curve
    extreme = surface.with_shape(reached.m)
    return _optimum(extreme, maximise(extreme.objective, [reached.log_level, reached.decline]))


def _optimum(surface: Surface, found: Maximum) -> Optimum:
    return Optimum(surface, found.point, -found.value, found.finite)


def _over_shapes(surface: Surface) -> Optimum:
    """Fit a range of fixed shapes, then free m from each dip in their sums of squares."""
    profile = [_at_shape(surface, m) for m in _SHAPES_TRIED]
    sums = [math.inf, *(each.ssq for each in profile), math.inf]
    starts = []
    for fixed, before, after in zip(profile, sums, sums[2:]):
        if fixed.ssq <= before and fixed.ssq <= after:
            curve = fixed.curve
            starts.append([curve.log_level, curve.decline, max(curve.m, _LEAST_STARTING_SHAPE)])
    return _optimum(surface, best_maximum(surface.objective, starts))


def _at_shape(surface: Surface, m: float) -> Optimum:
    surface = surface.with_shape(m)
    if m > SCHAEFER and not surface.weighted:
        # Each year that the curve leaves at or past zero makes a local optimum of its own.
        starts = [_start(surface, decline, m) for decline in _declines_that_empty(surface, m)]
        return _optimum(surface, best_maximum(surface.objective, starts))
    starts = [_start(surface, decline, m) for decline in _DECLINES_TRIED]
    return _optimum(surface, maximise(surface.objective, best_start(surface.objective, starts)))


def _declines_that_empty(surface: Surface, m: float) -> list[float]:
    """A level curve, and those that reach zero near each of the highest efforts: d = 1 / ((m-1) x)."""
    above_the_mean = sorted({effort for effort in surface.efforts if effort > 0.0}, reverse=True)
    declines = [0.0]
    for effort in above_the_mean[:_HIGHEST_EFFORTS_TRIED]:
        declines += [side / ((m - 1.0) * effort) for side in _EITHER_SIDE]
    return declines


def _start(surface: Surface, decline: float, m: float) -> list[float]:
    """The point with this decline and the best level for it; or a level curve, if it has none.

    With g = U / U0 on the curve, the best U0 is sum (U/g)^2 / sum U/g if weighted, or sum U g / sum g^2.
    """
    try:
        relative = [relative_cpue(decline * effort, m) for effort in surface.efforts]
        if surface.weighted:
            ratios = [cpue / g for cpue, g in zip(surface.cpues, relative)]
            level = sum(ratio**2 for ratio in ratios) / sum(ratios)
        else:
            level = sum(cpue * g for cpue, g in zip(surface.cpues, relative)) / sum(g * g for g in relative)
        return [math.log(level), decline]
    except (ArithmeticError, ValueError):
        return [0.0, 0.0]
