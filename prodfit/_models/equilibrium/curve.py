"""The generalised production curve U = (a + b f)^(1/(m-1)), in the form in which it is fitted:

    U = U0 (1 - (m-1) d x)^(1/(m-1))

Here x is effort less its mean, in SDs, and U0 is the CPUE at the mean effort. This form does not depend
on the units, and passes smoothly through the Fox model, U0 exp(-d x), at m = 1.
"""

import math
from typing import NamedTuple

from fishcore.solvers.jets import Jet, Real, exp, log, value_of

# Nearer to 0 than this, the derivatives of ln(1 + z) / z lose digits, so its series is summed instead.
_SERIES_BELOW = 0.01
_SERIES_TERMS = 10  # the next is below 1e-20


class Scale(NamedTuple):
    """The series' own units."""

    mean_effort: float
    effort_sd: float
    mean_cpue: float

    def standard_effort(self, effort: float) -> float:
        """x: how many SDs an effort lies above the mean."""
        return (effort - self.mean_effort) / self.effort_sd


class Curve(NamedTuple):
    """One curve. Its parameters are floats, or jets when derivatives are wanted."""

    log_level: Real  # ln U0, with U0 in units of the mean CPUE
    decline: Real  # d: the relative fall in CPUE for one SD of effort, at the mean effort
    m: Real
    scale: Scale

    @property
    def level(self) -> Real:
        """U0, in the data's units."""
        return self.scale.mean_cpue * exp(self.log_level)

    @property
    def decline_per_effort(self) -> Real:
        """d, for one of the data's units of effort."""
        return self.decline / self.scale.effort_sd

    def cpue(self, effort: float) -> Real:
        """U at this effort, in the data's units. Raises ValueError where the curve is infinite."""
        return self.level * relative_cpue(self.decline * self.scale.standard_effort(effort), self.m)

    def cpue_or_nan(self, effort: float) -> float:
        """U at this effort, or NaN where it is infinite."""
        try:
            return float(self.cpue(effort))
        except (ArithmeticError, ValueError):
            return math.nan


class Management(NamedTuple):
    """The quantities that a curve implies, with None for those that it lacks."""

    umax: Real | None = None  # the CPUE before fishing
    uopt: Real | None = None  # the CPUE at the peak of the yield
    fopt: Real | None = None  # the effort there
    msy: Real | None = None


def management(curve: Curve) -> Management:
    """With s the decline for a unit of effort, and f the mean effort:

        Umax = U(0)    Uopt = Umax m^(1/(1-m))    fopt = (1 + (m-1) s f) / (m s)    MSY = Uopt fopt

    At m = 0 the yield rises towards U0 / s without ever peaking, and that limit is given as MSY.
    """
    m, slope = curve.m, curve.decline_per_effort
    base_at_no_effort = 1.0 + (m - 1.0) * slope * curve.scale.mean_effort
    umax = curve.cpue(0.0) if value_of(base_at_no_effort) > 0.0 else None
    if value_of(slope) <= 0.0:
        return Management(umax)
    if value_of(m) == 0.0:
        return Management(umax, msy=curve.level / slope)
    if umax is None:
        return Management()
    uopt = umax * exp(-_log_ratio(m - 1.0))
    fopt = base_at_no_effort / (m * slope)
    return Management(umax, uopt, fopt, msy=uopt * fopt)


def relative_cpue(fall: Real, m: Real) -> Real:
    """U / U0 = (1 - (m-1) fall)^(1/(m-1)), where `fall` is d x.

    Past the effort that empties the stock it is negative, as in PRODFIT. For an m below 1 it is infinite
    below some effort, and there it raises ValueError.
    """
    z = fall * (1.0 - m)
    if value_of(z) > -1.0:
        return exp(-fall * _log_ratio(z))
    if value_of(m) < 1.0:
        raise ValueError("the curve is infinite here")
    return -exp(log(-1.0 - z) / (m - 1.0))


def _log_ratio(z: Real) -> Real:
    """ln(1 + z) / z, which is 1 at z = 0. Its series is the sum of (-z)^k / (k + 1)."""
    x = value_of(z)
    if abs(x) < _SERIES_BELOW:
        powers = [(-x) ** k for k in range(_SERIES_TERMS)]
        value = math.fsum(power / (k + 1) for k, power in enumerate(powers))
        slope = -math.fsum(power * (k + 1) / (k + 2) for k, power in enumerate(powers))
        curvature = math.fsum(power * (k + 1) * (k + 2) / (k + 3) for k, power in enumerate(powers))
    else:
        value = math.log1p(x) / x
        slope = (1.0 / (1.0 + x) - value) / x
        curvature = (-1.0 / ((1.0 + x) * (1.0 + x)) - 2.0 * slope) / x
    return z.chain(value, slope, curvature) if isinstance(z, Jet) else value
