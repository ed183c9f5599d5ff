"""Mesh curves whose likelihood can have several peaks, so that they are fitted from many starts.

A curve has a record of its parameters, a grid of starts, its estimates, and ln r for each mesh.
Below, u is length / mesh. `curves.mesh` lists them.
"""

import itertools
import math
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.jets import Jet, Real, exp, log, log_logistic, log_sum_exp, value_of


class Gang(NamedTuple):
    """The meshes, with the mean and SD of u over their catch, which scale the parameters to order one."""

    meshes: Sequence[float]
    mean: float
    sd: float


class _Logistic(NamedTuple):
    position: Real  # (k - mean) / sd
    log_width: Real  # ln(s / sd)


LOGISTIC_STARTS = [
    _Logistic(position, log_width)
    for position in (-3.0, -1.5, -0.5, 0.5, 1.5, 3.0)
    for log_width in (-1.5, 0.0, 1.2)
]


def logistic_estimates(theta: Sequence[Real], gang: Gang) -> dict[str, Real]:
    """k and s, which are L50 and the selection range over the mesh size."""
    position, log_width = _Logistic(*theta)
    return {"k": gang.mean + gang.sd * position, "s": gang.sd * exp(log_width)}


def logistic_log_retention(theta: Sequence[Real], gang: Gang, length: Floats) -> list[Real]:
    """r = 1 / (1 + 9^(-(u - k) / s))."""
    estimates = logistic_estimates(theta, gang)
    slope = math.log(9.0) / estimates["s"]
    return [log_logistic(slope * (length / mesh - estimates["k"])) for mesh in gang.meshes]


class _Binormal(NamedTuple):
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


# The heavier peak starts near the bulk of the catch, and the lighter one anywhere.
BINORMAL_STARTS = [
    _Binormal(*main_peak, position, log_width, weight_logit)
    for main_peak in ((-0.3, -0.5), (0.3, -0.2))
    for position, log_width in itertools.product((-2.5, -1.0, 0.8, 2.0, 4.0), (-0.8, 0.2, 1.1))
    for weight_logit in (0.5, 2.5)
]


def _peaks(theta: Sequence[Real], gang: Gang) -> tuple[_Peak, _Peak]:
    def peak(position: Real, log_width: Real, weight_logit: Real) -> _Peak:
        k = gang.mean * exp(gang.sd / gang.mean * position)
        return _Peak(k, gang.sd * exp(log_width), log_logistic(weight_logit))

    given = _Binormal(*theta)
    return (
        peak(given.first_position, given.first_log_width, given.first_weight_logit),
        peak(given.second_position, given.second_log_width, -given.first_weight_logit),
    )


def _choose(condition: Real, if_true: _Peak, if_false: _Peak) -> _Peak:
    """One peak or the other, replicate by replicate. Unlike np.where, arithmetic keeps the derivatives."""
    chosen = condition * 1.0
    return _Peak(*(a * chosen + b * (1.0 - chosen) for a, b in zip(if_true, if_false)))


def binormal_estimates(theta: Sequence[Real], gang: Gang) -> dict[str, Real]:
    """The peaks in order of length, and the weight w of the lower."""
    first, second = _peaks(theta, gang)
    in_order = value_of(first.k) <= value_of(second.k)
    lower, upper = _choose(in_order, first, second), _choose(in_order, second, first)
    return {"k1": lower.k, "s1": lower.s, "k2": upper.k, "s2": upper.s, "w": exp(lower.log_weight)}


def _two_peaks(
    theta: Sequence[Real], gang: Gang, length: Floats, distance: Callable[[Floats, _Peak], Real]
) -> list[Real]:
    """ln r for each mesh. `distance` says how many SDs u lies from a peak."""
    peaks = _peaks(theta, gang)
    relative = np.multiply.outer(1.0 / np.array(gang.meshes), length)  # meshes x lengths, for speed
    if any(np.ndim(value_of(peak.k)) for peak in peaks):
        relative = relative[:, None]  # meshes x parameter sets x lengths
    terms = []
    for peak in peaks:
        z = distance(relative, peak)
        terms.append(peak.log_weight - 0.5 * z * z)
    mixture = log_sum_exp(*terms)
    if not isinstance(mixture, Jet):
        return list(mixture)
    return [mixture.map(operator.itemgetter(index)) for index in range(len(gang.meshes))]


def binormal_log_retention(theta: Sequence[Real], gang: Gang, length: Floats) -> list[Real]:
    """r = w N(k1, s1) + (1 - w) N(k2, s2), where N(k, s) = exp(-(u - k)^2 / (2 s^2))."""
    return _two_peaks(theta, gang, length, lambda u, peak: (u - peak.k) / peak.s)


def bilognormal_estimates(theta: Sequence[Real], gang: Gang) -> dict[str, Real]:
    """It has the binormal's parameters, with each sigma as s over the mean of u."""
    k1, s1, k2, s2, w = binormal_estimates(theta, gang).values()
    return {"k1": k1, "sigma1": s1 / gang.mean, "k2": k2, "sigma2": s2 / gang.mean, "w": w}


def bilognormal_log_retention(theta: Sequence[Real], gang: Gang, length: Floats) -> list[Real]:
    """r = w L(k1, sigma1) + (1 - w) L(k2, sigma2), where L(k, sigma) = exp(-ln(u / k)^2 / (2 sigma^2))."""
    tiny = np.finfo(float).tiny  # in place of a length of 0
    return _two_peaks(
        theta, gang, length, lambda u, peak: (np.log(u + tiny) - log(peak.k)) * (gang.mean / peak.s)
    )


def bilognormal_narrowest_peak(theta: Sequence[Real], gang: Gang) -> Real:
    """The smaller sigma."""
    return np.minimum(*(peak.s / gang.mean for peak in _peaks(theta, gang)))
