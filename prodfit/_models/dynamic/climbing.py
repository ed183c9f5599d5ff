"""Damped Gauss-Newton steps inside a box, from many starts at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices

_LONGEST_STEP = 2.0  # in logarithms: a factor of about seven
_FIRST_DAMPING, _LEAST_DAMPING, _HOPELESS_DAMPING = 1.0, 1e-10, 1e14
_ROUNDING = 1e-15  # of the information's size: less damping than this could leave it singular
# How much of the gain that the quadratic model promised must come true, for a step to count as good or poor.
_GOOD_SHARE, _POOR_SHARE = 0.6, 0.2
_DAMPING_FACTOR = 5.0
_WORTH_MENDING = 1e-7  # mending is dear, and pays only while this much is still to gain


class Local(NamedTuple):
    """What is known at each point. The first axis runs over the points."""

    cost: Floats  # minus the log-likelihood; NaN where the stock does not survive
    gradient: Floats  # (points, parameters)
    information: Floats  # (points, parameters, parameters): the Gauss-Newton Hessian
    log_ends: Floats  # (points, 2): ln P at the start of the last year, and after it
    end_slopes: Floats  # (points, 2, parameters)
    # The derivatives above are along these directions, which follow the valley where it is very narrow.
    axes: Floats  # (points, parameters, directions)
    # A step is mended so that ln P in one year, the pivot, comes out as the step predicted.
    pivot: Indices  # (points,); 0 where mending would not pay
    log_pivot: Floats  # (points,)
    pivot_slopes: Floats  # (points, directions)

    def rows(self, chosen: Indices) -> "Local":
        """At these points only."""
        return Local._make(each[chosen] for each in self)


class Box(NamedTuple):
    """The range of each parameter, for all the starts or for each. Equal limits fix it."""

    lower: Floats
    upper: Floats


# Takes points, and their indices among the starts.
Objective = Callable[[Floats, Indices], Local]
# Takes refused points, their pivots, the ln P that was expected there, and how far each step went.
Mender = Callable[[Floats, Indices, Floats, Floats], Floats]


class Effort(NamedTuple):
    """When a climb stops: after so many steps, or once a step can gain no more than this."""

    steps: int = 300
    least_gain: float = 1e-12


def _step(here: Local, points: Floats, box: Box, damping: Floats) -> Floats:
    """(information + damping I)^-1 times the slope, over the parameters that the box does not hold back."""
    held = ((points <= box.lower) & (here.gradient >= 0)) | ((points >= box.upper) & (here.gradient <= 0))
    free = ~held
    information = here.information * (free[:, :, None] & free[:, None, :])
    ridge = damping + _ROUNDING * np.trace(information, axis1=1, axis2=2)
    damped = information + ridge[:, None, None] * np.eye(points.shape[1])
    step = np.linalg.solve(damped, (-here.gradient * free)[:, :, None])[:, :, 0]
    step /= np.maximum(np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP, 1.0)
    return np.asarray(np.clip(points + step, box.lower, box.upper) - points)


def _costs(local: Local) -> Floats:
    """Infinite wherever anything is undefined, so that such a point is refused."""
    is_usable = np.isfinite(local.cost + local.gradient.sum(axis=1) + local.information.sum(axis=(1, 2)))
    return np.asarray(np.where(is_usable, local.cost, np.inf))


def _store(into: Local, rows: Indices, values: Local) -> None:
    for whole, part in zip(into, values):
        whole[rows] = part


def climb(
    objective: Objective, starts: Floats, box: Box, mend: Mender | None, effort: Effort
) -> tuple[Floats, Floats]:
    """Lower the cost from each row of `starts`. Returns the points reached, and their costs.

    A depleted stock's optimum lies in a narrow, curved valley, which a straight step soon leaves.
    `mend` puts such a step back into the valley.
    """
    points = starts.copy()
    lower, upper = (np.broadcast_to(limit, points.shape) for limit in box)
    known = objective(points, np.arange(len(points)))
    costs = _costs(known)
    damping = np.full(len(points), _FIRST_DAMPING)
    active = np.flatnonzero(np.isfinite(costs))
    for _ in range(effort.steps):
        if not active.size:
            break
        here = known.rows(active)
        step = _step(here, points[active], Box(lower[active], upper[active]), damping[active])
        curvature = np.einsum("ni,nij,nj->n", step, here.information, step)
        promised = -(here.gradient * step).sum(axis=1) - 0.5 * curvature
        move = (here.axes @ step[:, :, None])[:, :, 0]
        trial = np.clip(points[active] + move, lower[active], upper[active])
        there = objective(trial, active)
        gain = costs[active] - _costs(there)

        astray = np.flatnonzero(
            (here.pivot > 0) & ~(gain > _GOOD_SHARE * promised) & (promised > _WORTH_MENDING)
        )
        if mend and astray.size:
            expected = here.log_pivot[astray] + (here.pivot_slopes[astray] * step[astray]).sum(axis=1)
            rows = active[astray]
            mended = mend(trial[astray], here.pivot[astray], expected, move[astray])
            mended = np.clip(mended, lower[rows], upper[rows])
            again = objective(mended, rows)
            second_gain = costs[rows] - _costs(again)
            better = np.flatnonzero(second_gain > gain[astray])
            trial[astray[better]], gain[astray[better]] = mended[better], second_gain[better]
            _store(there, astray[better], again.rows(better))

        moved = np.flatnonzero(gain > 0)
        points[active[moved]], costs[active[moved]] = trial[moved], there.cost[moved]
        _store(known, active[moved], there.rows(moved))

        is_good = (gain > 0) & (gain > _GOOD_SHARE * promised)
        is_poor = ~((gain > 0) & (gain > _POOR_SHARE * promised))
        # A small promise proves nothing while it is the damping that keeps the step short.
        is_undamped = damping[active] * (step * step).sum(axis=1) <= curvature
        is_done = (np.abs(promised) < effort.least_gain) & (is_undamped | is_poor)
        factor = np.where(is_good, 1.0 / _DAMPING_FACTOR, np.where(is_poor, _DAMPING_FACTOR, 1.0))
        damping[active] = np.maximum(damping[active] * factor, _LEAST_DAMPING)
        active = active[~is_done & (damping[active] < _HOPELESS_DAMPING)]
    return points, costs
