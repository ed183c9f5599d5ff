"""Two-mesh and gillnet models. A mesh's weight is its retention times its fishing power.

The power is equal, in proportion to mesh size, or estimated. If it is estimated, there are two
meshes, and the last parameter is alpha = ln(large mesh's power / small mesh's).
"""

import math
from collections.abc import Sequence

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.solvers.jets import Real, exp
from fishcore.solvers.newton_stack import maximise_stack
from ttrawl._models.choices import Power
from ttrawl._models.curves.log_linear import LogLinearCurve
from ttrawl._models.curves.mesh import MeshCurve, nan_unless_positive
from ttrawl._models.curves.parameters import Parameter, Quantities
from ttrawl._models.curves.searched import Gang, SearchedCurve
from ttrawl._models.likelihood import Classes, LogWeights, Model, log_likelihood

_LEAST_INDEPENDENCE = 1e-15  # a feature that adds less to the others adds only rounding error
_NARROWEST_REAL_PEAK = 0.03  # its SD over its mode; girth alone varies by more at one length
_ALPHA_STARTS = (0.0, 2.5)  # equal power, and a larger mesh with about 12 times the power
_SCOUTING_STEPS = 50  # enough to rank the starts; the best then climb to the end
_UNSETTLED_STARTS_KEPT = 2  # a start that is still rising may yet pass the best peak
_PLAUSIBLE_POWER_RATIO = 4.0  # between two meshes that are close enough in size to compare


def _implausible_power(alpha: float, *_lengths: float) -> str | None:
    if not abs(alpha) > math.log(_PLAUSIBLE_POWER_RATIO):
        return None
    mesh = "larger" if alpha > 0 else "smaller"
    return (
        f"the {mesh} mesh would need {exp(abs(alpha)):.3g} times the other's fishing power, which is "
        + "implausible; use "
        + remedy("--power", "equal")
        + ", with "
        + option("--effort")
        + " if one mesh was fished more than the other"
    )


ALPHA = Parameter("alpha", weak_absolute_error=2.0, doubt=_implausible_power)


class MeshModel(Model):
    """What the two kinds of model share."""

    curve: MeshCurve

    def __init__(self, meshes: Sequence[float], power: Power | None) -> None:
        self.meshes = meshes
        self._estimates_power = power == "estimated"
        self._fixed_log_powers = [math.log(mesh) if power == "mesh" else 0.0 for mesh in meshes]

    def log_powers(self, point: Sequence[float]) -> list[float]:
        """ln of each mesh's fishing power."""
        return [0.0, self.quantities(point)[ALPHA]] if self._estimates_power else self._fixed_log_powers


class LogLinearMeshModel(MeshModel):
    """A multinomial logistic regression, so it has one peak.

    Its features are nearly collinear, so theta holds whitened coefficients: the regression's own
    are `whitener @ theta`.
    """

    curve: LogLinearCurve

    def __init__(
        self, curve: LogLinearCurve, meshes: Sequence[float], power: Power | None, data: Classes
    ) -> None:
        super().__init__(meshes, power)
        self.curve = curve
        self._whitener = self._find_whitener(data)

    def _features(self, length: Floats) -> Floats:
        """Features x meshes x lengths, centred within each length."""
        by_mesh = []
        for mesh in self.meshes:
            own = list(self.curve.features(length, mesh))
            if self._estimates_power:
                own.append(mesh == max(self.meshes))  # alpha's feature marks the larger mesh
            by_mesh.append(np.broadcast_arrays(*own))
        features = np.array(by_mesh).swapaxes(0, 1)
        return np.asarray(features - features.mean(axis=1, keepdims=True))

    def _find_whitener(self, data: Classes) -> Floats:
        """The square matrix that makes the features orthonormal, with each length weighted by its fish."""
        weights = np.sqrt(sum(data.counts) / np.sum(data.counts) / len(self.meshes))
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
                for mesh, log_power in enumerate(self._fixed_log_powers)
            ]

        return weights

    def quantities(self, theta: Sequence[Real]) -> Quantities:
        """NaN when the regression's curve opens upwards or peaks below zero."""
        coefficients = [
            sum(parameter * weight for parameter, weight in zip(theta, row))
            for row in self._whitener.tolist()
        ]
        power = {ALPHA: coefficients.pop()} if self._estimates_power else {}
        linear, bend = coefficients
        return self.curve.quantities(linear, nan_unless_positive(bend), min(self.meshes)) | power

    def log_retention(self, theta: Sequence[Real], length: Real) -> list[Real]:
        """ln r for each mesh."""
        given = self.quantities(theta)
        return [self.curve.log_retention(given, length, mesh) for mesh in self.meshes]

    def starts(self, data: Sequence[Classes]) -> list[list[float]]:
        """With one peak, any start will do."""
        return [[0.0] * len(self._whitener)]


class SearchedMeshModel(MeshModel):
    """A model that can have several peaks. Theta holds the curve's parameters, then alpha if it is free."""

    curve: SearchedCurve

    def __init__(
        self, curve: SearchedCurve, meshes: Sequence[float], power: Power | None, data: Classes
    ) -> None:
        super().__init__(meshes, power)
        self.curve = curve
        relative = data.length / np.array(meshes)[:, None]
        mean = float(np.average(relative, weights=data.counts))
        sd = math.sqrt(np.average((relative - mean) ** 2, weights=data.counts))
        self._gang = Gang(meshes, mean, sd)
        gaps = np.sort(np.diff(sorted(set(data.length.tolist()))))
        self._class_width = float(gaps[len(gaps) // 2])

    def is_spike(self, theta: Sequence[Real]) -> Real:
        """Whether a peak is narrower than any real one, and than a length class: it fits only noise."""
        sigma = self.curve.narrowest_peak(theta, self._gang)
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
        log_powers = self._fixed_log_powers if alpha is None else [0.0, alpha]

        def weights(length: Floats) -> list[Real]:
            return [log_r + power for log_r, power in zip(self.log_retention(theta, length), log_powers)]

        return weights

    def quantities(self, theta: Sequence[Real]) -> Quantities:
        """The curve's own, then alpha if it is free."""
        of_curve, alpha = self._separate(theta)
        given = self.curve.quantities(of_curve, self._gang)
        return given if alpha is None else given | {ALPHA: alpha}

    def log_retention(self, theta: Sequence[Real], length: Real) -> list[Real]:
        """ln r for each mesh."""
        of_curve, _ = self._separate(theta)
        return self.curve.log_retention(of_curve, self._gang, length)

    def starts(self, data: Sequence[Classes]) -> list[list[float]]:
        """All the curve's starts climb together. The best peak goes on, and the best that still rise."""
        grid = self.curve.starts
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
