"""The double bootstrap of a fit: resamples the catch in blocks, and refits each replicate."""

import numpy as np

from ttrawl._models.experiment import Experiment
from ttrawl._models.fitted_curve import Replicates
from ttrawl._models.inference.refitting import refit
from ttrawl._models.inference.resampling import Resampler, Resampling
from ttrawl._models.search import Search

# Replicates are fitted in blocks of about this many counts, which keeps the arrays in the cache.
_BLOCK_CELLS = 2**16
_DRAWN_CELLS_PER_FITTED = 16  # a count that is only drawn and summed carries no derivatives


def bootstrap(experiment: Experiment, found: Search, resampling: Resampling) -> Replicates:
    """Each replicate climbs from the estimate that the search found."""
    resampler = Resampler(experiment.catch, resampling)
    cells = max(np.size(experiment.data.counts), experiment.catch.counts.size // _DRAWN_CELLS_PER_FITTED)
    block = max(1, _BLOCK_CELLS // cells)
    points, numbers = [], []
    for done in range(0, resampling.replicates, block):
        runs = min(block, resampling.replicates - done)
        fitted, succeeded = refit(found, experiment.data, experiment.cell_counts(resampler.draw(runs)))
        points.append(fitted)
        numbers.append(done + succeeded)
        if resampling.progress:
            resampling.progress(done + runs, resampling.replicates)
    return Replicates(resampling.replicates, np.concatenate(points), np.concatenate(numbers))
