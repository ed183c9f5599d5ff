"""Laplace's approximation to the likelihood of the variation between hauls, and its maximum.

Haul h has the curve Z[h] b + L u[h], where b holds the fixed effects, u[h] is standard normal, and L is
a lower triangular factor of the covariance between hauls. Both u and b are integrated out, b under a
flat prior, which is the counterpart of REML. In terms of L, an SD of 0 and a correlation of 1 or -1
are ordinary points, and no boundary.
"""

import itertools
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.newton import BACKTRACK, LEAST_CURVATURE, RELATIVE_NOISE
from ttrawl._models.mixed.likelihood import Derivatives, HaulRows

_MOST_STEPS = 60
_MOST_BACKTRACKS, _MOST_OUTER_BACKTRACKS = 12, 6  # of a step in the effects, and of one in L
_MODE_TOLERANCE = 1e-9  # the determinant moves with the mode, so differences need the mode to many digits
_LEAST_VARIANCE = 1e-8
_LEAST_GAIN = 1e-7  # in log-likelihood, expected of the next step in L
# These are in units of `_scale`.
_DIFFERENCE, _LONGEST_STEP, _NEGLIGIBLE = 1e-3, 0.7, 2e-3
_FLATTEST, _SADDLE = 1e-3, -1e-2  # curvatures
_LEVEL_SLOPE = 0.01
_LARGEST_MEAN_SQUARE = 1.5  # of u; near a maximum it is under 1
_FREE_ENTRIES = ((0, 0), (1, 0), (1, 1), (2, 2))  # of L; the split varies independently of the curve


class Problem(NamedTuple):
    """What is fitted."""

    rows: HaulRows
    design: Floats  # Z, as hauls x a curve's parameters x fixed effects
    # In sparse hauls the observed information can fall to 0 as an SD grows. The approximation then rises
    # for ever, and only the expected information gives it a maximum.
    uses_expected: bool = False


class Point(NamedTuple):
    """Values of the effects, or a step in them."""

    fixed: Floats  # b
    random: Floats  # u, with a row a haul

    def curves(self, problem: Problem, factor: Floats) -> Floats:
        """A row a haul."""
        return np.asarray(problem.design @ self.fixed + self.random @ factor.T)


class Mode(NamedTuple):
    """The joint mode of the effects, for one L."""

    factor: Floats  # L
    point: Point
    loglik: float  # Laplace's, but for a constant
    information: Floats  # of b, with u integrated out
    by_haul: Derivatives


class _Newton(NamedTuple):
    step: Point
    half_log_determinant: float  # of the joint information
    information: Floats  # of b, with u integrated out


def _newton_step(
    problem: Problem, factor: Floats, point: Point, gradient: Floats, information: Floats
) -> _Newton | None:
    """None if the joint information is not positive definite.

    That matrix is an arrow, with a small block for each haul, so the work is linear in the hauls.
    """
    design = problem.design
    weighted = information @ design
    blocks, borders = np.eye(len(factor)) + factor.T @ information @ factor, factor.T @ weighted
    random_slope = gradient @ factor - point.random
    try:
        roots = np.linalg.cholesky(blocks).diagonal(axis1=1, axis2=2)
        solved = np.linalg.solve(blocks, np.concatenate([borders, random_slope[:, :, None]], axis=2))
        removed = np.tensordot(borders, solved, ([0, 1], [0, 1]))
        of_fixed = np.tensordot(design, weighted, ([0, 1], [0, 1])) - removed[:, :-1]
        half_log_determinant = np.log(roots).sum() + np.log(np.linalg.cholesky(of_fixed).diagonal()).sum()
        fixed = np.asarray(np.linalg.solve(of_fixed, np.tensordot(gradient, design) - removed[:, -1]), float)
    except np.linalg.LinAlgError:
        return None
    step = Point(fixed, solved[:, :, -1] - solved[:, :, :-1] @ fixed)
    return _Newton(step, float(half_log_determinant), of_fixed)


def _mode_at(
    problem: Problem, factor: Floats, point: Point, by_haul: Derivatives, height: float
) -> Mode | None:
    """None if the fixed effects lie on a ridge there, and on no peak."""
    information = by_haul.expected if problem.uses_expected else by_haul.observed
    solved = _newton_step(problem, factor, point, by_haul.gradient, information)
    if solved is None or not np.linalg.eigvalsh(solved.information)[0] > LEAST_CURVATURE:
        return None
    return Mode(factor, point, height - solved.half_log_determinant, solved.information, by_haul)


def find_mode(problem: Problem, factor: Floats, point: Point) -> Mode | None:
    """Climb from `point`. None if the joint likelihood has no peak within reach."""

    def evaluate(at: Point) -> tuple[Derivatives, float]:
        found = problem.rows.derivatives(at.curves(problem, factor))
        return found, float(found.loglik.sum() - 0.5 * (at.random**2).sum())

    by_haul, height = evaluate(point)
    for _ in range(_MOST_STEPS):
        newton = _newton_step(problem, factor, point, by_haul.gradient, by_haul.observed)
        uphill = newton or _newton_step(problem, factor, point, by_haul.gradient, by_haul.expected)
        if uphill is None:
            return None
        step = uphill.step
        size = np.abs(step.curves(problem, factor)).max()
        if max(size, np.abs(step.random).max()) < _MODE_TOLERANCE:
            return _mode_at(problem, factor, point, by_haul, height) if newton else None
        for backtracks in range(_MOST_BACKTRACKS):
            share = 1.0 / max(1.0, size) / BACKTRACK**backtracks
            trial = Point(point.fixed + share * step.fixed, point.random + share * step.random)
            at_trial, reached = evaluate(trial)
            if reached >= height - RELATIVE_NOISE * (1.0 + abs(height)):
                point, by_haul, height = trial, at_trial, reached
                break
        else:
            return None
    return None


def _scale(mode: Mode) -> Floats:
    """A factor like L, of the scatter of single hauls' estimates: their variation, and their errors."""
    information = mode.by_haul.expected.diagonal(axis1=1, axis2=2).mean(axis=0)
    errors = np.diag(np.clip(1.0 / information, _LEAST_VARIANCE, 1.0))
    return np.asarray(np.linalg.cholesky(mode.factor @ mode.factor.T + errors), float)


def _moved(problem: Problem, mode: Mode, step: Floats) -> Mode | None:
    """The mode after a step in L's free entries. In units of the scale, each has a similar curvature."""
    change = np.zeros(mode.factor.shape)
    for entry, size in zip(_FREE_ENTRIES, step):
        change[entry] = size
    return find_mode(problem, mode.factor + _scale(mode) @ change, mode.point)


def _differences(problem: Problem, mode: Mode) -> tuple[Floats, Floats]:
    """The gradient and the information of the approximation, in L's free entries. NaN beside a cliff."""

    def gain(step: Floats) -> float:
        moved = _moved(problem, mode, _DIFFERENCE * step)
        return moved.loglik - mode.loglik if moved else np.nan

    axes = np.eye(len(mode.factor) + 1)
    up, down = np.array([[gain(sign * axis) for axis in axes] for sign in (1, -1)])
    hessian = np.diag(up + down)
    for i, j in itertools.combinations(range(len(axes)), 2):
        hessian[i, j] = hessian[j, i] = gain(axes[i] + axes[j]) - up[i] - up[j]
    return (up - down) / (2.0 * _DIFFERENCE), -hessian / _DIFFERENCE**2


def _uphill_step(gradient: Floats, information: Floats) -> Floats:
    """Newton's step near a maximum. An SD of 0 has no slope, so a saddle there is left by a full stride."""
    curvatures, axes = np.linalg.eigh(information)
    slopes = gradient @ axes
    along = slopes / np.maximum(curvatures, _FLATTEST)
    step = axes @ np.where(curvatures < _SADDLE, np.copysign(_LONGEST_STEP, slopes), along.clip(-1.0, 1.0))
    return np.asarray(step / max(1.0, np.abs(step).max() / _LONGEST_STEP))


def _settled(problem: Problem, mode: Mode) -> Mode:
    """With the entries of L that have all but reached 0 put exactly there."""
    factor = np.where(np.abs(mode.factor) < _NEGLIGIBLE * _scale(mode).diagonal()[:, None], 0.0, mode.factor)
    return find_mode(problem, factor, mode.point) or mode


@np.errstate(all="ignore")  # a trial step may overflow, and is then refused
def _stalled(problem: Problem, mode: Mode) -> Mode | None:
    """As a last resort, take the point where the climb stopped, if the hauls vary no more than it allows."""
    is_plausible = (mode.point.random**2).mean(axis=0).max() < _LARGEST_MEAN_SQUARE
    return _settled(problem, mode) if problem.uses_expected and is_plausible else None


def maximise(problem: Problem, fixed: Floats, sd: float) -> Mode | None:
    """Climb from these fixed effects, with this SD for every parameter. None if no maximum is found."""
    hauls, size, _ = problem.design.shape
    mode = find_mode(problem, sd * np.eye(size), Point(fixed, np.zeros((hauls, size))))
    for _ in range(_MOST_STEPS):
        if mode is None:
            return None
        gradient, information = _differences(problem, mode)
        if not np.isfinite(information).all():
            return _stalled(problem, mode)
        step = _uphill_step(gradient, information)
        if gradient @ step - 0.5 * step @ information @ step < _LEAST_GAIN:
            return _settled(problem, _moved(problem, mode, step) or mode)
        height = mode.loglik
        trials = (_moved(problem, mode, step / BACKTRACK**each) for each in range(_MOST_OUTER_BACKTRACKS))
        higher = next((trial for trial in trials if trial and trial.loglik > height), None)
        if higher is None:  # either only rounding is left to gain, or the mode vanishes just ahead
            is_level = np.abs(gradient).max() < _LEVEL_SLOPE
            return _settled(problem, mode) if is_level else _stalled(problem, mode)
        mode = higher
    return None
