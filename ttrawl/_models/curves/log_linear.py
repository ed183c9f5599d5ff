"""Mesh curves that are linear on the log scale, so that their likelihood has one peak.

To add one, subclass LogLinearCurve and list it at the foot of this file. Below, u is length / mesh.
"""

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.jets import Real, exp, log
from ttrawl._models.curves import parameters
from ttrawl._models.curves.mesh import MODE, SPREAD, K, MeshCurve, S, nan_unless_positive
from ttrawl._models.curves.parameters import Quantities

_SIGMA, _SHAPE = parameters.width("sigma"), parameters.shape("shape")


def _sqrt(x: Real) -> Real:
    return exp(0.5 * log(x))


class LogLinearCurve(MeshCurve):
    """ln r = linear * x1 + bend * x2 + (a term in length alone, which cancels between meshes)."""

    parameter_count = 2

    def features(self, length: Floats, mesh: float) -> tuple[Real, Real]:
        """x1 and x2."""
        raise NotImplementedError

    def quantities(self, linear: Real, bend: Real, mesh: float) -> Quantities:
        """From the two coefficients and the smallest mesh."""
        raise NotImplementedError

    def log_retention(self, given: Quantities, length: Floats, mesh: float) -> Real:
        """ln r."""
        raise NotImplementedError


class FixedNormal(LogLinearCurve):
    """r = exp(-(length - k mesh)^2 / (2 sigma^2)): every mesh has the same spread."""

    name = "normal-fixed"
    spread_grows = False

    def features(self, length: Floats, mesh: float) -> tuple[Real, Real]:
        return length * mesh, -mesh * mesh

    def quantities(self, linear: Real, bend: Real, mesh: float) -> Quantities:
        """linear = k / sigma^2 and bend = k^2 / (2 sigma^2)."""
        k = 2.0 * bend / nan_unless_positive(linear)
        sigma = _sqrt(k / linear)
        return {K: k, _SIGMA: sigma, MODE: k * mesh, SPREAD: sigma}

    def log_retention(self, given: Quantities, length: Floats, mesh: float) -> Real:
        return -0.5 * ((length - given[K] * mesh) / given[_SIGMA]) ** 2


class Normal(LogLinearCurve):
    """r = exp(-(u - k)^2 / (2 s^2)): the spread grows with the mesh."""

    name = "normal"
    designs = ("two-mesh", "gillnet")

    def features(self, length: Floats, mesh: float) -> tuple[Real, Real]:
        return length / mesh, -((length / mesh) ** 2)

    def quantities(self, linear: Real, bend: Real, mesh: float) -> Quantities:
        """linear = k / s^2 and bend = 1 / (2 s^2)."""
        k = 0.5 * nan_unless_positive(linear) / bend
        s = _sqrt(0.5 / bend)
        return {K: k, S: s, MODE: k * mesh, SPREAD: s * mesh}

    def log_retention(self, given: Quantities, length: Floats, mesh: float) -> Real:
        return -0.5 * ((length / mesh - given[K]) / given[S]) ** 2


class Lognormal(LogLinearCurve):
    """r = exp(-ln(u / k)^2 / (2 sigma^2))."""

    name = "lognormal"

    def features(self, length: Floats, mesh: float) -> tuple[Real, Real]:
        log_relative = np.log(length / mesh)
        return log_relative, -(log_relative**2)

    def quantities(self, linear: Real, bend: Real, mesh: float) -> Quantities:
        """linear = ln k / sigma^2 and bend = 1 / (2 sigma^2)."""
        k = exp(0.5 * linear / bend)
        variance = 0.5 / bend
        spread = k * mesh * exp(1.5 * variance) * _sqrt(exp(variance) - 1.0)
        return {K: k, _SIGMA: _sqrt(variance), MODE: k * mesh, SPREAD: spread}

    def log_retention(self, given: Quantities, length: Floats, mesh: float) -> Real:
        return -0.5 * (np.log(length / mesh / given[K]) / given[_SIGMA]) ** 2


class Gamma(LogLinearCurve):
    """r = ((u / k) exp(1 - u / k))^(shape - 1)."""

    name = "gamma"

    def features(self, length: Floats, mesh: float) -> tuple[Real, Real]:
        return np.log(length / mesh), -length / mesh

    def quantities(self, linear: Real, bend: Real, mesh: float) -> Quantities:
        """linear = shape - 1 and bend = (shape - 1) / k."""
        k = nan_unless_positive(linear) / bend
        shape = linear + 1.0
        return {K: k, _SHAPE: shape, MODE: k * mesh, SPREAD: mesh * _sqrt(shape) / bend}

    def log_retention(self, given: Quantities, length: Floats, mesh: float) -> Real:
        over_mode = length / mesh / given[K]
        return (given[_SHAPE] - 1) * (np.log(over_mode) + 1 - over_mode)


LOG_LINEAR_CURVES = (FixedNormal(), Normal(), Lognormal(), Gamma())
