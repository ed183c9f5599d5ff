"""Damped Newton steps from many points at once, for bootstraps and for searches from many starts.

The method and its thresholds are those of `newton`. Each start is a problem of its own, on the first axis.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Mask
from fishcore.solvers.jets import Jet, Real, unpack, variables
from fishcore.solvers.newton import (
    BACKTRACK,
    LEAST_CURVATURE,
    MAX_STALLS,
    RELATIVE_NOISE,
    STALL_GAIN,
    STEP_TOLERANCE,
)

# Takes the parameters as jets of (problems, 1) columns, and the indices of those problems among the
# starts. Returns a jet whose value is (problems,).
StackObjective = Callable[[Sequence[Real], Indices], Jet]

_FLATTEST = 1e-10  # a step is a slope over a curvature, and must stay finite along a flat direction


class Maxima(NamedTuple):
    """Where each climb ended."""

    points: Floats  # (problems, parameters)
    values: Floats  # (problems,); minus infinity where the objective was undefined at the start
    finite: Mask  # (problems,); False if the objective was still rising towards a boundary


def as_columns(points: Floats) -> list[Floats]:
    """(problems, parameters) as one (problems, 1) column a parameter, to broadcast against a row of data."""
    return list(points.T[:, :, None])


def _uphill_steps(jet: Jet, size: int) -> tuple[Floats, Floats, Mask]:
    """Each problem's step (problems, size), its least curvature, and whether its derivatives are finite.

    Along each principal axis of the information, the step is slope / |curvature|. That is Newton's step
    near a maximum, and still goes uphill elsewhere.
    """
    # A derivative that is the same for every problem may be a single number.
    _, *slopes = np.broadcast_arrays(jet.value, *jet.gradient)
    _, *packed = np.broadcast_arrays(jet.value, *jet.hessian)
    gradient = np.stack(slopes, axis=-1)  # (problems, size)
    information: Floats = -np.array(unpack(packed, size)).T  # (problems, size, size)
    usable = np.isfinite(jet.value + gradient.sum(axis=1) + information.sum(axis=(1, 2)))
    information[~usable] = np.eye(size)  # one NaN would make eigh fail for all
    curvatures, axes = np.linalg.eigh(information)  # in ascending order
    along_axes = (gradient[:, None, :] @ axes)[:, 0] / np.maximum(np.abs(curvatures), _FLATTEST)
    steps = (axes @ along_axes[:, :, None])[:, :, 0]
    return steps, curvatures[:, 0], usable


@np.errstate(all="ignore")
def maximise_stack(objective: StackObjective, starts: Floats, max_steps: int = 80) -> Maxima:
    """Climb from each row of `starts`, which is (problems, parameters).

    A round evaluates the objective once, at a trial point for each problem that is still climbing.
    """
    count, size = starts.shape
    points = starts.copy()
    values = np.full(count, -np.inf)
    finite = np.zeros(count, bool)
    steps = np.zeros(starts.shape)  # so the first trial is the start itself
    stalls = np.zeros(count, int)
    active = np.arange(count)
    for _ in range(max_steps):
        trial = points[active] + steps[active]
        jet = objective(variables(as_columns(trial)), active)
        newton_step, least_curvature, usable = _uphill_steps(jet, size)

        # Move to each trial that is no lower.
        gain = jet.value - values[active]
        noise = RELATIVE_NOISE * (1.0 + np.abs(jet.value))
        accepted = usable & (gain >= -noise)
        moved = active[accepted]
        points[moved] = trial[accepted]
        values[moved] = jet.value[accepted]

        # From there take a new step, of at most 1 + each parameter's size. Elsewhere shorten the last one.
        relative_step = (np.abs(newton_step) / (1.0 + np.abs(trial))).max(axis=1)
        new_step = newton_step / np.maximum(relative_step, 1.0)[:, None]
        steps[active] = np.where(accepted[:, None], new_step, steps[active] / BACKTRACK)

        # Retire the problems that have arrived, have stalled, or never had a defined value.
        arrived = accepted & (relative_step < STEP_TOLERANCE)
        finite[active] = arrived & (least_curvature > LEAST_CURVATURE)
        stalls[active] += accepted & (gain < STALL_GAIN * noise)
        active = active[~arrived & (stalls[active] <= MAX_STALLS) & np.isfinite(values[active])]
        if not active.size:
            break
    return Maxima(points, values, finite)
