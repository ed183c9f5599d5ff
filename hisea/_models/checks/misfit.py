"""Whether the mixture's mean is that of any blend of the stocks.

With z that mean, D^2 is the least (z - sum p m)' inverse(S) (z - sum p m) over the shares p, and
T^2 = D^2 / (1/n + sum p^2 / n_stock) is Hotelling's statistic.
"""

import functools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats, Indices
from fishcore.errors import listed, quoted
from fishcore.solvers.distributions import f_tail
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.result import Misfit

_LEVEL = 0.001
_MATERIAL_DISTANCE = 0.5  # in pooled SDs; a large sample can prove a shift that is too small to matter
_ROUNDING = 1e-12


def nearest_blend(offsets: Floats) -> Floats:
    """The shares that bring a blend of the rows nearest to 0: Lawson and Hanson's non-negative least squares.

    Minimising |offsets' u|^2 + (sum u - 1)^2 gives a multiple of those shares.
    """
    scale = max(float(np.abs(offsets).max()), _ROUNDING)
    design = np.vstack([offsets.T / scale, np.ones(len(offsets))])
    target = np.append(np.zeros(offsets.shape[1]), 1.0)
    weights, is_free = np.zeros(len(offsets)), np.zeros(len(offsets), bool)
    for _ in range(3 * len(offsets)):
        gains = np.where(is_free, 0.0, design.T @ (target - design @ weights))
        if gains.max() <= _ROUNDING:
            break
        is_free[gains.argmax()] = True
        while True:
            trial = np.zeros(len(offsets))
            trial[is_free] = np.linalg.lstsq(design[:, is_free], target, rcond=None)[0]
            negative = np.flatnonzero(trial < 0)
            if not negative.size:
                break
            reach = weights[negative] / (weights[negative] - trial[negative])
            weights += reach.min() * (trial - weights)
            is_free[negative[reach.argmin()]] = False
        weights = trial
    return np.asarray(weights / weights.sum())


class _MisfitTest:
    """The test against one baseline. It needs more fish than variables, and gives NaN without them."""

    def __init__(self, evidence: Discriminant) -> None:
        known, self._mixed = evidence.measurements.as_classified()
        self._names = evidence.measurements.variables
        self._baseline, stocks = evidence.whitened_baseline(), evidence.baseline
        self._means = np.array([known[stock].mean(axis=0) for stock in stocks.stocks])
        self._sd = np.sqrt(((known - self._means[stocks.origin]) ** 2).sum(axis=0) / stocks.df)

    @np.errstate(all="ignore")
    def __call__(self, rows: Indices) -> tuple[Misfit, bool]:
        baseline, mean = self._baseline, self._mixed[rows].mean(axis=0)
        offsets = baseline.means - baseline.project(mean[None])[:, 0] if baseline else np.full(1, np.nan)
        if not baseline or not np.isfinite(offsets**2).all():
            return Misfit(distance=math.nan, t2=math.nan, p_value=math.nan, shifts={}), False
        shares = nearest_blend(offsets)
        gap = shares @ offsets
        distance = float(np.linalg.norm(gap))
        t2 = distance**2 / (1.0 / len(rows) + float((shares**2 / baseline.sizes).sum()))
        shifts = ((mean - shares @ self._means) / self._sd).tolist()
        named = {name: shift for name, shift in zip(self._names, shifts) if math.isfinite(shift)}
        # A mixture of the more variable stocks strays further by chance than the pooled SD allows.
        along = gap @ baseline.residuals / max(distance, _ROUNDING)
        spread = max(1.0, float(shares @ [along[stock].var(ddof=1) for stock in baseline.stocks]))
        p_value, cautious_p = (_hotelling_tail(each, len(gap), baseline.df) for each in (t2, t2 / spread))
        misfit = Misfit(distance=distance, t2=t2, p_value=p_value, shifts=named)
        return misfit, distance > _MATERIAL_DISTANCE and cautious_p < _LEVEL


def _hotelling_tail(t2: float, axes: int, df: int) -> float:
    return f_tail(t2 * (df - axes + 1) / (df * axes), axes, df - axes + 1)


def measure_misfits(evidence: Discriminant, mixtures: Sequence[Indices]) -> Iterator[tuple[Misfit, bool]]:
    """For the rows of each mixture: its misfit, and whether that calls for a warning."""
    test_for = functools.cache(_MisfitTest)
    for rows in mixtures:
        part = evidence.largest_part(rows)
        yield test_for(part.evidence)(part.rows)


def misfit_warnings(misfits: dict[str, Misfit], named: bool, is_tested: bool) -> list[str]:
    """One warning for all the mixtures that lie outside, with the details of the furthest.

    `is_tested` says that an unsampled stock was looked for, and does not explain them.
    """
    if not misfits:
        return []
    name, worst = max(misfits.items(), key=lambda each: each[1]["distance"])
    shifts = sorted(worst["shifts"].items(), key=lambda each: -abs(each[1]))
    largest = [
        f"{quoted(variable)} by {shift:+.2g}"
        for variable, shift in shifts
        if abs(shift) >= abs(shifts[0][1]) / 2
    ]
    subject = f"mixture {quoted(name)}" if named else "the mixture"
    others = [quoted(each) for each in misfits if each != name]
    also = f", and so are {listed(others, 5)}" if others else ""
    drift = "a drift in calibration, in which case " + option("--ignore", "COLUMN") + " drops a variable"
    if is_tested:
        fault = f"{subject} is shifted in {listed(largest, 4)} SDs from any blend of the stocks{also}"
        return [f"{fault}. An unsampled stock does not clearly explain that, so look for " + drift]
    fault = f"{subject} lies outside the baseline, {worst['distance']:.3g} SDs from any blend of the stocks"
    fault += f": it is shifted in {listed(largest, 4)} SDs{also}"
    return [
        f"{fault}. The cause may be a missing stock, which "
        + remedy("--unsampled")
        + " tests for, or "
        + drift
    ]
