"""Leaves out the fish that a run did not draw, as EM's POINTR does, but before they are classified."""

import numpy as np

from fishcore.arrays import Indices
from hisea._legacy.computing.job import Mixtures


def condense(frequencies: Indices) -> Mixtures:
    """Each run's drawn fish in file order, from frequencies that are runs x fish.

    A run with fewer different fish than the others is padded with its first, at weight 0.
    """
    runs, fish_in_file = frequencies.shape
    drawn = frequencies > 0
    distinct = drawn.sum(axis=1)
    filled = np.arange(max(distinct.max(), 1)) < distinct[:, None]
    cells = np.flatnonzero(drawn)
    weights = np.zeros(filled.shape)
    weights[filled] = frequencies.take(cells)
    fish = np.zeros(filled.shape, np.intp)
    fish[filled] = cells
    fish -= np.arange(runs)[:, None] * fish_in_file  # from a place in the block to a place in the run
    padding = np.maximum(fish[:, :1], 0)  # a run may have lost all its fish
    return Mixtures(np.where(filled, fish, padding), weights)
