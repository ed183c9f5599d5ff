"""The search that TWOP and THREEP both spell out: Newton-Raphson, undamped."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from fishcore.fortran.arithmetic import divide
from fishcore.routines.mxint import Matrix, invert
from ttrawl._legacy.data import LengthClass
from ttrawl._legacy.dialogue import Settings
from ttrawl._legacy.result import Divergence

_LOG_THREE = 1.0986123  # the listing's literal, which the published digits need
# A search that never settles would take hours to reach a limit such as 999999999. So the steps times
# the classes are capped, with a small file counted as one of 20 classes, but 1000 steps are always allowed.
_MAX_CLASS_VISITS = 2_000_000
_LEAST_CLASSES_COUNTED = 20
_STEPS_ALWAYS_ALLOWED = 1000

# From the classes and the parameters to the first and second derivatives, DL and XJ.
Derivatives = Callable[[Sequence[LengthClass], list[float]], tuple[list[float], Matrix]]


class SearchEnd(NamedTuple):
    """Where the loop stopped, which need not be a maximum."""

    parameters: list[float]
    steps: int
    converged: bool


def starting_curve(settings: Settings) -> tuple[float, float]:
    """The a and b of the curve that passes through the guesses of L25 and L50."""
    b = -divide(_LOG_THREE, settings.l25 - settings.l50)
    return -(b * settings.l50), b


def newton_raphson(
    derivatives: Derivatives, classes: Sequence[LengthClass], start: list[float], settings: Settings
) -> SearchEnd | Divergence:
    """The loop at label 10 of both routines: P = P - XJ^-1 DL, until the relative step EPS is small.

    Kept on purpose: no step control; the limit allows one extra step; the test is on the absolute
    value of the largest signed step; and a NaN counts as convergence.
    """
    affordable = _MAX_CLASS_VISITS // max(len(classes), _LEAST_CLASSES_COUNTED)
    limit = min(settings.max_iterations, max(affordable, _STEPS_ALWAYS_ALLOWED))
    parameters = list(start)
    change, steps = 1.0, 0
    while change > settings.tolerance and steps <= limit:
        score, hessian = derivatives(classes, parameters)
        inverse, determinant, zero_pivot = invert(hessian)
        if determinant == 0.0:
            return Divergence(zero_pivot)
        relative_steps = []
        for index, row in enumerate(inverse):
            step = 0.0
            for weight, slope in zip(row, score):
                parameters[index] -= weight * slope  # term by term, to round as the listing does
                step += weight * slope
            relative_steps.append(divide(step, parameters[index]))
        change = abs(_largest(relative_steps))
        steps += 1
    return SearchEnd(parameters, steps, converged=not change > settings.tolerance)


def _largest(values: list[float]) -> float:
    return math.nan if any(map(math.isnan, values)) else max(values)
