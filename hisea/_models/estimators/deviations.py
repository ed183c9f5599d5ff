"""The estimators' standard deviations, as in Appendix 2 of Millar (1988)."""

import numpy as np

from fishcore.arrays import Floats
from fishcore.routines.estimators import jackknife_matrices, jackknife_variances, pella_robertson_variances
from hisea._models.estimators.estimate import COOK_LORD, MAXIMUM_LIKELIHOOD, MILLAR_CONSTRAINED, RAW, inverses


def _inverse(matrix: Floats) -> Floats:
    return np.asarray(inverses(matrix[None])[0])


def _jackknife(likelihoods: Floats, weights: Floats, shares: Floats) -> Floats:
    """The infinitesimal-jackknife variances of shares fitted to weighted rows (rows x stocks).

    A share of exactly 0 has variance 0 by this method, so it is left out of the matrices.
    """
    present = shares > 0
    seen = (weights > 0) & (likelihoods @ shares > 0)
    variances = np.where(np.isnan(shares), np.nan, 0.0)
    if present.any():
        slope, scatter = jackknife_matrices(
            likelihoods[np.ix_(seen, present)], weights[seen], shares[present], weights[seen].sum()
        )
        variances[present] = jackknife_variances(_inverse(slope), scatter)
    return variances


def standard_deviations(
    matrix: Floats, sizes: list[int] | None, likelihoods: Floats, estimates: Floats
) -> Floats:
    """The SDs of one mixture's estimates (estimators x stocks). Cook's constrained estimate has none.

    Args:
        matrix: The classification matrix, as assigned stocks x true stocks.
        sizes: Each stock's baseline fish, if there is a baseline.
        likelihoods: Stocks x mixed fish.
        estimates: Estimators x stocks.
    """
    raw, fish = estimates[RAW], likelihoods.shape[1]
    variances = np.full(estimates.shape, np.nan)
    variances[RAW] = raw * (1.0 - raw) / fish
    if sizes is not None:
        variances[COOK_LORD] = pella_robertson_variances(
            matrix, _inverse(matrix), raw, estimates[COOK_LORD], sizes, fish
        )
    variances[MILLAR_CONSTRAINED] = _jackknife(matrix, raw * fish, estimates[MILLAR_CONSTRAINED])
    variances[MAXIMUM_LIKELIHOOD] = _jackknife(likelihoods.T, np.ones(fish), estimates[MAXIMUM_LIKELIHOOD])
    return np.asarray(np.sqrt(np.maximum(variances, 0.0)))
