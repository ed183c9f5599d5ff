"""Fits every haul by itself, all at once, for comparison with its fit within the model."""

from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.solvers.jets import Jet, Real, index_pairs
from fishcore.solvers.newton_stack import Maxima, maximise_stack
from ttrawl._models.mixed.likelihood import HaulRows

_MOST_STEPS = 40
_KNIFE_EDGE_LOG_SR, _STILL_RISING_LOG_SR = -3.0, 0.4
_TIE = 1e-7  # in log-likelihood


def _climb(rows: HaulRows, starts: Floats) -> Maxima:
    def objective(theta: Sequence[Real], hauls: Indices) -> Jet:
        found = rows.of_hauls(hauls).derivatives(np.hstack([each.value for each in theta]))
        hessian = [-found.observed[:, row, column] for row, column in index_pairs(len(theta))]
        return Jet(found.loglik, list(found.gradient.T), hessian)

    return maximise_stack(objective, starts, _MOST_STEPS)


def _boundary_starts(rows: HaulRows, curves: Floats) -> list[Floats]:
    """A pair's likelihood may be highest at a knife edge, or at a curve that is still rising."""
    knife_edge, still_rising = curves.copy(), curves.copy()
    knife_edge[:, 0] = rows.length.max()
    np.minimum.at(knife_edge[:, 0], rows.haul[rows.kept > 0], rows.length[rows.kept > 0])
    knife_edge[:, 1] = _KNIFE_EDGE_LOG_SR
    still_rising[:, :2] = rows.length.max(), _STILL_RISING_LOG_SR
    return [knife_edge, still_rising]


@np.errstate(all="ignore")
def own_fits(rows: HaulRows, starts: Floats) -> tuple[Floats, Floats]:
    """Each haul's curve and its standard errors, with a row a haul; NaN where it has no finite maximum."""
    curves, heights, is_finite = _climb(rows, starts)
    for others in _boundary_starts(rows, starts) if rows.is_paired else ():
        again = _climb(rows, others)
        is_higher = again.values > heights + np.where(again.finite, -_TIE, _TIE)
        curves[is_higher], heights[is_higher] = again.points[is_higher], again.values[is_higher]
        is_finite[is_higher] = again.finite[is_higher]
    errors = np.full(curves.shape, np.nan)
    covariances = np.linalg.inv(rows.derivatives(curves).observed[is_finite])
    errors[is_finite] = np.sqrt(covariances.diagonal(axis1=1, axis2=2))
    return np.where(is_finite[:, None], curves, np.nan), errors
