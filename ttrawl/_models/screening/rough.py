"""A rough fit that suits every design. The tests of this folder look at what it leaves over.

A compartment's ln weight is its position times a polynomial in length. The position is 1 for a
selective gear and 0 for its cover or control; for a mesh it is the log of its size. The logit curve
and the lognormal are special cases, and the likelihood has one peak.
"""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from ttrawl._models.catch import Catch

_FARTHEST = 3.5  # SDs from the mean length: a polynomial means little beyond
_RIDGE = 1e-3  # keeps the peak finite when one length divides the compartments
_LONGEST_STEP, _LAST_STEP, _MOST_STEPS = 2.0, 1e-3, 30
_TINY = 1e-300


class RoughFit(NamedTuple):
    """Arrays are by compartment, by row of the catch, or both in that order."""

    positions: Floats
    powers: Floats  # of the standardised length, from the 0th up, by row
    weights: Floats  # without the sampling fractions or efforts
    shares: Floats


def _standardised(values: Floats, weights: Floats) -> Floats:
    centred = values - np.average(values, weights=weights)
    return np.asarray(centred / (np.sqrt(np.average(centred**2, weights=weights)) or 1.0))


def shares_of(weights: Floats) -> Floats:
    """Each compartment's part of its row's weight."""
    return np.asarray(weights / np.maximum(weights.sum(axis=0), _TINY))


def _weights(features: Floats, coefficients: Floats) -> Floats:
    logs = np.tensordot(coefficients, features, 1)
    return np.asarray(np.exp(logs - logs.max(axis=0)))


def _fitted_weights(catch: Catch, features: Floats) -> Floats:
    """Newton's method for a multinomial regression. `features` is features x compartments x rows."""
    coefficients, fish = np.zeros(len(features)), catch.counts.sum(axis=0)
    for _ in range(_MOST_STEPS):
        shares = shares_of(catch.fractions * _weights(features, coefficients))
        centred = (features - (features * shares).sum(axis=1, keepdims=True)).reshape(len(features), -1)
        information = centred * (fish * shares).ravel() @ centred.T + _RIDGE * np.eye(len(features))
        score = centred @ catch.counts.ravel() - _RIDGE * coefficients
        step = np.linalg.lstsq(information, score, rcond=None)[0]
        size = np.abs(step).max()
        coefficients += step / max(1.0, size / _LONGEST_STEP)
        if size < _LAST_STEP:
            break
    return _weights(features, coefficients)


def rough_fit(catch: Catch) -> RoughFit:
    """The catch must hold fish."""
    if catch.is_trawl:
        positions, lengths = np.array([1.0, 0.0]), catch.lengths
    else:
        positions = _standardised(np.log(catch.meshes), np.ones(len(catch.meshes)))
        lengths = np.log(np.where(catch.lengths > 0, catch.lengths, 1.0))
    length = np.clip(_standardised(lengths, catch.counts.sum(axis=0)), -_FARTHEST, _FARTHEST)
    degree = 3 if catch.design == "paired" else 2  # a paired gear's log ratio rises and then levels off
    powers = np.vander(length, degree + 1, increasing=True).T
    features = [np.outer(positions, power) for power in powers]
    if not catch.is_trawl:
        features.append(np.outer(positions**2, powers[0]))
    weights = _fitted_weights(catch, np.array(features))
    return RoughFit(positions, powers, weights, shares_of(catch.fractions * weights))
