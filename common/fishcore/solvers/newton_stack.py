"""Damped Newton steps from many points at once, for bootstraps and for searches from many starts."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.solvers.jets import Jet, Real, unpack, variables
from fishcore.solvers.newton import LEAST_CURVATURE, STEP_TOLERANCE

# Takes the parameters as jets of columns, and the indices of the problems that they belong to.
StackObjective = Callable[[Sequence[Real], Array], Jet]


class Maxima(NamedTuple):
    points: Array
    values: Array
    finite: Array


def as_columns(points: Array) -> list[Array]:
    return list(points.T[:, :, None])


def _newton_steps(jet: Jet, size: int) -> tuple[Array, Array, Array]:
    """Uphill steps, the least curvature, and whether the derivatives were finite."""
    gradient = np.stack(np.broadcast_arrays(jet.value, *jet.gradient)[1:], axis=-1)
    packed = np.broadcast_arrays(jet.value, *jet.hessian)[1:]
    information: Array = -np.array(unpack(packed, size)).T
    usable = np.isfinite(jet.value + gradient.sum(axis=1) + information.sum(axis=(1, 2)))
    information[~usable] = np.eye(size)
    curvatures, axes = np.linalg.eigh(information)
    along = (gradient[:, None, :] @ axes)[:, 0] / np.maximum(np.abs(curvatures), 1e-10)
    return (axes @ along[:, :, None])[:, :, 0], curvatures[:, 0], usable


@np.errstate(all="ignore")
def maximise_stack(objective: StackObjective, starts: Array, max_steps: int = 80) -> Maxima:
    count, size = starts.shape
    found = Maxima(starts.copy(), np.full(count, -np.inf), np.zeros(count, bool))
    active, steps, stalls = np.arange(count), np.zeros(starts.shape), np.zeros(count, int)
    for _ in range(max_steps):
        trial = found.points[active] + steps[active]
        jet = objective(variables(as_columns(trial)), active)
        step, curvature, usable = _newton_steps(jet, size)
        gain = jet.value - found.values[active]
        noise = 1e-13 * (1.0 + np.abs(jet.value))
        better = usable & (gain >= -noise)
        reach = (np.abs(step) / (1.0 + np.abs(trial))).max(axis=1)
        moved = active[better]
        found.points[moved], found.values[moved] = trial[better], jet.value[better]
        steps[active] = np.where(better[:, None], step / np.maximum(reach, 1.0)[:, None], steps[active] / 3.0)
        arrived = better & (reach < STEP_TOLERANCE)
        found.finite[active] = arrived & (curvature > LEAST_CURVATURE)
        stalls[active] += better & (gain < 100.0 * noise)  # as along an asymptote
        active = active[~arrived & (stalls[active] < 4) & np.isfinite(found.values[active])]
        if not active.size:
            break
    return found
