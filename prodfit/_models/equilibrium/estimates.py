"""m and the management quantities, with delta-method standard errors and 95% intervals."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.solvers.distributions import student_95
from fishcore.solvers.jets import Jet, Real, value_of, variables
from fishcore.solvers.newton import cholesky, delta_covariance
from prodfit._models.equilibrium.curve import Management, management
from prodfit._models.equilibrium.optimum import Optimum

_LARGEST_EXPONENT = 700.0  # e to a little more than this overflows a double


class Estimate(NamedTuple):
    """One quantity. Whatever does not exist is NaN."""

    value: float = math.nan
    se: float = math.nan
    lower: float = math.nan
    upper: float = math.nan


class Estimates(NamedTuple):
    """The names and their order are those of the JSON."""

    m: Estimate = Estimate()
    msy: Estimate = Estimate()
    fopt: Estimate = Estimate()
    uopt: Estimate = Estimate()
    umax: Estimate = Estimate()


def estimates_at(optimum: Optimum, df: int) -> Estimates:
    """The estimates at a finite optimum with `df` degrees of freedom.

    The parameters' covariance is (S / df) (J'J)^-1, where S is the sum of squares and J holds the slopes of
    the residuals, with shape (years, parameters). Intervals use Student's t. Those of the management
    quantities, which are positive, are made on the log scale.
    """
    parameters = variables(optimum.point)
    residuals = optimum.surface.residuals(parameters)
    jacobian = np.array([each.gradient for each in residuals if isinstance(each, Jet)])
    factor = cholesky((jacobian.T @ jacobian).tolist())
    t = student_95(df) if df > 0 else math.nan

    def estimate(quantity: Real | None, log_scale: bool) -> Estimate:
        if quantity is None:
            return Estimate()
        value = float(value_of(quantity))
        if not (factor and df > 0 and isinstance(quantity, Jet) and value > 0):
            return Estimate(value)
        se = math.sqrt(optimum.ssq / df * delta_covariance(factor, quantity, quantity))
        if not log_scale:
            return Estimate(value, se, lower=max(value - t * se, 0.0), upper=value + t * se)
        ratio = math.exp(min(t * se / value, _LARGEST_EXPONENT))
        return Estimate(value, se, lower=value / ratio, upper=value * ratio)

    curve = optimum.surface.curve(parameters)
    try:
        implied = management(curve)
    except ArithmeticError:  # too large for a double, so there are none
        implied = Management()
    return Estimates(
        m=estimate(curve.m, log_scale=False),
        msy=estimate(implied.msy, log_scale=True),
        fopt=estimate(implied.fopt, log_scale=True),
        uopt=estimate(implied.uopt, log_scale=True),
        umax=estimate(implied.umax, log_scale=True),
    )
