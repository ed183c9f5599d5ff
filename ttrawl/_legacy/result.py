"""What TWOP and THREEP return, and what the main program works out from it."""

import math
from typing import NamedTuple

from fishcore.fortran.arithmetic import divide, exp
from fishcore.routines.mxint import Matrix


class Fit(NamedTuple):
    """The curve r = exp(a + b length) / (1 + exp(a + b length)), right or wrong."""

    a: float
    b: float
    split: float | None  # p, the share of fish that enter the test leg; None if it is fixed at 0.5
    covariance: Matrix  # V: of a, b and any p
    steps: int  # ITER
    converged: bool
    zero_pivot: bool  # in the inversion of the information, which the original ignores
    full_loglik: float  # FL
    loglik: float  # RL
    residuals: list[float]  # DLL: one a length class

    @property
    def parameters(self) -> dict[str, float]:
        """The estimates, under their names in params.out and in the order of the covariance."""
        curve = {"a": self.a, "b": self.b}
        return curve if self.split is None else curve | {"p": self.split}


class Divergence(NamedTuple):
    """The second derivatives had a determinant of 0, at which the original stops."""

    zero_pivot: bool


class RetentionLength(NamedTuple):
    """LP and VLP."""

    length: float
    variance: float


def retention(fit: Fit, length: float) -> float:
    """The main program's loops 11 and 13. Kept on purpose: an overflow gives NaN, not 1."""
    odds = exp(fit.a + fit.b * length)
    return odds / (1.0 + odds)


def retention_length(fit: Fit, probability: float) -> RetentionLength:
    """The main program's loops 10 and 12: the length retained with this probability.

    With c = logit(probability), the length is (c - a) / b, and its delta-method variance is
    (b^2 var(a) - 2 b (a - c) cov(a, b) + (a - c)^2 var(b)) / b^4.
    """
    a, b = fit.a, fit.b
    (var_a, cov_ab, *_), (_, var_b, *_), *_ = fit.covariance
    logit = math.log(probability / (1.0 - probability))
    offset = a - logit
    numerator = b * b * var_a - 2.0 * b * offset * cov_ab + offset * offset * var_b
    return RetentionLength(divide(logit - a, b), divide(1.0, (b * b) * (b * b)) * numerator)
