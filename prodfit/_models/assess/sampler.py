"""Sequential Monte Carlo from the priors to the posterior.

A particle is a set of standard normal scores: some give the parameters, and the rest, its noise, give the
path. The path's weight is raised to a power that climbs from 0 to 1. Every step moves all the particles at
once, so that the only loops are over the steps and the years.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Mask
from prodfit._models.assess.bend import Bend, fitted_bend
from prodfit._models.assess.mixture import Mixture, fitted_mixture
from prodfit._models.assess.paths import Paths

Weigh = Callable[[Floats, Floats], Paths]  # takes the parameters' scores, and the noise

PARTICLES = 1000
_WIDEST_SCORE = 6.0
_KEPT_SHARE = 0.5  # of the effective sample size, at each rise in the power
_WANTED_ACCEPTANCE = 0.3
_STAGE_TRAVEL = 0.8  # in fresh draws for each particle
_MOST_STAGE_SWEEPS = 15
_LEAST_SURVIVORS, _MOST_PRIOR_BATCHES = 200, 30


class NoSurvivors(Exception):
    """Next to no draw from the priors can bear the catches."""


class Particles(NamedTuple):
    """The last axis runs over them."""

    scores: Floats
    noise: Floats
    log_weight: Floats
    log_p: Floats
    level: Floats

    def chosen(self, which: Indices | Mask) -> "Particles":
        """A copy of some of them."""
        return Particles._make(np.ascontiguousarray(each[..., which]) for each in self)

    @staticmethod
    def joined(clouds: Sequence["Particles"]) -> "Particles":
        """Several clouds as one."""
        return Particles._make(np.concatenate(parts, axis=-1) for parts in zip(*clouds))


class Sampler:
    """A cloud of particles, and the means to move it."""

    def __init__(self, weigh: Weigh, dimensions: int, noises: int, draws: "np.random.Generator") -> None:
        """Starts from the priors. Raises NoSurvivors."""
        self._weigh, self._draws = weigh, draws
        self._mixture: Mixture | None = None
        self._bend: Bend | None = None
        self._step = 1.0
        self.power = 0.0
        self.particles = self._survivors(dimensions, noises)

    def _weighed(self, scores: Floats, noise: Floats) -> Particles:
        particles = Particles(scores, noise, *self._weigh(scores, noise))
        particles.log_weight[(np.abs(scores) > _WIDEST_SCORE).any(axis=0)] = -np.inf
        return particles

    def _survivors(self, dimensions: int, noises: int) -> Particles:
        batches: list[Particles] = []
        while sum(len(batch.log_weight) for batch in batches) < _LEAST_SURVIVORS:
            if len(batches) == _MOST_PRIOR_BATCHES:
                raise NoSurvivors
            drawn = self._draws.standard_normal((dimensions + noises, PARTICLES))
            batch = self._weighed(drawn[:dimensions], drawn[dimensions:])
            batches.append(batch.chosen(np.isfinite(batch.log_weight)))
        return Particles.joined(batches)

    def raise_power(self) -> None:
        """One stage: reweigh the particles, resample them, and move the copies apart."""
        log_weight = self.particles.log_weight - self.particles.log_weight.max()
        rise = _largest_rise(log_weight, 1.0 - self.power)
        self.power = 1.0 if rise == 1.0 - self.power else self.power + rise
        totals = np.cumsum(np.exp(rise * log_weight))
        evenly = (self._draws.random() + np.arange(PARTICLES)) / PARTICLES * totals[-1]
        self.particles = self.particles.chosen(np.minimum(np.searchsorted(totals, evenly), len(totals) - 1))
        self.mix(_STAGE_TRAVEL)

    def mix(self, travel: float) -> None:
        """Fit the proposal to the particles, and tune its step while they travel so far."""
        scores = self.particles.scores
        groups = None
        if self._mixture is not None and self._bend is not None:
            groups = self._mixture.memberships(self._bend.straightened(scores))
        self._bend = fitted_bend(scores)
        self._mixture = fitted_mixture(self._bend.straightened(scores), groups, self._draws)
        for _ in range(_MOST_STAGE_SWEEPS):
            accepted, travelled = self.sweep()
            self._step = min(max(self._step * math.exp(2.0 * (accepted - _WANTED_ACCEPTANCE)), 0.02), 2.0)
            travel -= travelled
            if travel <= 0:
                break

    def sweep(self) -> tuple[float, float]:
        """One Metropolis-Hastings move for each particle. Returns the share accepted, and the mean travel."""
        assert self._mixture is not None and self._bend is not None
        now, draws = self.particles, self._draws
        steps = np.minimum(self._step * draws.lognormal(0.0, 0.7, PARTICLES), 1.0)
        moved, log_ratio = self._mixture.proposed(self._bend.straightened(now.scores), steps, draws)
        scores, kept = self._bend.bent(moved), np.sqrt(1.0 - steps * steps)
        trial = self._weighed(scores, kept * now.noise + steps * draws.standard_normal(now.noise.shape))
        log_ratio += self.power * (trial.log_weight - now.log_weight)
        log_ratio += 0.5 * (now.scores**2 - scores**2).sum(axis=0)
        is_accepted = -draws.standard_exponential(PARTICLES) < log_ratio
        self.particles = Particles._make(np.where(is_accepted, new, old) for new, old in zip(trial, now))
        return float(is_accepted.mean()), float((is_accepted * (1.0 - kept)).mean())


def _largest_rise(log_weight: Floats, most: float) -> float:
    """The rise in the power that keeps the effective sample size at its share."""

    def is_safe(rise: float) -> bool:
        weights = np.exp(rise * log_weight)
        return bool(weights.sum() ** 2 >= _KEPT_SHARE * len(weights) * (weights @ weights))

    if is_safe(most):
        return most
    low, high = math.log(most) - 60.0, math.log(most)
    for _ in range(12):
        middle = 0.5 * (low + high)
        low, high = (middle, high) if is_safe(math.exp(middle)) else (low, middle)
    return math.exp(low)
