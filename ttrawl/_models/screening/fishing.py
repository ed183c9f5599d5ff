"""Tests whether the gears or meshes of each haul fished as the table was taken to say."""

import numpy as np

from fishcore.arrays import Floats, Indices
from ttrawl._models.catch import Catch
from ttrawl._models.screening.rough import rough_fit, shares_of

# A mesh that should have caught this many fish, and caught none, was hardly fished. A lower mean a
# haul is not trusted, since it comes from the hauls in which the mesh did catch something.
_MISSED_IN_ONE_HAUL, _MISSED_IN_ALL, _MISSED_A_HAUL = 20.0, 12.0, 3.0
_LEAST_GAIN = 5.0  # in log-likelihood: odds of about 150 to 1
_LEAST_T = 3.0
_LARGE_FISH = 1 / 3  # the longest of the catch, which a selective gear is taken to keep


def meshes_not_fished(catch: Catch, hauls: Indices, absent: Floats) -> dict[int, float]:
    """The meshes that have no row in hauls where they should have had many fish, with that number a haul.

    `hauls` numbers each row's haul. `absent` is meshes x rows, with 1 where the mesh has no row in the haul.
    """
    present = catch._replace(fractions=catch.fractions * (1 - absent))
    fit = rough_fit(present)
    weights = fit.weights * catch.fractions
    listed = (weights * (1 - absent)).sum(axis=0)
    odds = np.divide(weights * absent, listed, out=np.zeros(weights.shape), where=listed > 0)
    # A fish far from every listed mesh's range says little of the others, however great the odds.
    missed = np.minimum(odds, 1.0) * catch.counts.sum(axis=0)
    found = {}
    for mesh, own in enumerate(missed):
        by_haul = np.bincount(hauls, own)[np.bincount(hauls, absent[mesh]) > 0]
        is_habitual = by_haul.sum() >= max(_MISSED_IN_ALL, _MISSED_A_HAUL * len(by_haul))
        if is_habitual or (by_haul >= _MISSED_IN_ONE_HAUL).any():
            found[mesh] = float(by_haul.mean())
    return found


def _usual_shares(catch: Catch, comparing: bool) -> tuple[Floats, Floats]:
    """The shares if all fished alike, and the counts that show it."""
    if not catch.is_trawl:
        return rough_fit(catch).shares, catch.counts
    order = np.argsort(-catch.lengths)
    longer = np.cumsum(catch.counts.sum(axis=0)[order])
    shortest = 0.0 if comparing else catch.lengths[order][np.searchsorted(longer, _LARGE_FISH * longer[-1])]
    return shares_of(catch.fractions), catch.counts * (catch.lengths >= shortest)


def catches_follow(catch: Catch, hauls: Indices, effort: Floats, comparing: bool) -> bool:
    """Whether these efforts, compartments x rows and above 0, explain the shares beyond chance."""
    shares, counts = _usual_shares(catch, comparing)
    mean_effort = (shares * effort).sum(axis=0)
    ratios = np.divide(effort, mean_effort, out=np.ones(effort.shape), where=mean_effort > 0)
    gains = np.bincount(hauls, (counts * np.log(ratios)).sum(axis=0))
    scatter = np.sqrt(((gains - gains.mean()) ** 2).sum())
    return bool(gains.sum() > max(_LEAST_GAIN, _LEAST_T * scatter))
