"""A linear copy of the model, which says where a path should go if it is to fit the later indices.

The step from one year to the next is linearised about a likely path, as x' = intercept + slope x + error.
A backward information filter then solves that copy exactly, the indices' levels included. Its best path
is linearised in turn, which is Gauss and Newton's method. The guide affects the sampler's speed alone.
"""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from prodfit._models.assess.evidence import Terms
from prodfit._models.assess.priors import Values
from prodfit._models.dynamic.dynamics import growth, surplus_step

_REFINEMENTS = 2
_HEAVIEST_HARVEST = 0.8  # of the biomass and its growth: the copy is never made about a stock nearer collapse
_LEAST_LEFT = 0.05  # nor about one that keeps less than this of its biomass from one year to the next
_HIGHEST_LOG_P = 1.5


class Guide(NamedTuple):
    """Each year's entry is about the x at its end. The last axis runs over the particles.

    The log-density of the indices from then on is -precision x^2 / 2 + x (linear[0] + linear[1:] . level).
    """

    precision: Floats  # (years, particles)
    linear: Floats  # (years, 1 + indices, particles)
    shrink: Floats  # (years, particles): the share of the process variance that those indices leave
    level_precision: Floats  # (indices, indices, particles), after Gaussian elimination
    level_linear: Floats  # (indices, particles), likewise

    def pull(self, level: Floats) -> Floats:
        """The coefficient of x at these levels, as (years, particles)."""
        return np.asarray(self.linear[:, 0] + np.einsum("tjn,jn->tn", self.linear[:, 1:], level))

    def levels(self, noise: Floats) -> tuple[Floats, Floats]:
        """The indices' levels for this standard normal noise, and their log-density."""
        level, log_density = np.empty(noise.shape), -0.5 * (noise * noise).sum(axis=0)
        for index in reversed(range(len(level))):
            own, later = self.level_precision[index, index], slice(index + 1, None)
            rest = self.level_linear[index] - (self.level_precision[index, later] * level[later]).sum(axis=0)
            level[index] = rest / own + noise[index] / np.sqrt(own)
            log_density += 0.5 * np.log(own)
        return level, log_density


class _Steps(NamedTuple):
    """x' = intercept + slope x, each (years, particles)."""

    intercept: Floats
    slope: Floats


def _first_path(values: Values, removed: Floats, least_p: Floats) -> Floats:
    """The path without process error, held above `least_p`."""
    given, bend = values.given, values.given.bend
    log_p, p = np.empty(removed.shape), given.b
    for year in range(len(removed)):
        p = np.maximum(p, least_p[year])
        log_p[year] = np.log(p)
        p = np.maximum(p * (1.0 + given.r * growth(log_p[year], bend)) - removed[year], _LEAST_LEFT * p)
    return log_p


def _linearised(values: Values, removed: Floats, log_p: Floats) -> _Steps:
    after, slope = surplus_step(values.given, log_p, removed)
    np.maximum(after, _LEAST_LEFT * np.exp(log_p), out=after)
    slope /= after
    return _Steps(np.log(after) - 0.5 * values.process_sd**2 - slope * log_p, slope)


def _solved(terms: Terms, steps: _Steps, variance: Floats, first: Floats) -> Guide:
    """Integrate out each year's x, from the last back to the `first`, which is known."""
    precision, linear, shrink = terms.square.copy(), terms.linear.copy(), np.empty(steps.slope.shape)
    leaning = steps.slope - variance * terms.cross[:-1]
    for year in reversed(range(len(shrink))):
        later, cross = precision[year + 1], terms.cross[year]
        kept = shrink[year] = 1.0 / (1.0 + variance * later)
        stiffness, carried = (later * steps.slope[year] + cross) * kept, leaning[year] * kept
        precision[year] += stiffness * steps.slope[year] + cross * carried
        linear[year] += carried * linear[year + 1]
        linear[year, 0] -= stiffness * steps.intercept[year]

    of_levels, spread = linear[1:, 1:], variance * shrink
    centres = shrink * steps.intercept + spread * linear[1:, 0]
    vector = terms.level_linear + first * linear[0, 1:] + np.einsum("tjn,tn->jn", of_levels, centres)
    matrix = np.zeros((len(vector), *vector.shape))
    for index in range(len(vector)):
        matrix[index, index:] = -np.einsum("tjn,tn->jn", of_levels[:, index:], spread * of_levels[:, index])
        matrix[index, index] += terms.level_square[index]
    for index in range(len(vector) - 1):
        later = slice(index + 1, None)
        factors = matrix[index, later] / matrix[index, index]
        matrix[later, later] -= factors[:, None] * matrix[index, later]
        vector[later] -= factors * vector[index]
    return Guide(precision[1:], linear[1:], shrink, matrix, vector)


def _best_path(guide: Guide, terms: Terms, steps: _Steps, variance: Floats, first: Floats) -> Floats:
    """Of the linear copy, at the start of each year of catch."""
    level, _ = guide.levels(np.zeros(guide.level_linear.shape))
    added = guide.shrink * (steps.intercept + variance * guide.pull(level))
    carried = guide.shrink * (steps.slope - variance * terms.cross[:-1])
    log_p = np.empty(added.shape)
    log_p[0] = first
    for year in range(len(log_p) - 1):
        log_p[year + 1] = added[year] + carried[year] * log_p[year]
    return log_p


def fitted_guide(terms: Terms, values: Values, removed: Floats) -> Guide:
    """`removed` is each year's catch over K, as (years, particles)."""
    variance, first = values.process_sd**2, np.log(values.given.b)
    least_p = removed / (_HEAVIEST_HARVEST * (1.0 + values.given.fmsy))
    least_log_p = np.log(least_p)
    steps = _linearised(values, removed, _first_path(values, removed, least_p))
    guide = _solved(terms, steps, variance, first)
    for _ in range(_REFINEMENTS):
        log_p = np.clip(_best_path(guide, terms, steps, variance, first), least_log_p, _HIGHEST_LOG_P)
        steps = _linearised(values, removed, log_p)
        guide = _solved(terms, steps, variance, first)
    return guide
