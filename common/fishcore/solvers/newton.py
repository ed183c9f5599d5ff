"""The maximiser behind the exact fits: damped Newton steps on a few parameters, in plain Python."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from fishcore.solvers.jets import Jet, Real, unpack, value_of, variables

Matrix = list[list[float]]
Objective = Callable[[Sequence[Real]], Real]

_MAX_STEPS = 150
# Parameters are scaled to be of order one, so less curvature than this is a ridge or an asymptote.
LEAST_CURVATURE = 1e-7
STEP_TOLERANCE = 1e-7


class Maximum(NamedTuple):
    point: list[float]
    value: float
    finite: bool  # False if the objective was still rising towards a boundary


def cholesky(matrix: Matrix, shift: float = 0.0) -> Matrix | None:
    """The lower factor of matrix + shift I, or None if that is not positive definite."""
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
    solution: list[float] = []
    for row, value in zip(factor, vector):
        solution.append((value - sum(map(operator.mul, row, solution))) / row[-1])
    return solution


def _solve(factor: Matrix, vector: Sequence[float]) -> list[float]:
    solution = forward_solve(factor, vector)
    for index in reversed(range(len(solution))):
        solution[index] /= factor[index][index]
        for earlier in range(index):
            solution[earlier] -= factor[index][earlier] * solution[index]
    return solution


def delta_covariance(factor: Matrix, first: Real, second: Real) -> float:
    """The covariance of two functions of the parameters, given the factor of the information."""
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


def _ascent(information: Matrix, gradient: list[float]) -> list[float] | None:
    """The Newton step, with the least shift that makes it go uphill."""
    scale = max(abs(value) for row in information for value in row)
    shift = 0.0
    for _ in range(60):
        if factor := cholesky(information, shift):
            return _solve(cholesky(information, 2.0 * shift) or factor, gradient)
        shift = max(3.0 * shift, 1e-12 * scale, 1e-14)
    return None


def maximise(objective: Objective, start: Sequence[float]) -> Maximum:
    """Climb from `start`. The objective must accept floats and jets."""
    point = [float(value) for value in start]
    value = -math.inf
    stalls = 0
    for _ in range(_MAX_STEPS):
        jet = evaluate(objective, variables(point))
        if not isinstance(jet, Jet):
            break
        value = float(jet.value)
        gradient = [float(each) for each in jet.gradient]
        information = unpack([-float(each) for each in jet.hessian], len(point))
        step = _ascent(information, gradient)
        if step is None or not all(map(math.isfinite, step)):
            break
        size = max(abs(change) / (1.0 + abs(each)) for change, each in zip(step, point))
        if size < STEP_TOLERANCE:
            finite = cholesky(information, -LEAST_CURVATURE) is not None
            return Maximum([*map(operator.add, point, step)] if finite else point, value, finite)
        # Near a maximum the steps shrink quadratically; along an asymptote only the gains do.
        noise = 1e-13 * (1.0 + abs(value))
        stalls += sum(map(operator.mul, gradient, step)) < 100.0 * noise
        if stalls > 3:
            break
        fraction = min(1.0, 1.0 / size)
        for _ in range(40):
            trial = [each + fraction * change for each, change in zip(point, step)]
            reached = evaluate(objective, trial)
            if reached >= value - noise:
                point, value = trial, float(reached)
                break
            fraction /= 3.0
        else:
            break
    return Maximum(point, value, False)


def highest(found: Iterable[Maximum]) -> Maximum:
    """A finite maximum wins a tie with an asymptote."""
    return max(found, key=lambda each: each.value + each.finite * (1e-9 + 1e-12 * abs(each.value)))


def best_maximum(objective: Objective, starts: Iterable[Sequence[float]]) -> Maximum:
    return highest(maximise(objective, start) for start in starts)


def best_start(objective: Objective, candidates: Iterable[list[float]]) -> list[float]:
    return max(candidates, key=lambda point: float(evaluate(objective, point)))
