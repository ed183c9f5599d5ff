"""Trawl selection curves r = F(eta), as ln r and ln(1 - r) so that neither tail loses digits."""

import math
from collections.abc import Callable
from typing import NamedTuple

from fishcore.solvers.jets import Real, exp, log_gompertz, log_logistic, log_normal_cdf, log_softplus

_PROBIT_QUARTILE = 0.6744897501960817


class Curve(NamedTuple):
    """Each function also takes ln(delta), which only the Richards curve uses."""

    log_retained: Callable[[Real, Real], Real]
    log_escaped: Callable[[Real, Real], Real]
    quantile: Callable[[float, Real], Real]  # the eta at which r is 1/4, 1/2 or 3/4


def _richards_quantile(r: float, log_delta: Real) -> Real:
    return exp(log_delta) * math.log(r) - log_gompertz(log_delta + math.log(-math.log(r)))


TRAWL_CURVES = {
    "logit": Curve(
        lambda eta, _: log_logistic(eta),
        lambda eta, _: log_logistic(-eta),
        lambda r, _: math.log(r / (1.0 - r)),
    ),
    "probit": Curve(
        lambda eta, _: log_normal_cdf(eta),
        lambda eta, _: log_normal_cdf(-eta),
        lambda r, _: (4.0 * r - 2.0) * _PROBIT_QUARTILE,
    ),
    "loglog": Curve(
        lambda eta, _: -exp(-eta),
        lambda eta, _: log_gompertz(-eta),
        lambda r, _: -math.log(-math.log(r)),
    ),
    "cloglog": Curve(
        lambda eta, _: log_gompertz(eta),
        lambda eta, _: -exp(eta),
        lambda r, _: math.log(-math.log(1.0 - r)),
    ),
    "richards": Curve(
        lambda eta, log_delta: log_logistic(eta) * exp(-log_delta),
        lambda eta, log_delta: log_gompertz(log_softplus(-eta) - log_delta),
        _richards_quantile,
    ),
}
