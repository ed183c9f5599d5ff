"""A fit's estimates, with their standard errors and 95% intervals."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.distributions import NORMAL_95, student_95
from fishcore.solvers.jets import Jet, unpack, variables
from fishcore.solvers.newton import Matrix, cholesky, delta_covariance
from fishcore.solvers.newton_stack import as_columns
from fishcore.solvers.resampling import finite_interval
from ttrawl._models.curves.parameters import Parameter
from ttrawl._models.designs.contact import ContactModel
from ttrawl._models.fitted_curve import FittedCurve
from ttrawl._models.inference.hauls import HaulCovariance
from ttrawl._models.likelihood import Classes, Model, log_likelihood


class Uncertainty(NamedTuple):
    """A standard error and a 95% interval. What does not exist is NaN."""

    error: float = math.nan
    lower: float = math.nan
    upper: float = math.nan


class Estimate(NamedTuple):
    """One quantity, with each measure of its uncertainty that could be made."""

    parameter: Parameter
    value: float = math.nan
    plain: Uncertainty | None = (
        Uncertainty()
    )  # from the likelihood; for one curve, the fish are then independent
    fisher_error: float | None = math.nan  # the same, from the expected information
    by_haul: Uncertainty | None = None
    bootstrap: Uncertainty | None = None

    @property
    def quoted(self) -> Uncertainty:
        """The one that allows for the most: the bootstrap, or else the hauls, or else the plain one."""
        return self.bootstrap or self.by_haul or self.plain or Uncertainty()

    def over(self, divisor: float, parameter: Parameter) -> "Estimate":
        """This estimate divided by a positive constant."""

        def scaled(each: Uncertainty | None) -> Uncertainty | None:
            return each and Uncertainty(*(part / divisor for part in each))

        plain, by_haul, bootstrap = map(scaled, (self.plain, self.by_haul, self.bootstrap))
        return Estimate(parameter, self.value / divisor, plain, None, by_haul, bootstrap)


class Information:
    """Minus the Hessian of a log-likelihood, for the delta method: cov(f, g) = f' I^-1 g'."""

    def __init__(self, model: Model, data: Classes, point: Sequence[float]) -> None:
        hessian = log_likelihood(model, [data], variables(point)).hessian
        information = unpack([-float(each) for each in hessian], len(point))
        if isinstance(model, ContactModel):
            model.pin_full_contact(information, point)
        self._factor: Matrix | None = cholesky(information)
        self._theta = variables(point)

    def covariance(self, first: Jet, second: Jet) -> float:
        """NaN if the information is not positive definite."""
        return math.nan if self._factor is None else delta_covariance(self._factor, first, second)

    def error(self, quantity: Jet) -> float:
        """The standard error."""
        return math.sqrt(self.covariance(quantity, quantity))

    def inverse(self) -> Floats:
        """The covariance of theta."""
        return np.array([[self.covariance(first, second) for second in self._theta] for first in self._theta])


def wald(parameter: Parameter, value: float, error: float, quantile: float = NORMAL_95) -> Uncertainty:
    """The limits are taken on a scale that keeps them inside the parameter's range."""
    if value == parameter.edge:  # where the delta method gives no error
        return Uncertainty(upper=value)
    reach = quantile * np.float64(error) * np.array([-1.0, 1.0])
    if parameter.range == "positive" and not (parameter.may_be_zero and reach[1] >= value):  # the log scale
        limits = value * np.exp(reach / value)
    elif parameter.range == "share":  # the logit scale
        limits = value / (value + (1.0 - value) * np.exp(-reach / (value * (1.0 - value))))
    else:
        limits = value + reach
    return Uncertainty(error, *limits.tolist())


def over_replicates(values: Floats) -> Uncertainty:
    """The SD and the percentile limits of a quantity's bootstrap replicates."""
    error = float(values.std(ddof=1)) if len(values) > 1 else math.nan
    return Uncertainty(error, *finite_interval(values).tolist())


def estimates(
    curve: FittedCurve, observed: Information, expected: Information, between: HaulCovariance | None
) -> dict[str, Estimate]:
    """Each quantity that the model reports, by name. Intervals by haul use Student's t."""
    replicated = curve.replicates and curve.model.quantities(as_columns(curve.replicates.points))
    student = student_95(between.df) if between else math.nan
    found = {}
    for parameter, jet in curve.model.quantities(variables(curve.point)).items():
        value = float(jet.value)
        found[parameter.name] = Estimate(
            parameter,
            value,
            plain=wald(parameter, value, observed.error(jet)),
            fisher_error=math.nan if value == parameter.edge else expected.error(jet),
            by_haul=wald(parameter, value, between.error(jet), student) if between else None,
            bootstrap=over_replicates(replicated[parameter].ravel()) if replicated else None,
        )
    return found
