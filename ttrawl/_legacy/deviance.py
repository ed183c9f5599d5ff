"""The log-likelihoods and residuals, which TWOP and THREEP work out alike in their loops 15."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fishcore.fortran.arithmetic import log, sqrt
from ttrawl._legacy.data import LengthClass


class Deviance(NamedTuple):
    """FL, RL and DLL."""

    full_loglik: float
    loglik: float
    residuals: list[float]


def deviance(classes: Sequence[LengthClass], shares: list[float]) -> Deviance:
    """Compare each class's fitted share in the test leg with its observed share.

    A class adds test ln(share) + control ln(1 - share) to a log-likelihood; the full model's share is
    the observed one. Kept on purpose: a perfect fit can round to a negative square, and give NaN.
    """
    full_loglik = loglik = 0.0
    residuals = []
    for (_, test, control), share in zip(classes, shares):
        fitted_test, fitted_control = test * log(share), control * log(1.0 - share)
        loglik = loglik + fitted_test + fitted_control
        observed = test / (test + control) if test + control > 0 else 0.0
        full_test = full_control = 0.0
        if test > 0 and control > 0:
            full_test, full_control = test * log(observed), control * log(1.0 - observed)
            full_loglik = full_loglik + full_test + full_control
        size = sqrt(2.0 * ((full_test + full_control) - (fitted_test + fitted_control)))
        residuals.append(math.copysign(size, observed - share) or 0.0)  # the paper prints no minus zero
    return Deviance(full_loglik, loglik, residuals)
