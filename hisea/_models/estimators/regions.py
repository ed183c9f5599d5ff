"""Adds the stocks' shares into regions."""

import numpy as np

from fishcore.arrays import Floats
from hisea._models.estimators.intervals import from_deviations
from hisea._models.result import Region
from hisea._models.stocks import Regions

_LEAST_SINGULAR_RATIO = 1e-12


def regions_by_name(
    regions: Regions, stocks: tuple[str, ...], shares: Floats, errors: Floats, limits: tuple[Floats, Floats]
) -> dict[str, Region]:
    """From arrays with a value for each region."""
    rows = np.column_stack([shares, errors, *limits]).tolist()
    return {
        name: Region(tuple(stock for stock, own in zip(stocks, regions.of_stock) if own == index), *row)
        for index, (name, row) in enumerate(zip(regions.names, rows))
    }


def _deviations(regions: Regions, shares: Floats, likelihoods: Floats) -> Floats:
    """The infinitesimal jackknife, for sums of shares.

    With r a fish's likelihoods over its density, the fish moves the shares by inverse(sum r r') (r - 1).
    Identical stocks make that matrix singular, yet their sum is known, so the inverse is generalised.
    """
    present = shares > 0
    ratios = (likelihoods / (shares @ likelihoods))[present]
    influence = np.zeros(likelihoods.shape)
    influence[present] = np.linalg.pinv(ratios @ ratios.T, _LEAST_SINGULAR_RATIO) @ (ratios - 1.0)
    return np.asarray(np.linalg.norm(regions.summed(influence.T), axis=0))


def regional_shares(
    regions: Regions, stocks: tuple[str, ...], shares: Floats, likelihoods: Floats
) -> dict[str, Region]:
    """With intervals that allow for the mixture alone. `likelihoods` is stocks x fish."""
    totals = regions.summed(shares)
    # A region's fish are like its stocks in their fitted proportions, or in equal ones if it is absent.
    weights = np.where(totals[regions.of_stock] > 0, shares, 1.0)
    blended = (regions.summed(likelihoods.T * weights) / regions.summed(weights)).T
    deviations = _deviations(regions, shares, likelihoods)
    return regions_by_name(regions, stocks, totals, deviations, from_deviations(totals, deviations, blended))
