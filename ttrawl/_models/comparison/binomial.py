"""Logistic regression of the test gear's share, for many sets of counts at once."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.newton import RELATIVE_NOISE

_MOST_STEPS = 100
_LEAST_GAIN = 1e-10  # in log-likelihood. A curve that separates the fish stops here, at its limit
_RIDGE = 1e-13  # of the information's size: keeps it invertible once the fish are separated
_SHORTEST_STEP = 1e-6  # as a share of Newton's


class Counts(NamedTuple):
    """Both arrays are runs x rows."""

    test: Floats
    control: Floats

    @property
    def fish(self) -> Floats:
        """In both gears."""
        return self.test + self.control


def share_of(log_ratio: Floats) -> Floats:
    """1 / (1 + exp(-f)), in a form that cannot overflow."""
    return np.asarray(0.5 + 0.5 * np.tanh(0.5 * log_ratio))


def log_likelihood(counts: Counts, log_odds: Floats) -> Floats:
    """One a run, without the binomial coefficients."""
    log_one_plus_odds = np.maximum(log_odds, 0.0) + np.log1p(np.exp(-np.abs(log_odds)))
    return np.asarray((counts.test * log_odds - counts.fish * log_one_plus_odds).sum(axis=-1))


def terms(log_odds: Floats, successes: Floats, trials: Floats) -> tuple[Floats, Floats, Floats]:
    """The binomial log-likelihood, and its first two derivatives in the log odds.

    It works from the less likely outcome, so that nothing overflows.
    """
    rare_odds = np.exp(-np.abs(log_odds))
    rare_share = rare_odds / (1.0 + rare_odds)
    rare_count = np.where(log_odds > 0, trials - successes, successes)
    value = -rare_count * np.abs(log_odds) - trials * np.log1p(rare_odds)
    slope = (trials * rare_share - rare_count) * np.where(log_odds > 0, 1.0, -1.0)
    curvature = trials * rare_share * (rare_share - 1.0)
    return value, slope, curvature


def log_coefficients(counts: Counts) -> float:
    """The binomial coefficients of the first run, for counts that need not be whole."""
    pairs = zip(counts.test[0].tolist(), counts.control[0].tolist())
    return math.fsum(math.lgamma(a + b + 1) - math.lgamma(a + 1) - math.lgamma(b + 1) for a, b in pairs)


def saturated(counts: Counts) -> Floats:
    """The log-likelihood of the observed shares themselves."""
    parts = [each * np.log(np.where(each > 0, each / counts.fish, 1.0)) for each in counts]
    return np.asarray(np.sum(parts, axis=(0, -1)))


def pearson(counts: Counts, log_odds: Floats) -> Floats:
    """Pearson's chi-square, one a run."""
    share = share_of(log_odds)
    variance = counts.fish * share * (1.0 - share)
    return np.asarray(
        np.where(variance > 0, (counts.test - counts.fish * share) ** 2 / variance, 0.0).sum(axis=-1)
    )


def regress(
    counts: Counts, basis: Floats, offset: Floats, start: Floats | None = None
) -> tuple[Floats, Floats]:
    """Newton's method, with halved steps. Returns the coefficients (runs x terms) and log-likelihoods.

    `basis` is rows x terms, and `offset` is added to each row's log odds. `start` may be the
    coefficients of the first few terms.
    """
    runs, size = len(counts.test), basis.shape[1]
    coefficients = np.zeros((runs, size))
    if start is not None:
        coefficients[:, : start.shape[1]] = start
    products = (basis[:, :, None] * basis[:, None, :]).reshape(len(basis), -1)
    logliks = log_likelihood(counts, coefficients @ basis.T + offset)
    reach, active = np.ones(runs), np.arange(runs)
    for _ in range(_MOST_STEPS):
        own = Counts(counts.test[active], counts.control[active])
        share = share_of(coefficients[active] @ basis.T + offset)
        slope = (own.test - own.fish * share) @ basis
        information = ((own.fish * share * (1.0 - share)) @ products).reshape(-1, size, size)
        ridge = _RIDGE * (1.0 + np.trace(information, axis1=1, axis2=2))
        step = np.linalg.solve(information + ridge[:, None, None] * np.eye(size), slope[:, :, None])[:, :, 0]
        trial = coefficients[active] + reach[active, None] * step
        reached = log_likelihood(own, trial @ basis.T + offset)
        is_done = (slope * step).sum(axis=1) < _LEAST_GAIN + RELATIVE_NOISE * np.abs(reached)
        accepted = reached >= logliks[active] - _LEAST_GAIN
        coefficients[active[accepted]], logliks[active[accepted]] = trial[accepted], reached[accepted]
        reach[active] = np.where(accepted, 1.0, reach[active] / 2.0)
        active = active[~is_done & (reach[active] > _SHORTEST_STEP)]
        if not active.size:
            break
    return coefficients, logliks
