"""The double bootstrap: hauls with replacement, then a Poisson count of fish in each of their cells."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from ttrawl._models.catch import Catch
from ttrawl._models.experiment import Experiment
from ttrawl._models.inference.refitting import refit
from ttrawl._models.search import Search

# Replicates are fitted in blocks of about this many counts, which keeps the arrays in the cache.
_BLOCK_CELLS = 2**16
_DRAWN_CELLS_PER_FITTED = 16  # a count that is only drawn and summed carries no derivatives


class Resampling(NamedTuple):
    """The bootstrap that was asked for."""

    replicates: int = 0
    seed: int = 1
    progress: Callable[[int, int], None] | None = None  # told the replicates done, and their total


def bootstrap_parameters(experiment: Experiment, found: Search, resampling: Resampling) -> Floats:
    """Replicates x parameters, for the replicates that have a finite maximum."""
    # With a stream each for hauls and fish, the draws do not depend on the size of a block.
    haul_draws, fish_draws = map(np.random.default_rng, np.random.SeedSequence(resampling.seed).spawn(2))
    cells = max(experiment.classes.counts.size, experiment.catch.counts.size // _DRAWN_CELLS_PER_FITTED)
    block = max(1, _BLOCK_CELLS // cells)
    points = []
    for done in range(0, resampling.replicates, block):
        runs = min(block, resampling.replicates - done)
        counts = experiment.class_counts(_resample(experiment.catch, runs, haul_draws, fish_draws))
        points.append(refit(found, experiment.data, counts))
        if resampling.progress:
            resampling.progress(done + runs, resampling.replicates)
    return np.concatenate(points)


def _resample(
    catch: Catch, runs: int, haul_draws: np.random.Generator, fish_draws: np.random.Generator
) -> Floats:
    """New counts, runs x compartments x rows. A haul that is drawn twice has twice the mean count."""
    if catch.hauls is None:
        copies = np.ones((runs, len(catch.lengths)), dtype=np.int64)
    else:
        names, haul_of_row = np.unique(catch.hauls, return_inverse=True)
        equal_chances = np.full(len(names), 1.0 / len(names))
        copies = haul_draws.multinomial(len(names), equal_chances, runs)[:, haul_of_row]
    return np.asarray(fish_draws.poisson(copies[:, None, :] * catch.counts), float)
