"""Runs a Markov chain from each particle until there are enough draws, and measures what they are worth."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from prodfit._models.assess.sampler import PARTICLES, Particles, Sampler

Watch = Callable[[Particles], Floats]  # the quantities that must be precise, as (quantities, particles)

ENOUGH_DRAWS = 2000  # effective ones, for the limits
_WANTED_FOR_MEDIANS = 3000
# Chains that never moved would count as one draw each, so any fewer than this show that they are stuck.
_LEAST_DRAWS = 1.5 * PARTICLES
_LEAST_KEPT, _MOST_KEPT = 8, 16  # states of each chain
_MOST_SWEEPS = 160
_BURN_IN_TRAVEL = 1.5
_WIDEST_DRIFT = 4.0  # in standard errors
_FAMILIES, _MOST_LIKENESS = 100, 1.7
_POINTS = (0.5, 0.025, 0.975)


class Precision(NamedTuple):
    """What the draws are worth, for the watched quantity that fares worst."""

    draws: int
    for_medians: float  # the number of independent draws that would do as well
    for_limits: float
    is_drifting: bool

    @property
    def effective(self) -> float:
        """For the medians and the limits alike."""
        return min(self.for_medians, self.for_limits)

    @property
    def has_converged(self) -> bool:
        """Whether the chains have forgotten where they began."""
        return self.for_medians >= _LEAST_DRAWS and not self.is_drifting


def precision(watched: Floats) -> Precision:
    """From (states, quantities, chains). The chains are independent, so their spread gives the error."""
    states, _, chains = watched.shape
    ordered = np.sort(watched.swapaxes(0, 1).reshape(-1, states * chains))
    points = ordered[:, [int(share * states * chains) for share in _POINTS]].T
    below = watched < points[:, None, :, None]  # (points, states, quantities, chains)
    shares = below.mean(axis=1)
    overall, between = shares.mean(axis=2), shares.var(axis=2)
    effective = np.where(between > 0, chains * overall * (1.0 - overall) / between, np.inf)
    effective = np.minimum(effective, states * chains)  # a quantity that is fixed has no error
    change = below[0, states // 2 :].mean(axis=0) - below[0, : states // 2].mean(axis=0)
    is_drifting = np.abs(change.mean(axis=1)) > _WIDEST_DRIFT * change.std(axis=1) / np.sqrt(chains)
    # Resampling leaves a particle's copies side by side, so alike neighbours still remember their ancestor.
    families = shares[0].reshape(-1, _FAMILIES, chains // _FAMILIES).mean(axis=2)
    is_drifting |= families.var(axis=1) * (chains // _FAMILIES) > _MOST_LIKENESS * between[0]
    return Precision(
        states * chains, float(effective[0].min()), float(effective[1:].min()), bool(is_drifting.any())
    )


def run_chains(
    sampler: Sampler, watch: Watch, report: Callable[[float], None]
) -> tuple[Particles, Precision]:
    """Draws from the posterior. `report` is told the share of the work that is done."""
    sampler.mix(_BURN_IN_TRAVEL)
    states: list[tuple[Particles, Floats]] = []
    sweeps, gap = 0, 1
    while True:
        for _ in range(gap):
            sampler.sweep()
        sweeps += gap
        states.append(
            (sampler.particles._replace(noise=sampler.particles.noise[:0].copy()), watch(sampler.particles))
        )
        if len(states) < _LEAST_KEPT:
            continue
        worth = precision(np.array([watched for _, watched in states]))
        reached = min(worth.for_medians / _WANTED_FOR_MEDIANS, worth.for_limits / ENOUGH_DRAWS)
        if sweeps >= _MOST_SWEEPS or (reached >= 1.0 and not worth.is_drifting):
            return Particles.joined([particles for particles, _ in states]), worth
        report(min(reached, 1.0))
        if worth.is_drifting:  # so the earlier states were still on their way
            states = states[len(states) // 2 :]
        elif len(states) == _MOST_KEPT:
            states, gap = states[1::2], 2 * gap
