"""Trawl selection curves: the retention is r = F(eta), where eta = a + b * length.

To add a curve, subclass TrawlCurve and list it at the foot of this file. Use the functions of
`fishcore.solvers.jets`, which supply the derivatives. Nothing here needs numpy, because the check of a
legacy run uses it too.
"""

import math

from fishcore.solvers.jets import Real, exp, log, log_gompertz, log_logistic, log_normal_cdf, log_softplus
from ttrawl._models.curves import parameters
from ttrawl._models.curves.parameters import Parameter

_NORMAL_UPPER_QUARTILE = 0.6744897501960817
FULL_CONTACT_SHAPE = -0.3  # not 0, where the search starts, since it could never leave full contact


def _beyond_the_catch(l50: float, shortest: float, longest: float) -> str | None:
    if shortest <= l50 <= longest:
        return None
    return f"L50, {l50:.4g}, lies outside the lengths caught, so it is an extrapolation"


L50 = parameters.position("l50")._replace(written="L50", is_length=True, doubt=_beyond_the_catch)
SR = parameters.width("sr")._replace(written="SR", is_length=True)
L25 = Parameter("l25", written="L25", is_length=True)
L75 = Parameter("l75", written="L75", is_length=True)
INTERCEPT = Parameter("a")
SLOPE = Parameter("b", "positive", may_be_zero=True)  # 0 is no selection at all


class TrawlCurve:
    """A curve as ln r and ln(1 - r), so that neither tail loses digits.

    A third parameter, its `shape`, is fitted as a logarithm. A curve without one ignores `log_shape`.
    """

    name: str
    # A newer curve is not ranked unless it is asked for, so that old scripts keep their best fit.
    by_default = True
    shape: Parameter | None = None
    log_shape_starts: tuple[float, ...] = ()  # where the search starts, besides at 0
    at_zero_shape = at_infinite_shape = ""  # what the curve becomes at each end of the shape's range

    @property
    def parameter_count(self) -> int:
        """L50, the selection range, and any shape."""
        return 3 if self.shape else 2

    def log_retained(self, eta: Real, log_shape: Real) -> Real:
        """ln r."""
        raise NotImplementedError

    def log_escaped(self, eta: Real, log_shape: Real) -> Real:
        """ln(1 - r)."""
        raise NotImplementedError

    def quartile(self, r: float, log_shape: Real) -> Real:
        """The eta at which the retention is r: 1/4, 1/2 or 3/4."""
        raise NotImplementedError


class Logit(TrawlCurve):
    """r = 1 / (1 + exp(-eta))."""

    name = "logit"

    def log_retained(self, eta: Real, log_shape: Real) -> Real:
        return log_logistic(eta)

    def log_escaped(self, eta: Real, log_shape: Real) -> Real:
        return log_logistic(-eta)

    def quartile(self, r: float, log_shape: Real) -> Real:
        return math.log(r / (1.0 - r))


class Probit(TrawlCurve):
    """r = Phi(eta), the normal distribution function."""

    name = "probit"

    def log_retained(self, eta: Real, log_shape: Real) -> Real:
        return log_normal_cdf(eta)

    def log_escaped(self, eta: Real, log_shape: Real) -> Real:
        return log_normal_cdf(-eta)

    def quartile(self, r: float, log_shape: Real) -> Real:
        return {0.25: -_NORMAL_UPPER_QUARTILE, 0.5: 0.0, 0.75: _NORMAL_UPPER_QUARTILE}[r]


class LogLog(TrawlCurve):
    """r = exp(-exp(-eta))."""

    name = "loglog"

    def log_retained(self, eta: Real, log_shape: Real) -> Real:
        return -exp(-eta)

    def log_escaped(self, eta: Real, log_shape: Real) -> Real:
        return log_gompertz(-eta)

    def quartile(self, r: float, log_shape: Real) -> Real:
        return -math.log(-math.log(r))


class ComplementaryLogLog(TrawlCurve):
    """r = 1 - exp(-exp(eta))."""

    name = "cloglog"

    def log_retained(self, eta: Real, log_shape: Real) -> Real:
        return log_gompertz(eta)

    def log_escaped(self, eta: Real, log_shape: Real) -> Real:
        return -exp(eta)

    def quartile(self, r: float, log_shape: Real) -> Real:
        return math.log(-math.log(1.0 - r))


class Richards(TrawlCurve):
    """r = (1 + exp(-eta))^(-1 / delta)."""

    name = "richards"
    shape = parameters.shape("delta")
    log_shape_starts = (-2.0, 2.0, 4.5)
    at_zero_shape = "the loglog curve"
    at_infinite_shape = "an exponential curve capped at 1"

    def log_retained(self, eta: Real, log_shape: Real) -> Real:
        return log_logistic(eta) * exp(-log_shape)

    def log_escaped(self, eta: Real, log_shape: Real) -> Real:
        return log_gompertz(log_softplus(-eta) - log_shape)

    def quartile(self, r: float, log_shape: Real) -> Real:
        """eta = ln(r^delta) - ln(1 - r^delta)."""
        return exp(log_shape) * math.log(r) - log_gompertz(log_shape + math.log(-math.log(r)))


class Contact(Logit):
    """r = 1 - C + C / (1 + exp(-eta)), where a share C of the fish meet a grid or a panel.

    Its shape is no logarithm, and its quartiles are those of the logistic part.
    """

    name = "contact"
    by_default = False
    shape: Parameter = Parameter("contact", "share", weak_absolute_error=0.25, edge=1.0)
    log_shape_starts = (-0.25, 0.5, 1.5)

    @staticmethod
    def _miss_odds(shape: Real) -> Real:
        """(1 - C) / C. As a square, it makes full contact an ordinary maximum, and no asymptote."""
        root = shape - FULL_CONTACT_SHAPE
        return root * root

    def share(self, shape: Real) -> Real:
        """C."""
        return 1.0 / (1.0 + self._miss_odds(shape))

    def log_retained(self, eta: Real, log_shape: Real) -> Real:
        return log((self._miss_odds(log_shape) + exp(log_logistic(eta))) * self.share(log_shape))

    def log_escaped(self, eta: Real, log_shape: Real) -> Real:
        return log_logistic(-eta) + log(self.share(log_shape))


TRAWL_CURVES = {
    curve.name: curve for curve in (Logit(), Probit(), LogLog(), ComplementaryLogLog(), Richards(), Contact())
}
