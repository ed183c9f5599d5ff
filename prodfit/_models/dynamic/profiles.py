"""Profile-likelihood intervals for MSY, B/Bmsy and F/Fmsy.

The point that minimises cost + w (ln Q - target)^2 is the best of all that share its own value of Q,
so it lies on Q's profile. The target is moved outwards until the cost passes the cut-off, and is then
closed in on by false position. All the limits are followed at once.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.solvers.distributions import student_95
from prodfit._models.dynamic import dynamics
from prodfit._models.dynamic.climbing import Effort, Local, climb
from prodfit._models.dynamic.dynamics import LOG_B, LOG_K, LOG_M, LOG_R
from prodfit._models.dynamic.search import Search

MSY, B_BMSY, F_FMSY = range(3)
LOWER, UPPER = -1, 1

_STIFFNESS = 10.0  # w, as a multiple of the profile's own curvature
_WIDEST_SE = 0.15  # of ln Q: a flatter profile gets the w and the first step of this one
_LONGEST_STRIDE = 1.0  # of ln Q, so that each climb starts near its end
_OVERSHOOT = 1.1  # aim a little past the cut-off, so as to bracket it
_MOST_ROUNDS = 40
_CLOSE_ENOUGH = 1e-4  # of the excess, and of the scale
_EFFORT = Effort(steps=60, least_gain=1e-9)
_ALWAYS_SCARCE = 0.1  # a stock that never passes this B / K says nothing of K


class Limit(NamedTuple):
    """One end of one interval."""

    quantity: int
    side: int


ALL_LIMITS = tuple(Limit(quantity, side) for quantity in range(3) for side in (LOWER, UPPER))


def cut_off(values: int, parameters: int) -> float:
    """The fall in log-likelihood at a 95% limit: N/2 ln(1 + t^2 / (N - p))."""
    df = values - parameters
    return 0.5 * values * math.log1p(student_95(df) ** 2 / df)


def _log_quantities(points: Floats, local: Local) -> tuple[Floats, Floats]:
    """ln Q as (points, 3), and its derivatives. MSY is over the largest catch, and F/Fmsy over the last."""
    given = dynamics.parameters(points)
    log_r, log_k, log_m = points[:, LOG_R], points[:, LOG_K], points[:, LOG_M]
    log_last, log_final = local.log_ends.T
    values = [
        log_r - log_m + log_k + given.log_peak,
        log_final - given.log_peak,
        log_m - log_r - log_k - log_last,
    ]
    slopes = np.zeros((len(points), len(values), points.shape[1]))
    slopes[:, MSY, [LOG_R, LOG_K]] += 1.0
    slopes[:, MSY, LOG_M] += given.log_peak_slope - 1.0
    slopes[:, B_BMSY, LOG_M] -= given.log_peak_slope
    slopes[:, F_FMSY, [LOG_R, LOG_K]] -= 1.0
    slopes[:, F_FMSY, LOG_M] += 1.0
    slopes = slopes @ local.axes
    slopes[:, B_BMSY] += local.end_slopes[:, 1]
    slopes[:, F_FMSY] -= local.end_slopes[:, 0]
    return np.transpose(values), slopes


def covariance(found: Search) -> Floats:
    """Along the axes at the best point, from its information. A fixed parameter has none."""
    free = found.box.lower < found.box.upper
    information = found.likelihood.local(found.point[None], np.zeros(1, np.intp)).information[0]
    curvatures, axes = np.linalg.eigh(information[free][:, free])
    result = np.zeros(information.shape)
    result[np.ix_(free, free)] = axes / np.maximum(curvatures, np.finfo(float).eps) @ axes.T
    return result


class _Probe(NamedTuple):
    """A point of a profile. Its target and ln Q are signed so that they grow outwards."""

    target: float
    log_value: float
    excess: float  # sqrt(2 fall in log-likelihood), less that at the cut-off: nearly linear in the target


@dataclass
class _March:
    """The search for one limit, from one start."""

    limit: Limit
    scale: float  # about the standard error of ln Q
    point: Floats  # the furthest that is known to be inside
    inside: _Probe
    target: float
    outside: _Probe | None = None
    repeats: int = 0  # how many probes running have fallen on one side; negative for inside
    result: float | None = None  # ln Q at the limit, signed; infinite for an open limit

    def take(self, probe: _Probe, point: Floats) -> None:
        """Note a probe, and choose the next target or finish."""
        before = self.inside
        if probe.excess < 0:
            self.inside, self.point, self.repeats = probe, point, min(self.repeats, 0) - 1
        else:
            self.outside, self.repeats = probe, max(self.repeats, 0) + 1
        if self.outside is None:
            is_stalled = probe.log_value - before.log_value < _CLOSE_ENOUGH * self.scale
            if is_stalled and before.target - before.log_value > _LONGEST_STRIDE:
                self.result = probe.log_value  # Q can go no further, as when r is at its limit
            rate = (probe.excess - before.excess) / (probe.target - before.target)
            wanted = -_OVERSHOOT * probe.excess / rate if rate > 0 else math.inf
            longest = min(_LONGEST_STRIDE, 4.0 * (probe.target - before.target) + self.scale)
            self.target += min(max(wanted, 0.05 * self.scale), longest)
            return
        width = self.outside.target - self.inside.target
        if abs(probe.excess) < _CLOSE_ENOUGH or width < _CLOSE_ENOUGH * self.scale:
            self.result = self.best_guess()
        # False position can creep up from one side, so a bisection breaks any such run.
        self.target = self.inside.target + width * (0.5 if self.repeats % 3 == 0 else self._share())

    def _share(self) -> float:
        assert self.outside is not None
        return self.inside.excess / (self.inside.excess - self.outside.excess)

    def best_guess(self) -> float:
        """Interpolated between the two sides. If Q ran on and never passed the cut-off, the limit is open."""
        if self.outside is None:
            return math.inf if self.result is None else self.result
        return self.inside.log_value + self._share() * (self.outside.log_value - self.inside.log_value)


def _is_open(found: Search, limit: Limit, point: Floats) -> bool:
    """Whether a point inside the cut-off is on an edge of the box beyond which Q would run on."""
    at_lower, at_upper = found.at_lower(point), found.at_upper(point)
    if at_lower[LOG_R] and limit in (Limit(MSY, LOWER), Limit(F_FMSY, UPPER)):
        return True
    if at_upper[LOG_K] and limit in (Limit(MSY, UPPER), Limit(B_BMSY, UPPER), Limit(F_FMSY, LOWER)):
        return True
    if at_lower[LOG_B] and limit in (Limit(MSY, UPPER), Limit(B_BMSY, LOWER)):
        return bool(found.likelihood.track(point[None]).log_p.max() < math.log(_ALWAYS_SCARCE))
    return limit == Limit(B_BMSY, LOWER) and bool(found.is_emptied(point[None])[0])


def _excess(found: Search, costs: Floats, fall: float) -> Floats:
    return np.asarray(np.sqrt(2.0 * np.maximum(costs - found.cost, 0.0)) - math.sqrt(2.0 * fall))


def _marches(found: Search, fall: float, limits: Sequence[Limit]) -> list[_March]:
    """One from the optimum, and one from the furthest point seen inside, which may be on another hill."""
    seeds = np.vstack([found.point, found.others[found.other_costs < found.cost + fall]])
    local = found.likelihood.local(seeds, np.arange(len(seeds)))
    (log_values, slopes), excesses = _log_quantities(seeds, local), _excess(found, local.cost, fall)
    errors = np.sqrt(np.abs(np.einsum("qi,ij,qj->q", slopes[0], covariance(found), slopes[0])))
    marches = []
    for limit in limits:
        outwards = limit.side * log_values[:, limit.quantity]
        scale = float(np.clip(errors[limit.quantity], 1e-9, _WIDEST_SE))
        furthest = int(outwards.argmax())
        for seed in {0, furthest if outwards[furthest] > outwards[0] + 0.5 * scale else 0}:
            start = _Probe(outwards[seed], outwards[seed], excesses[seed])
            target = start.target + scale * max(-start.excess, 0.1)
            marches.append(_March(limit, scale, seeds[seed], start, target))
    return marches


def _probe(found: Search, fall: float, marches: list[_March]) -> None:
    """Climb to each march's target, and tell it the result."""
    quantities, sides = np.array([march.limit for march in marches]).T
    targets = np.array([march.target for march in marches])
    weights = _STIFFNESS / np.array([march.scale for march in marches]) ** 2

    def outwards(points: Floats, local: Local, rows: Indices) -> tuple[Floats, Floats]:
        values, slopes = _log_quantities(points, local)
        own = np.arange(len(rows)), quantities[rows]
        return sides[rows] * values[own], sides[rows, None] * slopes[own]

    def penalised(points: Floats, rows: Indices) -> Local:
        local = found.likelihood.local(points, rows)
        value, slope = outwards(points, local, rows)
        gap, pull = value - targets[rows], 2.0 * weights[rows, None] * slope
        return local._replace(
            cost=local.cost + weights[rows] * gap * gap,
            gradient=local.gradient + gap[:, None] * pull,
            information=local.information + pull[:, :, None] * slope[:, None, :],
        )

    starts, everyone = np.array([march.point for march in marches]), np.arange(len(marches))
    points, _ = climb(penalised, starts, found.box, found.likelihood.mend, _EFFORT)
    local = found.likelihood.local(points, everyone)
    probes = map(_Probe, targets, outwards(points, local, everyone)[0], _excess(found, local.cost, fall))
    for march, probe, point in zip(marches, probes, points):
        march.take(probe, point)


def profile_limits(found: Search, fall: float, limits: Sequence[Limit] = ALL_LIMITS) -> dict[Limit, float]:
    """Each limit, in the data's units. It is NaN if the profile never falls by `fall`."""
    marches = _marches(found, fall, limits)
    opened: set[Limit] = set()
    for _ in range(_MOST_ROUNDS):
        opened |= {march.limit for march in marches if _is_open(found, march.limit, march.point)}
        active = [march for march in marches if march.result is None and march.limit not in opened]
        if not active:
            break
        _probe(found, fall, active)
    stock = found.likelihood.stock
    units = (stock.unit, 1.0, stock.catch[-1] / stock.unit)
    results = {}
    for limit in limits:
        furthest = max(march.best_guess() for march in marches if march.limit == limit)
        is_open = limit in opened or math.isinf(furthest)
        unit = units[limit.quantity]
        results[limit] = unit * math.exp(limit.side * furthest) if not is_open else math.nan if unit else 0.0
    return results
