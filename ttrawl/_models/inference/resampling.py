"""The draws of the double bootstrap: hauls with replacement, then a Poisson count in each of their cells."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from ttrawl._models.catch import Catch

_BLOCK_CELLS = 2**18  # counts drawn at a time, to bound the memory


class Resampling(NamedTuple):
    """The bootstrap that was asked for."""

    replicates: int = 0
    seed: int = 1
    progress: Callable[[int, int], None] | None = None  # told the replicates done, and their total
    group: int = 0  # each group of a trial has random streams of its own


class Resampler:
    """Draws new counts for one catch. They do not depend on how many runs are drawn at a time.

    If no row has both gears of a trawl, the hauls are unpaired, and each gear keeps its number of hauls.
    """

    def __init__(self, catch: Catch, resampling: Resampling) -> None:
        self._catch = catch
        first = 2 * resampling.group
        seeds = [np.random.SeedSequence(resampling.seed, spawn_key=(key,)) for key in (first, first + 1)]
        self._haul_draws, self._fish_draws = map(np.random.default_rng, seeds)
        self._haul_of_row = haul_numbers(catch)
        self._strata = haul_strata(catch)
        self._replicates = resampling.replicates

    def _copies(self, runs: int) -> Indices:
        """How often each row's haul is drawn, as runs x rows."""
        if self._catch.hauls is None:
            return np.ones((runs, len(self._haul_of_row)), dtype=np.intp)
        copies = np.zeros((runs, self._haul_of_row.max() + 1), dtype=np.intp)
        if len(self._strata) == 1:
            copies[:] = self._draw_hauls(copies.shape[1], runs)
        else:
            for run in copies:
                for hauls in self._strata:
                    run[hauls] = self._draw_hauls(len(hauls), 1)
        return copies[:, self._haul_of_row]

    def _draw_hauls(self, hauls: int, runs: int) -> Indices:
        return np.asarray(self._haul_draws.multinomial(hauls, np.full(hauls, 1.0 / hauls), runs))

    def draw(self, runs: int) -> Floats:
        """The next counts, runs x compartments x rows. A haul drawn twice has twice the mean count."""
        return np.asarray(
            self._fish_draws.poisson(self._copies(runs)[:, None, :] * self._catch.counts), float
        )

    def blocks(self) -> Iterator[Floats]:
        """All the replicates, a few at a time."""
        size = max(1, _BLOCK_CELLS // self._catch.counts.size)
        for done in range(0, self._replicates, size):
            yield self.draw(min(size, self._replicates - done))


def haul_numbers(catch: Catch) -> Indices:
    """Each row's haul, numbered from 0. Without hauls, all the rows are one."""
    if catch.hauls is None:
        return np.zeros(len(catch.lengths), dtype=np.intp)
    return np.unique(catch.hauls, return_inverse=True)[1].ravel()


def haul_strata(catch: Catch) -> list[Indices]:
    """The sets of hauls that are drawn apart: one for each gear if the hauls are unpaired."""
    haul_of_row = haul_numbers(catch)
    everything = [np.arange(haul_of_row.max(initial=0) + 1)]
    if not catch.is_trawl or catch.fractions.all(axis=0).any():
        return everything
    by_gear = [np.unique(haul_of_row[own > 0]) for own in catch.fractions]
    is_partition = all(map(len, by_gear)) and sum(map(len, by_gear)) == len(everything[0])
    return by_gear if is_partition else everything
