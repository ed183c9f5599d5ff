"""Mesh curves that are linear on the log scale, so that their likelihood has one peak.

For each, ln r = linear * x1 + bend * x2 + (a term in length alone, which cancels between meshes).
A curve has three functions: its features x1 and x2, its estimates from the two coefficients, and
ln r from those estimates. Below, u is length / mesh. `curves.mesh` lists them.
"""

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.jets import Real, exp, log, value_of

Estimates = dict[str, Real]


def nan_unless_positive(x: Real) -> Real:
    """The same values, with NaN for those that are not above 0."""
    factor = np.where(value_of(x) > 0, 1.0, np.nan)
    return x * factor[()]  # [()] turns an array without dimensions back into a number


def _sqrt(x: Real) -> Real:
    return exp(0.5 * log(x))


def normal_fixed_features(length: Floats, mesh: float) -> tuple[Real, Real]:
    """x1 = length * mesh, x2 = -mesh^2."""
    return length * mesh, -mesh * mesh


def normal_fixed_estimates(linear: Real, bend: Real, mesh: float) -> Estimates:
    """From linear = k / sigma^2 and bend = k^2 / (2 sigma^2)."""
    k = 2.0 * bend / nan_unless_positive(linear)
    sigma = _sqrt(k / linear)
    return {"k": k, "sigma": sigma, "mode": k * mesh, "spread": sigma}


def normal_fixed_log_retention(estimates: Estimates, length: Floats, mesh: float) -> Real:
    """r = exp(-(length - k mesh)^2 / (2 sigma^2)): every mesh has the same spread."""
    return -0.5 * ((length - estimates["k"] * mesh) / estimates["sigma"]) ** 2


def normal_features(length: Floats, mesh: float) -> tuple[Real, Real]:
    """x1 = u, x2 = -u^2."""
    return length / mesh, -((length / mesh) ** 2)


def normal_estimates(linear: Real, bend: Real, mesh: float) -> Estimates:
    """From linear = k / s^2 and bend = 1 / (2 s^2)."""
    k = 0.5 * nan_unless_positive(linear) / bend
    s = _sqrt(0.5 / bend)
    return {"k": k, "s": s, "mode": k * mesh, "spread": s * mesh}


def normal_log_retention(estimates: Estimates, length: Floats, mesh: float) -> Real:
    """r = exp(-(u - k)^2 / (2 s^2)): the spread grows with the mesh."""
    return -0.5 * ((length / mesh - estimates["k"]) / estimates["s"]) ** 2


def lognormal_features(length: Floats, mesh: float) -> tuple[Real, Real]:
    """x1 = ln u, x2 = -(ln u)^2."""
    log_relative = np.log(length / mesh)
    return log_relative, -(log_relative**2)


def lognormal_estimates(linear: Real, bend: Real, mesh: float) -> Estimates:
    """From linear = ln k / sigma^2 and bend = 1 / (2 sigma^2)."""
    k = exp(0.5 * linear / bend)
    variance = 0.5 / bend
    spread = k * mesh * exp(1.5 * variance) * _sqrt(exp(variance) - 1.0)
    return {"k": k, "sigma": _sqrt(variance), "mode": k * mesh, "spread": spread}


def lognormal_log_retention(estimates: Estimates, length: Floats, mesh: float) -> Real:
    """r = exp(-ln(u / k)^2 / (2 sigma^2))."""
    return -0.5 * (np.log(length / mesh / estimates["k"]) / estimates["sigma"]) ** 2


def gamma_features(length: Floats, mesh: float) -> tuple[Real, Real]:
    """x1 = ln u, x2 = -u."""
    return np.log(length / mesh), -length / mesh


def gamma_estimates(linear: Real, bend: Real, mesh: float) -> Estimates:
    """From linear = shape - 1 and bend = (shape - 1) / k."""
    k = nan_unless_positive(linear) / bend
    shape = linear + 1.0
    return {"k": k, "shape": shape, "mode": k * mesh, "spread": mesh * _sqrt(shape) / bend}


def gamma_log_retention(estimates: Estimates, length: Floats, mesh: float) -> Real:
    """r = ((u / k) exp(1 - u / k))^(shape - 1)."""
    over_mode = length / mesh / estimates["k"]
    return (estimates["shape"] - 1) * (np.log(over_mode) + 1 - over_mode)
