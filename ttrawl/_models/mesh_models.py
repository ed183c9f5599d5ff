"""Two-mesh and gillnet models, in which selection depends on length relative to the mesh size."""

import itertools
import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.solvers.jets import Jet, Real, exp, log, log_logistic, log_sum_exp, value_of
from fishcore.solvers.newton_stack import maximise_stack
from ttrawl._models.likelihood import Classes, LogWeights, log_likelihood

TWO_MESH_CURVES = ("normal", "logistic")
GILLNET_CURVES = ("normal-fixed", "normal", "lognormal", "gamma", "binormal")


def _sqrt(x: Real) -> Real:
    return exp(0.5 * log(x))


def _positive(x: Real) -> Real:
    """The same array with NaN where it is not above 0."""
    return x * np.where(value_of(x) > 0, 1.0, np.nan)[()]


def _normal_fixed(first: Real, second: Real, mesh: float) -> dict[str, Real]:
    k = 2.0 * second / _positive(first)
    sigma = _sqrt(k / first)
    return {"k": k, "sigma": sigma, "mode": k * mesh, "spread": sigma}


def _normal(first: Real, second: Real, mesh: float) -> dict[str, Real]:
    k, s = 0.5 * _positive(first) / second, _sqrt(0.5 / second)
    return {"k": k, "s": s, "mode": k * mesh, "spread": s * mesh}


def _lognormal(first: Real, second: Real, mesh: float) -> dict[str, Real]:
    k, variance = exp(0.5 * first / second), 0.5 / second
    spread = k * mesh * exp(1.5 * variance) * _sqrt(exp(variance) - 1.0)
    return {"k": k, "sigma": _sqrt(variance), "mode": k * mesh, "spread": spread}


def _gamma(first: Real, second: Real, mesh: float) -> dict[str, Real]:
    k = _positive(first) / second
    return {"k": k, "shape": first + 1.0, "mode": k * mesh, "spread": mesh * _sqrt(first + 1.0) / second}


class _LinearCurve(NamedTuple):
    """A curve whose logarithm is two features times two coefficients, apart from a term in length alone."""

    features: Callable[[Array, float], tuple[Real, Real]]
    estimates: Callable[[Real, Real, float], dict[str, Real]]
    log_retention: Callable[[dict[str, Real], Array, float], Real]


_LINEAR_CURVES = {
    "normal-fixed": _LinearCurve(
        lambda length, mesh: (length * mesh, -mesh * mesh),
        _normal_fixed,
        lambda v, length, mesh: -0.5 * ((length - v["k"] * mesh) / v["sigma"]) ** 2,
    ),
    "normal": _LinearCurve(
        lambda length, mesh: (length / mesh, -((length / mesh) ** 2)),
        _normal,
        lambda v, length, mesh: -0.5 * ((length / mesh - v["k"]) / v["s"]) ** 2,
    ),
    "lognormal": _LinearCurve(
        lambda length, mesh: (np.log(length / mesh), -(np.log(length / mesh) ** 2)),
        _lognormal,
        lambda v, length, mesh: -0.5 * (np.log(length / mesh / v["k"]) / v["sigma"]) ** 2,
    ),
    "gamma": _LinearCurve(
        lambda length, mesh: (np.log(length / mesh), -length / mesh),
        _gamma,
        lambda v, length, mesh: (
            (v["shape"] - 1) * (np.log(length / mesh / v["k"]) + 1 - length / mesh / v["k"])
        ),
    ),
}


class _MeshModel:
    def __init__(self, meshes: Sequence[float], power: str, data: Classes) -> None:
        self._meshes = meshes
        self._estimates_power = power == "estimated"
        self._log_powers = [math.log(mesh) if power == "mesh" else 0.0 for mesh in meshes]
        relative = data.length / np.array(meshes)[:, None]
        self._centre = float(np.average(relative, weights=data.counts))
        self._scale = math.sqrt(np.average((relative - self._centre) ** 2, weights=data.counts))

    def _with_power(self, values: dict[str, Real], alpha: Real) -> dict[str, Real]:
        return {**values, "alpha": alpha} if self._estimates_power else values


class LinearMeshModel(_MeshModel):
    """A multinomial logistic regression, so it has one peak. Its parameters are whitened coefficients."""

    def __init__(self, curve: str, meshes: Sequence[float], power: str, data: Classes) -> None:
        super().__init__(meshes, power, data)
        self._curve = _LINEAR_CURVES[curve]
        weighted = self._features(data.length) * np.sqrt(sum(data.counts) / np.sum(data.counts) / len(meshes))
        design = weighted.reshape(len(weighted), -1).T
        sizes = np.linalg.norm(design, axis=0)
        self._whitener = np.linalg.inv(np.linalg.qr(design / sizes, mode="r")) / sizes[:, None]

    def _features(self, length: Array) -> Array:
        """Features x meshes x lengths, centred within each length."""
        columns = [[*self._curve.features(length, mesh), mesh == self._meshes[-1]] for mesh in self._meshes]
        features = np.array([np.broadcast_arrays(*column) for column in columns]).swapaxes(0, 1)
        features = features[: 2 + self._estimates_power]
        return np.asarray(features - features.mean(axis=1, keepdims=True))

    def log_weights(self, theta: Sequence[Real]) -> LogWeights:
        def weights(length: Array) -> list[Real]:
            features = np.tensordot(self._whitener.T, self._features(length), 1)
            return [
                sum(each * feature[mesh] for each, feature in zip(theta, features)) + log_power
                for mesh, log_power in enumerate(self._log_powers)
            ]

        return weights

    def estimates(self, theta: Sequence[Real]) -> dict[str, Real]:
        """NaN when the regression's curve opens upwards or peaks below zero."""
        coefficients = [
            sum(each * weight for each, weight in zip(theta, row)) for row in self._whitener.tolist()
        ]
        values = self._curve.estimates(coefficients[0], _positive(coefficients[1]), self._meshes[0])
        return self._with_power(values, coefficients[-1])

    def log_retention(self, theta: Sequence[Real], length: Real) -> list[Real]:
        values = self.estimates(theta)
        return [self._curve.log_retention(values, length, mesh) for mesh in self._meshes]

    def starts(self, data: Sequence[Classes]) -> list[list[float]]:
        return [[0.0] * len(self._whitener)]


class _SearchedMeshModel(_MeshModel, ABC):
    """A model that can have several peaks. All its candidate starts climb together, and the best go on."""

    @abstractmethod
    def log_retention(self, theta: Sequence[Real], length: Real) -> list[Real]: ...

    @abstractmethod
    def estimates(self, theta: Sequence[Real]) -> dict[str, Real]: ...

    @abstractmethod
    def _candidates(self) -> Array: ...

    def log_weights(self, theta: Sequence[Real]) -> LogWeights:
        powers = [0.0, theta[-1]] if self._estimates_power else self._log_powers
        return lambda length: [each + power for each, power in zip(self.log_retention(theta, length), powers)]

    def starts(self, data: Sequence[Classes]) -> list[list[float]]:
        found = maximise_stack(lambda theta, _: log_likelihood(self, data, theta), self._candidates(), 50)
        order = np.argsort(-found.values)
        best = [*order[found.finite[order]][:1], *order[~found.finite[order]][:2]]
        return [found.points[index].tolist() for index in best]


class LogisticMeshModel(_SearchedMeshModel):
    """Parameters: k and ln s in SDs of relative length, then alpha if it is free."""

    def estimates(self, theta: Sequence[Real]) -> dict[str, Real]:
        values = {"k": self._centre + self._scale * theta[0], "s": self._scale * exp(theta[1])}
        return self._with_power(values, theta[-1])

    def log_retention(self, theta: Sequence[Real], length: Real) -> list[Real]:
        values = self.estimates(theta)
        slope = math.log(9.0) / values["s"]
        return [log_logistic(slope * (length / mesh - values["k"])) for mesh in self._meshes]

    def _candidates(self) -> Array:
        axes = [(-3, -1.5, -0.5, 0.5, 1.5, 3), (-1.5, 0, 1.2), (0, 2.5)]
        return np.array([*itertools.product(*axes[: 2 + self._estimates_power])], float)


class BinormalMeshModel(_SearchedMeshModel):
    """Parameters: ln k and ln s of each peak, scaled, and the logit of the first's weight."""

    def _peaks(self, theta: Sequence[Real]) -> list[tuple[Real, Real, Real]]:
        variation = self._scale / self._centre
        return [
            (
                self._centre * exp(variation * theta[i]),
                self._scale * exp(theta[i + 1]),
                log_logistic(sign * theta[4]),
            )
            for i, sign in ((0, 1.0), (2, -1.0))
        ]

    def log_retention(self, theta: Sequence[Real], length: Real) -> list[Real]:
        relative = np.multiply.outer(1.0 / np.array(self._meshes), length)
        relative = relative[:, None] if np.ndim(value_of(theta[0])) else relative
        terms = []
        for k, s, log_weight in self._peaks(theta):
            z = (relative - k) / s
            terms.append(log_weight - 0.5 * z * z)
        mixed = log_sum_exp(*terms)
        if not isinstance(mixed, Jet):
            return list(mixed)
        return [mixed.map(operator.itemgetter(mesh)) for mesh in range(len(self._meshes))]

    def estimates(self, theta: Sequence[Real]) -> dict[str, Real]:
        first, second = self._peaks(theta)
        in_order = value_of(first[0]) <= value_of(second[0])
        kept = in_order * 1.0
        k1, s1, log_w = (a * kept + b * (1.0 - kept) for a, b in zip(first, second))
        k2, s2, _ = (b * kept + a * (1.0 - kept) for a, b in zip(first, second))
        return {"k1": k1, "s1": s1, "k2": k2, "s2": s2, "w": exp(log_w)}

    def _candidates(self) -> Array:
        main = [(-0.3, -0.5), (0.3, -0.2)]
        other = itertools.product((-2.5, -1.0, 0.8, 2.0, 4.0), (-0.8, 0.2, 1.1))
        return np.array([[*a, *b, c] for a, b, c in itertools.product(main, other, (0.5, 2.5))])


def mesh_model(
    curve: str, meshes: Sequence[float], power: str, data: Classes
) -> LinearMeshModel | _SearchedMeshModel:
    if curve in _LINEAR_CURVES:
        return LinearMeshModel(curve, meshes, power, data)
    return (LogisticMeshModel if curve == "logistic" else BinormalMeshModel)(meshes, power, data)
