"""The selectivity of all the meshes together, and the catch at length corrected for it.

The gang's selectivity is the sum over meshes of effort times power times retention, scaled to a
height of 1 over the lengths caught.
"""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from ttrawl._models.catch import Catch, sum_by_length
from ttrawl._models.designs.mesh import MeshModel
from ttrawl._models.fitted_curve import FittedCurve
from ttrawl._models.inference.resampling import haul_numbers

LEAST_TRUSTED = 0.1  # below this selectivity, a correction multiplies the catch, and its error, by over 10
_SEARCH_POINTS = 2001


class GangSelectivity(NamedTuple):
    """At each length that has fish."""

    weights: Floats  # one a mesh: the selectivity is retention @ weights
    lengths: Floats
    selectivity: Floats
    caught: Floats

    @property
    @np.errstate(all="ignore")
    def corrected(self) -> Floats:
        """What the gang would have caught, had it fished every length as well as its best."""
        return self.caught / self.selectivity


def _total_effort(catch: Catch) -> Floats:
    """Each mesh's, summed over the hauls. A haul's effort is repeated in each of its rows."""
    haul = haul_numbers(catch)
    return np.asarray(catch.fractions @ (1.0 / np.bincount(haul)[haul]))


def gang_selectivity(catch: Catch, curve: FittedCurve) -> GangSelectivity:
    """`catch` keeps its empty rows, since a haul that caught nothing was fished all the same."""
    assert isinstance(curve.model, MeshModel)
    weights = _total_effort(catch) * np.exp(curve.model.log_powers(curve.point))
    lengths, caught = sum_by_length(catch.lengths, catch.counts.sum(axis=0))
    lengths, caught = lengths[caught > 0], caught[caught > 0]
    searched = np.concatenate([lengths, np.linspace(lengths[0], lengths[-1], _SEARCH_POINTS)])
    summed = curve.retention(searched) @ weights
    return GangSelectivity(weights / summed.max(), lengths, summed[: len(lengths)] / summed.max(), caught)
