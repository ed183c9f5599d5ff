"""The double bootstrap of a fit: resamples the catch in blocks, and refits each replicate."""

import numpy as np

from fishcore.arrays import Floats
from ttrawl._models.experiment import Experiment
from ttrawl._models.inference.refitting import refit
from ttrawl._models.inference.resampling import Resampler, Resampling
from ttrawl._models.search import Search

# Replicates are fitted in blocks of about this many counts, which keeps the arrays in the cache.
_BLOCK_CELLS = 2**16
_DRAWN_CELLS_PER_FITTED = 16  # a count that is only drawn and summed carries no derivatives


def bootstrap_parameters(experiment: Experiment, found: Search, resampling: Resampling) -> Floats:
    """Replicates x parameters, for the replicates that have a finite maximum."""
    resampler = Resampler(experiment.catch, resampling)
    cells = max(experiment.classes.counts.size, experiment.catch.counts.size // _DRAWN_CELLS_PER_FITTED)
    block = max(1, _BLOCK_CELLS // cells)
    points = []
    for done in range(0, resampling.replicates, block):
        runs = min(block, resampling.replicates - done)
        points.append(refit(found, experiment.data, experiment.class_counts(resampler.draw(runs))))
        if resampling.progress:
            resampling.progress(done + runs, resampling.replicates)
    return np.concatenate(points)
