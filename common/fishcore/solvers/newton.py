"""The maximiser behind the exact fits: damped Newton steps on a few parameters, in plain Python."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from fishcore.solvers.jets import Jet, Real, unpack, value_of, variables

Matrix = list[list[float]]
Objective = Callable[[Sequence[Real]], Real]

_MAX_STEPS = 150  # a climb to a true maximum takes far fewer
# Parameters are scaled to be of order one, so less curvature than this is a ridge or an asymptote.
LEAST_CURVATURE = 1e-7
# Convergence is quadratic, so after a relative step this small the error is down to rounding.
STEP_TOLERANCE = 1e-7
# Rounding moves an objective by about this share of its size, so a smaller fall is no fall.
RELATIVE_NOISE = 1e-13
# Near a maximum the steps shrink quadratically; along an asymptote only the gains do. So a step that
# gains less than this many times the noise is a stall, and a few stalls end the climb.
STALL_GAIN = 100.0
MAX_STALLS = 3
# A step that goes downhill is divided by this and tried again.
BACKTRACK = 3.0
_MAX_BACKTRACKS = 40  # 3^-40 of a step moves no parameter

# The shift that makes the information positive definite starts at the size of its rounding errors,
# and grows until it is far beyond any entry.
_FIRST_RELATIVE_SHIFT, _LEAST_SHIFT = 1e-12, 1e-14
_SHIFT_GROWTH, _MAX_SHIFTS = 3.0, 60

# Two climbs whose heights differ by less than these, absolute plus relative, have tied.
_TIE, _RELATIVE_TIE = 1e-9, 1e-12


class Maximum(NamedTuple):
    """Where a climb ended, and the objective there."""

    point: list[float]
    value: float
    finite: bool  # False if the objective was still rising towards a boundary


def cholesky(matrix: Matrix, shift: float = 0.0) -> Matrix | None:
    """The lower factor L with L L' = matrix + shift I, or None if that is not positive definite.

    `matrix` is (n, n). Row i of the factor holds only its i + 1 entries up to the diagonal.
    """
    factor: Matrix = []
    for index, row in enumerate(matrix):
        new: list[float] = []
        for column, above in enumerate(factor):
            new.append((row[column] - sum(map(operator.mul, new, above))) / above[column])
        square = row[index] + shift - sum(map(operator.mul, new, new))
        if not 0.0 < square < math.inf:
            return None
        factor.append([*new, math.sqrt(square)])
    return factor


def forward_solve(factor: Matrix, vector: Sequence[float]) -> list[float]:
    """The x with L x = vector, for a factor L from `cholesky`."""
    solution: list[float] = []
    for row, value in zip(factor, vector):
        solution.append((value - sum(map(operator.mul, row, solution))) / row[-1])
    return solution


def _solve(factor: Matrix, vector: Sequence[float]) -> list[float]:
    """The x with L L' x = vector."""
    solution = forward_solve(factor, vector)
    for index in reversed(range(len(solution))):
        solution[index] /= factor[index][index]
        for earlier in range(index):
            solution[earlier] -= factor[index][earlier] * solution[index]
    return solution


def delta_covariance(factor: Matrix, first: Real, second: Real) -> float:
    """The covariance of two functions of the parameters, given the factor L of the information.

    By the delta method it is g' (L L')^-1 h, where g and h are the gradients of the two jets.
    A plain number is a constant, and has none.
    """
    if not (isinstance(first, Jet) and isinstance(second, Jet)):
        return 0.0
    left, right = forward_solve(factor, first.gradient), forward_solve(factor, second.gradient)
    return float(sum(map(operator.mul, left, right)))


def evaluate(objective: Objective, point: Sequence[Real]) -> Real:
    """The objective, or minus infinity where it is undefined."""
    try:
        result = objective(point)
    except (ArithmeticError, ValueError):
        return -math.inf
    return result if math.isfinite(value_of(result)) else -math.inf


def _uphill_step(information: Matrix, gradient: list[float]) -> list[float] | None:
    """The Newton step (information + shift I)^-1 gradient, shifted only if it must be to go uphill."""
    scale = max(abs(value) for row in information for value in row)
    shift = 0.0
    for _ in range(_MAX_SHIFTS):
        if factor := cholesky(information, shift):
            # The least shift that works leaves the matrix nearly singular, so take twice that.
            return _solve(cholesky(information, 2.0 * shift) or factor, gradient)
        shift = max(_SHIFT_GROWTH * shift, _FIRST_RELATIVE_SHIFT * scale, _LEAST_SHIFT)
    return None


def _backtrack(
    objective: Objective, point: list[float], step: list[float], fraction: float, floor: float
) -> tuple[list[float], float] | None:
    """Shorten `fraction` of the step until the objective reaches `floor`: that point and its value."""
    for _ in range(_MAX_BACKTRACKS):
        trial = [each + fraction * change for each, change in zip(point, step)]
        reached = evaluate(objective, trial)
        if reached >= floor:
            return trial, float(reached)
        fraction /= BACKTRACK
    return None


def maximise(objective: Objective, start: Sequence[float]) -> Maximum:
    """Climb from `start`. The objective takes the parameters as floats or as jets.

    The maximum is finite only if the steps died away where the objective curves down in every direction.
    """
    point = [float(value) for value in start]
    value = -math.inf
    stalls = 0
    for _ in range(_MAX_STEPS):
        jet = evaluate(objective, variables(point))
        if not isinstance(jet, Jet):  # the objective is undefined here
            break
        value = float(jet.value)
        gradient = [float(each) for each in jet.gradient]
        information = unpack([-float(each) for each in jet.hessian], len(point))
        step = _uphill_step(information, gradient)
        if step is None or not all(map(math.isfinite, step)):
            break

        relative_step = max(abs(change) / (1.0 + abs(each)) for change, each in zip(step, point))
        if relative_step < STEP_TOLERANCE:
            if cholesky(information, -LEAST_CURVATURE) is None:  # flat in some direction
                break
            return Maximum([each + change for each, change in zip(point, step)], value, finite=True)

        noise = RELATIVE_NOISE * (1.0 + abs(value))
        expected_gain = sum(map(operator.mul, gradient, step))
        if expected_gain < STALL_GAIN * noise:
            stalls += 1
        if stalls > MAX_STALLS:
            break

        fraction = min(1.0, 1.0 / relative_step)  # no parameter moves by more than 1 + its own size
        accepted = _backtrack(objective, point, step, fraction, floor=value - noise)
        if accepted is None:
            break
        point, value = accepted
    return Maximum(point, value, finite=False)


def _rank(maximum: Maximum) -> float:
    if maximum.finite:
        return maximum.value + (_TIE + _RELATIVE_TIE * abs(maximum.value))
    return maximum.value


def highest(found: Iterable[Maximum]) -> Maximum:
    """The best of several climbs. A finite maximum wins a tie with an asymptote."""
    return max(found, key=_rank)


def best_maximum(objective: Objective, starts: Iterable[Sequence[float]]) -> Maximum:
    """Climb from each start, and keep the highest."""
    return highest(maximise(objective, start) for start in starts)


def best_start(objective: Objective, candidates: Iterable[list[float]]) -> list[float]:
    """The candidate at which the objective is highest, without any climbing."""
    return max(candidates, key=lambda point: float(evaluate(objective, point)))
