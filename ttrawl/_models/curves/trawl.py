"""Trawl selection curves: the retention is r = F(eta), where eta = a + b * length.

To add a curve, add an entry to TRAWL_CURVES. Use the functions of `fishcore.solvers.jets`, which
supply the derivatives. Nothing here needs numpy, because the check of a legacy run uses it too.
A parameter with a new name gets a plain Wald interval and no warning of a large error, unless
`inference.uncertainty` gives its range and `inference.diagnosis` its limit.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from fishcore.solvers.jets import Real, exp, log, log_gompertz, log_logistic, log_normal_cdf, log_softplus

_NORMAL_UPPER_QUARTILE = 0.6744897501960817
FULL_CONTACT_SHAPE = -0.3  # not 0, where the search starts, since it could never leave full contact


class Shape(NamedTuple):
    """A curve's third parameter. It is positive, and is fitted as its logarithm."""

    name: str
    log_starts: tuple[float, ...]  # where the search starts, besides at ln(shape) = 0
    curve_at_zero: str | None = None  # what the curve becomes at each end of the parameter's range
    curve_at_infinity: str | None = None


class TrawlCurve(NamedTuple):
    """A curve as ln r and ln(1 - r), so that neither tail loses digits.

    Each function takes ln(shape) last, which a curve without a shape ignores.
    """

    log_retained: Callable[[Real, Real], Real]  # ln r at eta
    log_escaped: Callable[[Real, Real], Real]  # ln(1 - r) at eta
    quartile: Callable[[float, Real], Real]  # the eta at which r is 1/4, 1/2 or 3/4
    shape: Shape | None = None
    # A newer curve is not ranked unless it is asked for, so that old scripts keep their best fit.
    by_default: bool = True

    @property
    def parameter_count(self) -> int:
        """L50, the selection range, and any shape."""
        return 3 if self.shape else 2


def _richards_quartile(r: float, log_delta: Real) -> Real:
    """eta = ln(r^delta) - ln(1 - r^delta)."""
    return exp(log_delta) * math.log(r) - log_gompertz(log_delta + math.log(-math.log(r)))


def _miss_odds(shape: Real) -> Real:
    """(1 - C) / C. As a square, it makes full contact an ordinary maximum, and no asymptote."""
    root = shape - FULL_CONTACT_SHAPE
    return root * root


def contact_share(shape: Real) -> Real:
    """C, the share of fish that meet a grid or a panel."""
    return 1.0 / (1.0 + _miss_odds(shape))


TRAWL_CURVES = {
    # r = 1 / (1 + exp(-eta))
    "logit": TrawlCurve(
        log_retained=lambda eta, _: log_logistic(eta),
        log_escaped=lambda eta, _: log_logistic(-eta),
        quartile=lambda r, _: math.log(r / (1.0 - r)),
    ),
    # r = Phi(eta), the normal distribution function
    "probit": TrawlCurve(
        log_retained=lambda eta, _: log_normal_cdf(eta),
        log_escaped=lambda eta, _: log_normal_cdf(-eta),
        quartile=lambda r, _: {0.25: -_NORMAL_UPPER_QUARTILE, 0.5: 0.0, 0.75: _NORMAL_UPPER_QUARTILE}[r],
    ),
    # r = exp(-exp(-eta))
    "loglog": TrawlCurve(
        log_retained=lambda eta, _: -exp(-eta),
        log_escaped=lambda eta, _: log_gompertz(-eta),
        quartile=lambda r, _: -math.log(-math.log(r)),
    ),
    # r = 1 - exp(-exp(eta))
    "cloglog": TrawlCurve(
        log_retained=lambda eta, _: log_gompertz(eta),
        log_escaped=lambda eta, _: -exp(eta),
        quartile=lambda r, _: math.log(-math.log(1.0 - r)),
    ),
    # r = (1 + exp(-eta))^(-1 / delta)
    "richards": TrawlCurve(
        log_retained=lambda eta, log_delta: log_logistic(eta) * exp(-log_delta),
        log_escaped=lambda eta, log_delta: log_gompertz(log_softplus(-eta) - log_delta),
        quartile=_richards_quartile,
        shape=Shape(
            name="delta",
            log_starts=(-2.0, 2.0, 4.5),
            curve_at_zero="the loglog curve",
            curve_at_infinity="an exponential curve capped at 1",
        ),
    ),
    # r = 1 - C + C / (1 + exp(-eta)). Its shape is no logarithm, and its quartiles are the logistic part's.
    "contact": TrawlCurve(
        log_retained=lambda eta, shape: log(
            (_miss_odds(shape) + exp(log_logistic(eta))) * contact_share(shape)
        ),
        log_escaped=lambda eta, shape: log_logistic(-eta) + log(contact_share(shape)),
        quartile=lambda r, _: math.log(r / (1.0 - r)),
        shape=Shape(name="contact", log_starts=(-0.25, 0.5, 1.5)),
        by_default=False,
    ),
}
