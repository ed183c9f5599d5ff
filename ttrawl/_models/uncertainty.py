"""Standard errors and intervals of a fit's estimates, and what they say about it."""

import math
from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Array
from fishcore.solvers.distributions import NORMAL_95
from fishcore.solvers.jets import Jet, unpack, variables
from fishcore.solvers.newton import Matrix, cholesky, delta_covariance
from fishcore.solvers.newton_stack import as_columns
from fishcore.solvers.resampling import percentile_interval
from ttrawl._models.likelihood import Classes, Model, log_likelihood

LABELS = {"l50": "L50", "sr": "SR", "l25": "L25", "l75": "L75"}
_POSITIVE = ("sr", "delta", "s", "sigma", "shape", "spread", "s1", "s2", "b")
_SHARES = ("split", "w")
# A standard error beyond these leaves a parameter barely identified.
_WEAK_RELATIVE = {"l50": 0.25, "k": 0.25, "k1": 0.25, "k2": 0.25, "delta": 1.0, "shape": 1.0}
_WEAK_RELATIVE |= dict.fromkeys(("sr", "s", "sigma", "s1", "s2"), 0.5)
_WEAK_ABSOLUTE = {"split": 0.15, "w": 0.25, "alpha": 2.0}


def _information_factor(model: Model, data: Classes, point: Sequence[float]) -> Matrix | None:
    hessian = log_likelihood(model, [data], variables(point)).hessian
    return cholesky(unpack([-float(each) for each in hessian], len(point)))


def _covariance(factor: Matrix | None, first: Jet, second: Jet) -> float:
    return math.nan if factor is None else delta_covariance(factor, first, second)


def _interval(name: str, value: float, error: float) -> Array:
    """Wald limits, on a scale that keeps them inside the parameter's range."""
    reach = NORMAL_95 * np.float64(error) * np.array([-1.0, 1.0])
    if name in _POSITIVE:
        return np.asarray(value * np.exp(reach / value))
    if name in _SHARES:
        return np.asarray(value / (value + (1.0 - value) * np.exp(-reach / (value * (1.0 - value)))))
    return np.asarray(value + reach)


def estimates_with_errors(
    model: Model, data: Classes, expected: Array, point: list[float]
) -> dict[str, float]:
    observed = _information_factor(model, data, point)
    fisher = _information_factor(model, data._replace(counts=list(expected)), point)
    jets = model.estimates(variables(point))
    values = {name: float(jet.value) for name, jet in jets.items()}
    for name, jet in jets.items():
        error = values[f"se_{name}"] = math.sqrt(_covariance(observed, jet, jet))
        values[f"fisher_se_{name}"] = math.sqrt(_covariance(fisher, jet, jet))
        values[f"lower_{name}"], values[f"upper_{name}"] = _interval(name, values[name], error).tolist()
    if "l50" in jets:
        values["cov_l50_sr"] = _covariance(observed, jets["l50"], jets["sr"])
    return values


def bootstrap_errors(model: Model, points: Array, replicates: int) -> dict[str, float]:
    values: dict[str, float] = {"boot_replicates": replicates, "boot_failed": replicates - len(points)}
    for name, column in model.estimates(as_columns(points)).items():
        values[f"boot_se_{name}"] = float(column.std(ddof=1)) if len(column) > 1 else math.nan
        values[f"boot_lower_{name}"], values[f"boot_upper_{name}"] = percentile_interval(
            column[:, 0]
        ).tolist()
    return values


def doubts(values: dict[str, float], lengths: Array) -> list[str]:
    limits = {name: share * abs(values[name]) for name, share in _WEAK_RELATIVE.items() if name in values}
    limits |= {name: limit for name, limit in _WEAK_ABSOLUTE.items() if name in values}
    weak = [
        f"{LABELS.get(name, name)} {values[name]:.4g} (SE {values['se_' + name]:.3g})"
        for name, limit in limits.items()
        if not values["se_" + name] <= limit
    ]
    found = [f"barely identified by these data: {', '.join(weak)}"] if weak else []
    if "l50" in values and not lengths.min() <= values["l50"] <= lengths.max():
        found.append(f"L50, {values['l50']:.4g}, lies outside the lengths caught, so it is an extrapolation")
    if values.get("boot_failed", 0) > 0.05 * values.get("boot_replicates", 0):
        found.append(
            f"{values['boot_failed']} of {values['boot_replicates']} bootstrap replicates have no finite "
            "maximum, so the bootstrap understates the uncertainty"
        )
    return found
