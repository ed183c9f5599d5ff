"""Two-mesh and gillnet models. A mesh's weight is its retention times its fishing power.

The power is equal, in proportion to mesh size, or estimated. If it is estimated, there are two
meshes, and the last parameter is alpha = ln(large mesh's power / small mesh's).
Both classes are a `likelihood.Model`.
"""

import math
from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.solvers.jets import Real
from fishcore.solvers.newton_stack import maximise_stack
from ttrawl._models.choices import Power
from ttrawl._models.curves.log_linear import nan_unless_positive
from ttrawl._models.curves.mesh import LogLinearCurve, SearchedCurve
from ttrawl._models.curves.searched import Gang
from ttrawl._models.likelihood import Classes, LogWeights, log_likelihood

_LEAST_INDEPENDENCE = 1e-15  # a feature that adds less to the others adds only rounding error
_NARROWEST_REAL_PEAK = 0.03  # its SD over its mode; girth alone varies by more at one length
_ALPHA_STARTS = (0.0, 2.5)  # equal power, and a larger mesh with about 12 times the power
_SCOUTING_STEPS = 50  # enough to rank the starts; the best then climb to the end
_UNSETTLED_STARTS_KEPT = 2  # a start that is still rising may yet pass the best peak


def _fixed_log_powers(meshes: Sequence[float], power: Power | None) -> list[float]:
    return [math.log(mesh) if power == "mesh" else 0.0 for mesh in meshes]


class LogLinearMeshModel:
    """A multinomial logistic regression, so it has one peak.

    Its features are nearly collinear, so theta holds whitened coefficients: the regression's own
    are `whitener @ theta`.
    """

    def __init__(
        self, curve: LogLinearCurve, meshes: Sequence[float], power: Power | None, data: Classes
    ) -> None:
        self._curve = curve
        self._meshes = meshes
        self._estimates_power = power == "estimated"
        self._log_powers = _fixed_log_powers(meshes, power)
        self._whitener = self._find_whitener(data)

    def _features(self, length: Floats) -> Floats:
        """Features x meshes x lengths, centred within each length."""
        by_mesh = []
        for mesh in self._meshes:
            own = list(self._curve.features(length, mesh))
            if self._estimates_power:
                own.append(mesh == max(self._meshes))  # alpha's feature marks the larger mesh
            by_mesh.append(np.broadcast_arrays(*own))
        features = np.array(by_mesh).swapaxes(0, 1)
        return np.asarray(features - features.mean(axis=1, keepdims=True))

    def _find_whitener(self, data: Classes) -> Floats:
        """The square matrix that makes the features orthonormal, with each length weighted by its fish."""
        weights = np.sqrt(sum(data.counts) / np.sum(data.counts) / len(self._meshes))
        weighted = self._features(data.length) * weights
        design = weighted.reshape(len(weighted), -1).T  # cells x features
        sizes = np.linalg.norm(design, axis=0)
        triangle = np.linalg.qr(design / sizes, mode="r")
        if not np.abs(np.diagonal(triangle)).min() > _LEAST_INDEPENDENCE:
            raise InputError("the lengths or mesh sizes are too alike, or too far apart, to fit a curve")
        return np.asarray(np.linalg.inv(triangle) / sizes[:, None])

    def log_weights(self, theta: Sequence[Real]) -> LogWeights:
        """ln w = theta . whitened features + ln(fixed power)."""

        def weights(length: Floats) -> list[Real]:
            features = np.tensordot(self._whitener.T, self._features(length), 1)
            return [
                sum(parameter * feature[mesh] for parameter, feature in zip(theta, features)) + log_power
                for mesh, log_power in enumerate(self._log_powers)
            ]

        return weights

    def estimates(self, theta: Sequence[Real]) -> dict[str, Real]:
        """NaN when the regression's curve opens upwards or peaks below zero."""
        coefficients = [
            sum(parameter * weight for parameter, weight in zip(theta, row))
            for row in self._whitener.tolist()
        ]
        power = {"alpha": coefficients.pop()} if self._estimates_power else {}
        linear, bend = coefficients
        return self._curve.estimates(linear, nan_unless_positive(bend), min(self._meshes)) | power

    def log_retention(self, theta: Sequence[Real], length: Real) -> list[Real]:
        """ln r for each mesh."""
        estimates = self.estimates(theta)
        return [self._curve.log_retention(estimates, length, mesh) for mesh in self._meshes]

    def starts(self, data: Sequence[Classes]) -> list[list[float]]:
        """With one peak, any start will do."""
        return [[0.0] * len(self._whitener)]


class SearchedMeshModel:
    """A model that can have several peaks. Theta holds the curve's parameters, then alpha if it is free."""

    def __init__(
        self, curve: SearchedCurve, meshes: Sequence[float], power: Power | None, data: Classes
    ) -> None:
        self._curve = curve
        self._estimates_power = power == "estimated"
        self._log_powers = _fixed_log_powers(meshes, power)
        relative = data.length / np.array(meshes)[:, None]
        mean = float(np.average(relative, weights=data.counts))
        sd = math.sqrt(np.average((relative - mean) ** 2, weights=data.counts))
        self._gang = Gang(meshes, mean, sd)
        gaps = np.sort(np.diff(sorted(set(data.length.tolist()))))
        self._class_width = float(gaps[len(gaps) // 2])

    def is_spike(self, theta: Sequence[Real]) -> Real:
        """Whether a peak is narrower than any real one, and than a length class: it fits only noise."""
        if self._curve.narrowest_peak is None:
            return np.zeros(np.shape(theta[0]), bool)
        sigma = self._curve.narrowest_peak(theta, self._gang)
        return (sigma < _NARROWEST_REAL_PEAK) & (
            sigma * self._gang.mean * self._gang.meshes[0] < self._class_width
        )

    def _separate(self, theta: Sequence[Real]) -> tuple[Sequence[Real], Real | None]:
        """The curve's parameters, and alpha or None."""
        if not self._estimates_power:
            return theta, None
        *of_curve, alpha = theta
        return of_curve, alpha

    def log_weights(self, theta: Sequence[Real]) -> LogWeights:
        """ln w = ln r + ln(power)."""
        _, alpha = self._separate(theta)
        log_powers = self._log_powers if alpha is None else [0.0, alpha]

        def weights(length: Floats) -> list[Real]:
            return [log_r + power for log_r, power in zip(self.log_retention(theta, length), log_powers)]

        return weights

    def estimates(self, theta: Sequence[Real]) -> dict[str, Real]:
        """The curve's estimates, then alpha if it is free."""
        of_curve, alpha = self._separate(theta)
        estimates = self._curve.estimates(of_curve, self._gang)
        return estimates if alpha is None else estimates | {"alpha": alpha}

    def log_retention(self, theta: Sequence[Real], length: Real) -> list[Real]:
        """ln r for each mesh."""
        of_curve, _ = self._separate(theta)
        return self._curve.log_retention(of_curve, self._gang, length)

    def starts(self, data: Sequence[Classes]) -> list[list[float]]:
        """All the curve's starts climb together. The best peak goes on, and the best that still rise."""
        grid = self._curve.starts
        if self._estimates_power:
            grid = [[*start, alpha] for start in grid for alpha in _ALPHA_STARTS]
        found = maximise_stack(
            lambda theta, _: log_likelihood(self, data, theta), np.array(grid), _SCOUTING_STEPS
        )
        highest_first = np.argsort(-found.values)
        is_spike = self.is_spike(list(found.points[highest_first].T))
        if found.finite[highest_first[~is_spike]].any():
            highest_first = highest_first[~is_spike]
        peaks = highest_first[found.finite[highest_first]]
        unsettled = highest_first[~found.finite[highest_first]]
        return [found.points[index].tolist() for index in [*peaks[:1], *unsettled[:_UNSETTLED_STARTS_KEPT]]]
