"""Mesh curves whose likelihood can have several peaks, so that they are fitted from many starts.

To add one, subclass SearchedCurve and list it at the foot of this file. Below, u is length / mesh.
"""

import itertools
import math
import operator
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.jets import Jet, Real, exp, log, log_logistic, log_sum_exp, value_of
from ttrawl._models.curves import parameters
from ttrawl._models.curves.mesh import K, MeshCurve, S
from ttrawl._models.curves.parameters import Parameter, Quantities


class Gang(NamedTuple):
    """The meshes, with the mean and SD of u over their catch, which scale the parameters to order one."""

    meshes: Sequence[float]
    mean: float
    sd: float


class SearchedCurve(MeshCurve):
    """Its free parameters, theta, are unconstrained and of order one."""

    starts: Sequence[Sequence[float]]

    def quantities(self, theta: Sequence[Real], gang: Gang) -> Quantities:
        """What it reports."""
        raise NotImplementedError

    def log_retention(self, theta: Sequence[Real], gang: Gang, length: Floats) -> list[Real]:
        """ln r for each mesh."""
        raise NotImplementedError

    def narrowest_peak(self, theta: Sequence[Real], gang: Gang) -> Real:
        """That peak's SD over its mode, for a curve that must not be a spike; otherwise infinity."""
        return np.full(np.shape(theta[0]), np.inf)


class Logistic(SearchedCurve):
    """r = 1 / (1 + 9^(-(u - k) / s)). So k and s are L50 and the selection range over the mesh size."""

    name = "logistic"
    designs = ("two-mesh",)
    parameter_count = 2  # (k - mean) / sd, and ln(s / sd)
    peaks = 0
    starts = tuple(itertools.product((-3.0, -1.5, -0.5, 0.5, 1.5, 3.0), (-1.5, 0.0, 1.2)))

    def quantities(self, theta: Sequence[Real], gang: Gang) -> Quantities:
        position, log_width = theta
        return {K: gang.mean + gang.sd * position, S: gang.sd * exp(log_width)}

    def log_retention(self, theta: Sequence[Real], gang: Gang, length: Floats) -> list[Real]:
        given = self.quantities(theta, gang)
        slope = math.log(9.0) / given[S]
        return [log_logistic(slope * (length / mesh - given[K])) for mesh in gang.meshes]


class _TwoPeaks(NamedTuple):
    """A position is ln(k / mean) over the coefficient of variation of u, and a log width is ln(s / sd)."""

    first_position: Real
    first_log_width: Real
    second_position: Real
    second_log_width: Real
    first_weight_logit: Real


class _Peak(NamedTuple):
    k: Real
    s: Real
    log_weight: Real


def _peaks(theta: Sequence[Real], gang: Gang) -> tuple[_Peak, _Peak]:
    def peak(position: Real, log_width: Real, weight_logit: Real) -> _Peak:
        k = gang.mean * exp(gang.sd / gang.mean * position)
        return _Peak(k, gang.sd * exp(log_width), log_logistic(weight_logit))

    given = _TwoPeaks(*theta)
    return (
        peak(given.first_position, given.first_log_width, given.first_weight_logit),
        peak(given.second_position, given.second_log_width, -given.first_weight_logit),
    )


def _choose(condition: Real, if_true: _Peak, if_false: _Peak) -> _Peak:
    """One peak or the other, replicate by replicate. Unlike np.where, arithmetic keeps the derivatives."""
    chosen = condition * 1.0
    return _Peak(*(a * chosen + b * (1.0 - chosen) for a, b in zip(if_true, if_false)))


K1, K2 = parameters.position("k1"), parameters.position("k2")
LOWER_WEIGHT = Parameter("w", "share", weak_absolute_error=0.25)


class Binormal(SearchedCurve):
    """r = w N(k1, s1) + (1 - w) N(k2, s2), where N(k, s) = exp(-(u - k)^2 / (2 s^2)) and k1 < k2."""

    name = "binormal"
    parameter_count = len(_TwoPeaks._fields)
    peaks = 2
    widths = parameters.width("s1"), parameters.width("s2")
    # The heavier peak starts near the bulk of the catch, and the lighter one anywhere.
    starts = tuple(
        _TwoPeaks(*main_peak, position, log_width, weight_logit)
        for main_peak in ((-0.3, -0.5), (0.3, -0.2))
        for position, log_width in itertools.product((-2.5, -1.0, 0.8, 2.0, 4.0), (-0.8, 0.2, 1.1))
        for weight_logit in (0.5, 2.5)
    )

    def _width(self, peak: _Peak, gang: Gang) -> Real:
        """As it is reported."""
        return peak.s

    def _distance(self, u: Floats, peak: _Peak, gang: Gang) -> Real:
        """How many SDs u lies from a peak."""
        return (u - peak.k) / peak.s

    def quantities(self, theta: Sequence[Real], gang: Gang) -> Quantities:
        first, second = _peaks(theta, gang)
        in_order = value_of(first.k) <= value_of(second.k)
        lower, upper = _choose(in_order, first, second), _choose(in_order, second, first)
        return {
            K1: lower.k,
            self.widths[0]: self._width(lower, gang),
            K2: upper.k,
            self.widths[1]: self._width(upper, gang),
            LOWER_WEIGHT: exp(lower.log_weight),
        }

    def log_retention(self, theta: Sequence[Real], gang: Gang, length: Floats) -> list[Real]:
        peaks = _peaks(theta, gang)
        relative = np.multiply.outer(1.0 / np.array(gang.meshes), length)  # meshes x lengths, for speed
        if any(np.ndim(value_of(peak.k)) for peak in peaks):
            relative = relative[:, None]  # meshes x parameter sets x lengths
        terms = []
        for peak in peaks:
            z = self._distance(relative, peak, gang)
            terms.append(peak.log_weight - 0.5 * z * z)
        mixture = log_sum_exp(*terms)
        if not isinstance(mixture, Jet):
            return list(mixture)
        return [mixture.map(operator.itemgetter(index)) for index in range(len(gang.meshes))]


class Bilognormal(Binormal):
    """r = w L(k1, sigma1) + (1 - w) L(k2, sigma2), where L(k, sigma) = exp(-ln(u / k)^2 / (2 sigma^2))."""

    name = "bilognormal"
    by_default = False
    widths = parameters.width("sigma1"), parameters.width("sigma2")

    def _width(self, peak: _Peak, gang: Gang) -> Real:
        return peak.s / gang.mean

    def _distance(self, u: Floats, peak: _Peak, gang: Gang) -> Real:
        tiny = np.finfo(float).tiny  # in place of a length of 0
        return (np.log(u + tiny) - log(peak.k)) * (gang.mean / peak.s)

    def narrowest_peak(self, theta: Sequence[Real], gang: Gang) -> Real:
        return np.minimum(*(self._width(peak, gang) for peak in _peaks(theta, gang)))


SEARCHED_CURVES = (Logistic(), Binormal(), Bilognormal())
