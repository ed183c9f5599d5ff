"""One group's fit less another's. The groups are resampled apart, and subtracted replicate by replicate."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.distributions import NORMAL_95, student_95
from fishcore.solvers.newton_stack import as_columns
from fishcore.solvers.resampling import finite_interval
from ttrawl._models.catch import COMPARTMENTS
from ttrawl._models.curves.mesh import MODE, SPREAD, K
from ttrawl._models.curves.trawl import L50, SR
from ttrawl._models.fitted_curve import FittedCurve
from ttrawl._models.inference.uncertainty import Estimate, Uncertainty, over_replicates
from ttrawl._models.result import AtLengths, CurveFit

_COMPARED = (L50, SR, K, MODE, SPREAD)  # those that both fits have


class Difference(NamedTuple):
    """A group less the reference group."""

    group: str
    reference: str
    estimates: list[Estimate]
    at: AtLengths | None = None  # for a trawl, retention at the lengths asked for
    spanned: AtLengths | None = None  # and at every length that both groups span


def _welch_df(errors: Sequence[float], dfs: Sequence[int]) -> int:
    variance = sum(error**2 for error in errors)
    return max(1, int(1.0 / sum((error**2 / variance) ** 2 / df for error, df in zip(errors, dfs))))


def _combined(delta: float, errors: Sequence[float], dfs: Sequence[int] = ()) -> Uncertainty:
    """From the errors of two independent estimates; by Student's t if they have df."""
    error = math.sqrt(sum(each**2 for each in errors))
    quantile = student_95(_welch_df(errors, dfs)) if dfs and error > 0 else NORMAL_95
    return Uncertainty(error, delta - quantile * error, delta + quantile * error)


def _subtracted(later: Floats, first: Floats) -> Floats:
    """Each array has the estimate, then the replicates, along its first axis."""
    shared = min(len(later), len(first))
    return later[:shared] - first[:shared]


def _replicated(curve: FittedCurve, estimate: Estimate) -> Floats:
    return np.asarray(curve.model.quantities(as_columns(curve.points))[estimate.parameter].ravel())


def _in_estimate(own: Sequence[Estimate], curves: Sequence[FittedCurve], dfs: Sequence[int]) -> Estimate:
    """Its error allows for hauls if both fits' errors do. Each sequence has the later group first."""
    deltas = _subtracted(*map(_replicated, curves, own))
    delta = float(deltas[0])
    found = Estimate(own[0].parameter, delta, plain=None, fisher_error=None)
    if curves[0].replicates:
        found = found._replace(bootstrap=over_replicates(deltas[1:]))
    if len(dfs) == len(own):
        errors = [each.by_haul.error for each in own if each.by_haul]
        return found._replace(by_haul=_combined(delta, errors, dfs))
    return found._replace(plain=_combined(delta, [each.plain.error for each in own if each.plain]))


def _in_retention(curves: Sequence[FittedCurve], lengths: Sequence[float]) -> AtLengths:
    deltas = _subtracted(*(curve.curves(curve.points, lengths) for curve in curves))
    return AtLengths(list(lengths), deltas[0], finite_interval(deltas[1:]) if curves[0].replicates else None)


@np.errstate(all="ignore")
def difference(
    names: tuple[str, str], later: CurveFit, first: CurveFit, at: Sequence[float] | None
) -> Difference:
    """Both fits must have a maximum."""
    assert later.curve and first.curve
    fits, curves = (later, first), (later.curve, first.curve)
    dfs = [fit.haul_df for fit in fits if fit.haul_df]
    estimates = [
        _in_estimate([fit.estimates[parameter.name] for fit in fits], curves, dfs)
        for parameter in _COMPARED
        if all(fit.estimate(parameter) for fit in fits)
    ]
    if first.design not in COMPARTMENTS:
        return Difference(*names, estimates)
    shortest, longest = max(fit.lengths.min() for fit in fits), min(fit.lengths.max() for fit in fits)
    spanned = sorted({each for fit in fits for each in fit.lengths.tolist() if shortest <= each <= longest})
    asked = _in_retention(curves, at) if at else None
    return Difference(*names, estimates, asked, _in_retention(curves, spanned))
