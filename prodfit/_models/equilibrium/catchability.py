"""The catchability coefficient q by Fox's integral method, with its sign."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from prodfit._models.equilibrium.curve import Curve
from prodfit._models.series import Series


class Catchability(NamedTuple):
    """The yearly estimates of q, and their summary."""

    yearly: Floats  # (years,): from each year to the next; NaN where there is none
    known: int  # how many there are
    negative: int
    mean: float
    se: float


def catchability(series: Series, curve: Curve | None) -> Catchability:
    """q for each two successive years with a CPUE. There is none without a curve or the yearly efforts."""
    yearly = np.full(len(series.year), np.nan)
    if curve is not None and not series.already_averaged:
        effort, cpue = series.effort.tolist(), series.cpue.tolist()
        has_next_year = (np.diff(series.year) == 1) & np.isfinite(np.diff(series.cpue))
        for row in np.flatnonzero(has_next_year):
            mean_effort = (effort[row] + effort[row + 1]) / 2
            yearly[row] = _over_one_year(curve, mean_effort, before=cpue[row], after=cpue[row + 1])
    known = yearly[np.isfinite(yearly)]
    return Catchability(
        yearly=yearly,
        known=len(known),
        negative=int((known < 0).sum()),
        mean=float(known.mean()) if len(known) else math.nan,
        se=float(known.std(ddof=1)) / math.sqrt(len(known)) if len(known) > 1 else math.nan,
    )


def _over_one_year(curve: Curve, effort: float, before: float, after: float) -> float:
    """The q that takes CPUE from `before` to `after` in a year at this effort f, or NaN.

    The model says dU/dt = q U (F(U) - f), where F(U) is the effort at which U is in equilibrium. So q is
    the integral of 1 / (U (F(U) - f)) between the two CPUEs. With s the decline for a unit of effort,

        q = s ((1-m) ln(before / after) + ln |(F(before) - f) / (F(after) - f)|) / (1 - (m-1) s (f - mean f))
    """
    m, slope = curve.m, curve.decline_per_effort
    mean_effort = curve.scale.mean_effort
    level = curve.scale.mean_cpue * math.exp(curve.log_level)

    def spare_effort(cpue: float) -> float:
        """F(U) - f."""
        log_ratio = math.log(cpue / level)
        rise = log_ratio if m == 1.0 else math.expm1((m - 1.0) * log_ratio) / (m - 1.0)
        return float(mean_effort - rise / slope - effort)

    try:
        change = (1.0 - m) * math.log(before / after)
        change += math.log(abs(spare_effort(before) / spare_effort(after)))
        return float(slope * change / (1.0 - (m - 1.0) * slope * (effort - mean_effort)))
    except (ArithmeticError, ValueError):
        return math.nan
