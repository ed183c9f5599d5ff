"""Whether the mixture's mean is that of any blend of the stocks.

With z that mean, D^2 is the least (z - sum p m)' inverse(S) (z - sum p m) over the shares p, and
T^2 = D^2 / (1/n + sum p^2 / n_stock) is Hotelling's statistic.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.errors import listed, quoted
from fishcore.solvers.distributions import f_tail
from hisea._models.baseline import Baseline
from hisea._models.evidence.discriminant import Discriminant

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


class MisfitTest:
    """The test against one baseline. It needs more fish than variables, and gives NaN without them."""

    def __init__(self, evidence: Discriminant) -> None:
        known, self._mixed = evidence.measurements.as_classified()
        self._names = evidence.measurements.variables
        is_whitened = evidence.classifier.needs_whitening
        self._baseline = baseline = (
            evidence.baseline if is_whitened else Baseline(known, evidence.baseline.sizes)
        )
        self._df = len(known) - len(baseline.sizes)
        self._is_possible = len(baseline.used) < self._df or not baseline.collinear
        self._means = np.array([known[stock].mean(axis=0) for stock in baseline.stocks])
        self._sd = np.sqrt(((known - self._means[baseline.origin]) ** 2).sum(axis=0) / self._df)

    def _tail(self, t2: float) -> float:
        axes = len(self._baseline.used)
        return f_tail(t2 * (self._df - axes + 1) / (self._df * axes), axes, self._df - axes + 1)

    @np.errstate(all="ignore")
    def __call__(self, rows: Indices) -> tuple[dict[str, Any], bool]:
        """The JSON's `misfit` for these mixed fish, and whether it calls for a warning."""
        baseline, mean = self._baseline, self._mixed[rows].mean(axis=0)
        offsets = baseline.means - baseline.project(mean[None])[:, 0]
        if not self._is_possible or not np.isfinite(offsets**2).all():
            return {"distance": math.nan, "t2": math.nan, "p_value": math.nan, "shifts": {}}, False
        shares = nearest_blend(offsets)
        gap = shares @ offsets
        distance = float(np.linalg.norm(gap))
        t2 = distance**2 / (1.0 / len(rows) + float((shares**2 / baseline.sizes).sum()))
        shifts = (mean - shares @ self._means) / self._sd
        values = {"distance": distance, "t2": t2, "p_value": self._tail(t2)}
        named = {
            self._names[column]: float(shifts[column])
            for column in np.flatnonzero(np.isfinite(shifts)).tolist()
        }
        # A mixture of the more variable stocks strays further by chance than the pooled SD allows.
        along = gap @ baseline.residuals / max(distance, _ROUNDING)
        spread = max(1.0, float(shares @ [along[stock].var(ddof=1) for stock in baseline.stocks]))
        return values | {"shifts": named}, distance > _MATERIAL_DISTANCE and self._tail(t2 / spread) < _LEVEL


def misfit_warnings(misfits: dict[str, dict[str, Any]], named: bool) -> list[str]:
    """One warning for all the mixtures that lie outside, with the details of the furthest."""
    if not misfits:
        return []
    name, worst = max(misfits.items(), key=lambda each: each[1]["distance"])
    shifts: Sequence[tuple[str, float]] = sorted(worst["shifts"].items(), key=lambda each: -abs(each[1]))
    largest = [
        f"{quoted(variable)} by {shift:+.2g}"
        for variable, shift in shifts
        if abs(shift) >= abs(shifts[0][1]) / 2
    ]
    subject = f"mixture {quoted(name)}" if named else "the mixture"
    others = [quoted(each) for each in misfits if each != name]
    fault = f"{subject} lies outside the baseline, {worst['distance']:.3g} SDs from any blend of the stocks"
    fault += f": it is shifted in {listed(largest, 4)} SDs" + (
        f", and so are {listed(others, 5)}" if others else ""
    )
    return [f"{fault}. Look for a missing stock or a drift in calibration; --ignore drops a variable"]
