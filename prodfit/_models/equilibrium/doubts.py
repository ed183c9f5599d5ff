"""What makes a fit's estimates doubtful. Each check gives a warning, or None."""

import math

from fishcore.arrays import Floats
from fishcore.errors import counted
from prodfit._models.equilibrium.estimates import Estimate, Estimates
from prodfit._models.figures import rounded
from prodfit._models.shape import FOX, SCHAEFER

NO_PEAK = "at m = 0 the yield never peaks: MSY is its limit at infinite effort, beyond any effort observed"
# MSY is called unidentified when its 95% limits differ by more than this factor.
_WIDEST_MSY_INTERVAL = 3.0


def no_optimum(m_is_estimated: bool) -> str:
    """The one warning about a fit that has no finite optimum."""
    subject = "m and MSY are" if m_is_estimated else "MSY is"
    return f"{subject} not identified: no one curve fits these data best"


def doubts(estimates: Estimates, df: int, m_is_estimated: bool, effort: Floats, fitted: Floats) -> list[str]:
    """The warnings about a finite optimum. The average `effort` and `fitted` CPUE are (years fitted,)."""
    found: list[str | None] = []
    if df == 0:
        found.append("there are only as many years as parameters, so there are no standard errors")
    elif m_is_estimated:
        found.append(_unidentified_m(estimates.m))
    found += [
        _unidentified_msy(estimates.msy, effort, fitted),
        _msy_without_a_peak(estimates),
        _extrapolated_msy(estimates.fopt.value, effort),
        _catch_without_a_stock(fitted),
    ]
    return [warning for warning in found if warning]


def _unidentified_m(m: Estimate) -> str | None:
    if math.isnan(m.se):
        return f"m is not identified: it ran to an extreme, {m.value:.3g}, a doubt that the intervals omit"
    if m.lower < FOX and m.upper > SCHAEFER:
        span = f"{m.lower:.3g} to {m.upper:.3g}"
        return f"m is not identified: its 95% interval, {span}, takes in both the Fox and the Schaefer model"
    return None


def _unidentified_msy(msy: Estimate, effort: Floats, fitted: Floats) -> str | None:
    if math.isnan(msy.value):
        if fitted[effort.argmax()] < fitted[effort.argmin()]:
            cause = "the fitted CPUE is infinite at zero effort"
        else:
            cause = "CPUE does not fall as effort rises"
        return f"MSY is not identified: {cause}, so the yield curve has no peak"
    if msy.upper > _WIDEST_MSY_INTERVAL * msy.lower:
        return f"MSY is not identified: its 95% interval is {rounded(msy.lower)} to {rounded(msy.upper)}"
    return None


def _msy_without_a_peak(estimates: Estimates) -> str | None:
    return NO_PEAK if estimates.m.value == 0 and not math.isnan(estimates.msy.value) else None


def _extrapolated_msy(fopt: float, effort: Floats) -> str | None:
    if fopt > effort.max():
        side = "beyond"
    elif fopt < effort.min():
        side = "below"
    else:
        return None
    observed = f"the average efforts observed ({rounded(effort.min(), 4)} to {rounded(effort.max(), 4)})"
    return f"the optimum effort, {rounded(fopt, 4)}, lies {side} {observed}, so MSY is an extrapolation"


def _catch_without_a_stock(fitted: Floats) -> str | None:
    years = int((fitted <= 0).sum())
    if not years:
        return None
    return f"the curve fits badly: it predicts no fish at all in {counted(years, 'year')} with a catch"
