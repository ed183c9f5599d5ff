"""The global search: a grid that hugs the least K that survives, then a climb at each r."""

import itertools
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Mask
from prodfit._models.dynamic import dynamics
from prodfit._models.dynamic.choices import R_RANGE, Model
from prodfit._models.dynamic.climbing import Box, Effort, climb
from prodfit._models.dynamic.dynamics import LOG_B, LOG_K, LOG_R, PARAMETERS
from prodfit._models.dynamic.kalman import ProcessError
from prodfit._models.dynamic.likelihood import Likelihood, ObservationError
from prodfit._models.dynamic.stock import Stock
from prodfit._models.shape import ESTIMATED

# Sparse where r is too small to matter, and close where the dynamics begin to overshoot.
_R_NODES = (R_RANGE[0], 0.001, 0.004, *np.geomspace(0.01, 1.0, 17), 1.2, 1.4, 1.6, 1.8, 1.9, R_RANGE[1])
_INITIAL_NODES = (0.01, 0.08, 0.25, 0.5, 0.8, 1.2, 2.2)
_M_NODES = (0.15, 0.5, 1.0, 2.0, 4.0, 9.0)
# ln K above the least that survives. A depleted stock's optimum lies just above it.
_K_MARGINS = np.geomspace(1e-8, 8.0, 30)
_BEST_NODES = 12  # these climb too, beside the best at each r
_SCOUTING = Effort(steps=12, least_gain=1e-3)
_RANKING = Effort(steps=40, least_gain=1e-6)
_FINALISTS = 4  # the best distinct ends, which climb on to full precision
_HOPELESS = 10.0  # in log-likelihood: an end this far behind is creeping along an edge
_DISTINCT = 0.02  # ends nearer than this in every logarithm are one
_FILTER_MARGINS = (0.0, 0.7)  # of ln K: the filter also starts further from collapse
_TWIN_POINTS, _TIE = 5000, 1e-7
_KNIFE_EDGE = 1e7  # the derivative of ln B in ln K
_AT_EDGE = 1e-4  # in logarithms
_EMPTY = 1e-5  # a last B / K below this is as near to none as the search goes


class Search(NamedTuple):
    """The best point found, and the others that were visited."""

    likelihood: Likelihood
    box: Box
    point: Floats
    cost: float  # infinite if no stock in the box survives the catches
    others: Floats  # (points, parameters): local optima, and the best at each r
    other_costs: Floats

    def at_lower(self, points: Floats) -> Mask:
        """Which of r, K, b and m are free, and at the foot of their range."""
        return np.asarray((points < self.box.lower + _AT_EDGE) & (self.box.lower < self.box.upper))[
            ..., :PARAMETERS
        ]

    def at_upper(self, points: Floats) -> Mask:
        """Likewise, at the top."""
        return np.asarray((points > self.box.upper - _AT_EDGE) & (self.box.lower < self.box.upper))[
            ..., :PARAMETERS
        ]

    def is_emptied(self, points: Floats) -> Mask:
        """Whether the last year's catch takes all of the stock that was left."""
        log_p = self.likelihood.track(points).log_p
        return np.asarray(~(log_p[-1] - log_p[-2] > np.log(_EMPTY)))

    def is_interior(self, points: Floats) -> Mask:
        """Whether each point is clear of every edge. An optimum on an edge is no optimum."""
        return np.asarray(
            ~(self.at_lower(points) | self.at_upper(points)).any(axis=1) & ~self.is_emptied(points)
        )

    @property
    def is_on_knife_edge(self) -> bool:
        """Whether the biomass reacts so strongly to K that its path rests on K's last digits."""
        local = self.likelihood.local(self.point[None], np.zeros(1, np.intp))
        return bool(abs(local.axes[0, LOG_K, LOG_K]) < 1.0 / _KNIFE_EDGE)

    @property
    def has_optimum(self) -> bool:
        """Whether the best point is an estimate."""
        return bool(np.isfinite(self.cost) and self.is_interior(self.point[None])[0])


def _grid_starts(likelihood: ObservationError, model: Model) -> tuple[Floats, Floats]:
    """The best node at each r, and the best nodes of all."""
    initials = _INITIAL_NODES if model.initial == ESTIMATED else (model.initial,)
    shapes = _M_NODES if model.m == ESTIMATED else (model.m,)
    nodes = np.log(np.array([*itertools.product(_R_NODES, [1.0], initials, shapes)], float))
    low, high = (np.full(len(nodes), limit[LOG_K]) for limit in model.box)
    last = np.full(len(nodes), len(likelihood.catch))
    least = dynamics.least_log_k(nodes, likelihood.catch, last, np.zeros(len(nodes)), low, high)
    log_ks = np.minimum(least[:, None] + _K_MARGINS, high[:, None])
    tried = np.repeat(nodes, len(_K_MARGINS), axis=0)
    tried[:, LOG_K] = log_ks.ravel()
    costs = np.concatenate([likelihood.costs(block) for block in np.array_split(tried, len(initials))])
    costs = costs.reshape(log_ks.shape)
    nodes[:, LOG_K], node_costs = log_ks[np.arange(len(nodes)), costs.argmin(axis=1)], costs.min(axis=1)
    best_at_r = node_costs.reshape(len(_R_NODES), -1).argmin(axis=1)
    by_r = nodes.reshape(len(_R_NODES), -1, PARAMETERS)[np.arange(len(_R_NODES)), best_at_r]
    return by_r, nodes[np.argsort(node_costs)[:_BEST_NODES]]


def _distinct_best(points: Floats, costs: Floats) -> Floats:
    chosen: list[Floats] = []
    order = np.argsort(costs)
    for point in points[order[costs[order] <= costs.min() + _HOPELESS]]:
        if len(chosen) < _FINALISTS and all(np.abs(point - other).max() > _DISTINCT for other in chosen):
            chosen.append(point)
    return np.array(chosen)


def _lower_twin(found: Search) -> Search:
    """A start far above K crashes to the same second year as one below it.

    Without an index in the first year the two fit equally well, so the plausible one is chosen.
    """
    given = dynamics.parameters(found.point[None])
    is_free = found.box.lower[LOG_B] < found.box.upper[LOG_B]
    if not is_free or found.likelihood.stock.observed[:, 0].any() or given.b[0] <= 1:
        return found
    log_starts = np.linspace(found.box.lower[LOG_B], found.point[LOG_B], _TWIN_POINTS)
    second_year = np.exp(log_starts) * (1.0 + given.r * dynamics.growth(log_starts, given.bend))
    start = found.point.copy()
    start[LOG_B] = log_starts[(second_year >= second_year[-1]).argmax()]
    (point,), (cost,) = climb(found.likelihood.local, start[None], found.box, found.likelihood.mend, Effort())
    return found._replace(point=point, cost=float(cost)) if cost < found.cost + _TIE else found


def _climb_all(likelihood: Likelihood, box: Box, by_r: Floats, more: Floats) -> Search:
    """First with r held, which traces the valley; then freely; and last the best few, to the end."""
    held = Box(np.tile(box.lower, (len(by_r), 1)), np.tile(box.upper, (len(by_r), 1)))
    held.lower[:, LOG_R] = held.upper[:, LOG_R] = by_r[:, LOG_R]
    valley, valley_costs = climb(likelihood.local, by_r, held, likelihood.mend, _SCOUTING)
    ends, end_costs = climb(likelihood.local, np.vstack([valley, more]), box, likelihood.mend, _RANKING)
    finals, final_costs = climb(
        likelihood.local, _distinct_best(ends, end_costs), box, likelihood.mend, Effort()
    )
    best = final_costs.argmin()
    others, other_costs = np.vstack([valley, ends]), np.concatenate([valley_costs, end_costs])
    return _lower_twin(Search(likelihood, box, finals[best], float(final_costs[best]), others, other_costs))


def search(stock: Stock, model: Model) -> Search:
    """The highest point of the likelihood in the box."""
    plain = ObservationError(stock)
    found = _climb_all(plain, model.box, *_grid_starts(plain, model))
    if not model.process_ratio or not np.isfinite(found.cost):
        return found
    process = ProcessError(stock, model.process_ratio)
    valley = np.tile(found.others[: len(_R_NODES)], (len(_FILTER_MARGINS), 1))
    valley[:, LOG_K] += np.repeat(_FILTER_MARGINS, len(_R_NODES))
    by_r, best = (
        process.extended(each, plain.track(each))
        for each in (np.minimum(valley, model.box.upper), found.point[None])
    )
    return _climb_all(process, process.box(model.box), by_r, best)
