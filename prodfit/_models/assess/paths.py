"""Given the parameters, draws a path of x = ln(B/K) and weighs it. The model is

    x[1] = ln(initial)      x[t+1] = ln(P + r P g(P) - C/K) - s^2/2 + N(0, s^2)
    ln I = ln(q K) + x at the index's time + N(0, sigma^2 + ln(1 + cv^2))

A path is drawn with the help of a linear copy of the model (see `guide`). Its weight is the exact density
over the density with which it was drawn, so the mean weight is the exact likelihood, however rough the copy.
"""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from prodfit._models.assess import guide
from prodfit._models.assess.evidence import Evidence
from prodfit._models.assess.priors import Values
from prodfit._models.dynamic.dynamics import growth


class Paths(NamedTuple):
    """The last axis runs over the particles."""

    log_weight: Floats  # minus infinity where the stock does not survive
    log_p: Floats  # (years + 1, particles)
    level: Floats  # (indices, particles): ln(q K / the index's geometric mean)


def drawn_paths(evidence: Evidence, values: Values, noise: Floats) -> Paths:
    """`noise` is standard normal, with a row for each year of catch and then for each index."""
    given, s, years = values.given, values.process_sd, len(evidence.catch)
    removed, bend, drift = np.multiply.outer(evidence.catch, 1.0 / given.k), given.bend, 0.5 * s * s
    terms = evidence.terms(values.sigma)
    ahead = guide.fitted_guide(terms, values, removed)
    level, log_level_density = ahead.levels(noise[years:])

    # Each year's shock, in SDs, leans towards what the later indices say.
    pull, lean = ahead.pull(level), s * ahead.shrink
    shocks = noise[:years] * np.sqrt(ahead.shrink)
    log_p = np.empty((years + 1, len(s)))
    x = log_p[0] = np.log(given.b)
    for year in range(years):
        expected = np.log(np.exp(x) * (1.0 + given.r * growth(x, bend)) - removed[year]) - drift
        shocks[year] += lean[year] * (pull[year] - terms.cross[year] * x - ahead.precision[year] * expected)
        x = log_p[year + 1] = expected + s * shocks[year]

    log_density = evidence.log_density(log_p, level, values.sigma) - 0.5 * _squares(shocks)
    log_drawn = log_level_density - 0.5 * (_squares(noise[:years]) + np.log(ahead.shrink).sum(axis=0))
    log_weight = log_density - log_drawn
    return Paths(np.where(np.isfinite(log_weight), log_weight, -np.inf), log_p, level)


def _squares(rows: Floats) -> Floats:
    return np.asarray(np.einsum("tn,tn->n", rows, rows))
