"""Standard errors and 95% intervals of a fit's estimates, named as in `Fit.values`."""

import math
from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.distributions import NORMAL_95, student_95
from fishcore.solvers.jets import Jet, unpack, variables
from fishcore.solvers.newton import Matrix, cholesky, delta_covariance
from fishcore.solvers.newton_stack import as_columns
from fishcore.solvers.resampling import finite_interval
from ttrawl._models.designs.contact import ContactModel
from ttrawl._models.inference.hauls import HaulCovariance
from ttrawl._models.likelihood import Classes, Model, log_likelihood

# The estimates whose intervals must stay above 0, and those that must stay between 0 and 1.
_POSITIVE = (
    "sr",
    "delta",
    "s",
    "sigma",
    "shape",
    "spread",
    "s1",
    "s2",
    "sigma1",
    "sigma2",
    "contact_sr",
    "b",
)
_SHARES = ("split", "w", "contact")


def estimates_with_errors(
    model: Model, data: Classes, expected: Floats, point: list[float]
) -> dict[str, float]:
    """The estimates at the maximum `point`, with delta-method errors: var(f) = f' I^-1 f'.

    `se_` takes I as the observed information. `fisher_se_` takes the expected information, which is
    the observed information of the `expected` counts (compartments x classes).
    """
    observed = _information_factor(model, data, point)
    fisher = _information_factor(model, data._replace(counts=list(expected)), point)
    estimates = model.estimates(variables(point))
    values = {name: float(estimate.value) for name, estimate in estimates.items()}
    for name, estimate in estimates.items():
        error = math.sqrt(_covariance(observed, estimate, estimate))
        values[f"se_{name}"] = error
        values[f"fisher_se_{name}"] = math.sqrt(_covariance(fisher, estimate, estimate))
        values[f"lower_{name}"], values[f"upper_{name}"] = _wald_interval(name, values[name], error).tolist()
    if "l50" in estimates:
        values["cov_l50_sr"] = _covariance(observed, estimates["l50"], estimates["sr"])
    return values


def plain_covariance(model: Model, data: Classes, point: Sequence[float]) -> Floats:
    """Of theta: the inverse of the observed information, or NaN if it has none."""
    factor, unit = _information_factor(model, data, point), variables(point)
    return np.array([[_covariance(factor, first, second) for second in unit] for first in unit])


def haul_errors(model: Model, point: Sequence[float], between: HaulCovariance) -> dict[str, float]:
    """The errors that allow for hauls, with intervals by Student's t."""
    values: dict[str, float] = {"haul_df": between.df}
    for name, estimate in model.estimates(variables(point)).items():
        slopes = np.array(estimate.gradient, float)
        error = values[f"haul_se_{name}"] = float(np.sqrt(np.abs(slopes @ between.matrix @ slopes)))
        limits = _wald_interval(name, float(estimate.value), error, student_95(between.df))
        values[f"haul_lower_{name}"], values[f"haul_upper_{name}"] = limits.tolist()
    return values


def at_full_contact(values: dict[str, float]) -> dict[str, float]:
    """A contact of 1 is on the edge of its range, where the delta method gives no error."""
    if values["contact"] < 1:
        return {}
    formulas = [name for name in values if name.endswith("_contact") and not name.startswith("boot_")]
    return {name: 1.0 if "upper" in name else math.nan for name in formulas}


def missing_estimates(names: Sequence[str]) -> dict[str, float]:
    """NaN for each estimate, with its errors and limits, of a fit that has no maximum."""
    return {
        prefix + name: math.nan for prefix in ("", "se_", "fisher_se_", "lower_", "upper_") for name in names
    }


def bootstrap_errors(model: Model, points: Floats, replicates: int) -> dict[str, float]:
    """SDs and percentile limits over `points`, the successful replicates x parameters."""
    values: dict[str, float] = {"boot_replicates": replicates, "boot_failed": replicates - len(points)}
    for name, column in model.estimates(as_columns(points)).items():
        lower, upper = finite_interval(column.ravel()).tolist()
        values[f"boot_se_{name}"] = float(column.std(ddof=1)) if len(column) > 1 else math.nan
        values[f"boot_lower_{name}"], values[f"boot_upper_{name}"] = lower, upper
    return values


def _information_factor(model: Model, data: Classes, point: Sequence[float]) -> Matrix | None:
    """The Cholesky factor of minus the Hessian, or None if that is not positive definite."""
    hessian = log_likelihood(model, [data], variables(point)).hessian
    information = unpack([-float(each) for each in hessian], len(point))
    if isinstance(model, ContactModel):
        model.pin_full_contact(information, point)
    return cholesky(information)


def _covariance(factor: Matrix | None, first: Jet, second: Jet) -> float:
    return math.nan if factor is None else delta_covariance(factor, first, second)


def _wald_interval(name: str, value: float, error: float, quantile: float = NORMAL_95) -> Floats:
    """The two limits, taken on a scale that keeps them inside the parameter's range."""
    reach = quantile * np.float64(error) * np.array([-1.0, 1.0])
    if name in _POSITIVE:  # the log scale
        return np.asarray(value * np.exp(reach / value))
    if name in _SHARES:  # the logit scale
        logit_reach = reach / (value * (1.0 - value))
        return np.asarray(value / (value + (1.0 - value) * np.exp(-logit_reach)))
    return np.asarray(value + reach)
