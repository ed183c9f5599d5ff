"""The five estimators of Millar (1988), in double precision, for many runs at once.

Below, C is the classification matrix, with a row an assigned stock and a column a true one; y is the
share of the mixed fish assigned to each stock; and p is the composition.
"""

import numpy as np

from fishcore.arrays import Floats
from fishcore.routines.estimators import ESTIMATORS, constrain, tally
from hisea._models.estimators.mixing import maximise_shares

# Positions along an array's axis of estimators.
RAW = ESTIMATORS.index("raw")
COOK_LORD = ESTIMATORS.index("cook_lord")
COOK_CONSTRAINED = ESTIMATORS.index("cook_constrained")
MILLAR_CONSTRAINED = ESTIMATORS.index("millar_constrained")
MAXIMUM_LIKELIHOOD = ESTIMATORS.index("maximum_likelihood")

# Below this ratio of least to greatest singular value, an inverse would keep under four digits.
_LEAST_SINGULAR_RATIO = 1e-12
# A share this small is the rounding of an exact 0, and must not count as negative.
_ROUNDING = 1e-14


def relative_likelihoods(log_likelihoods: Floats) -> Floats:
    """Likelihoods (runs x stocks x fish), scaled so that each fish's highest is 1."""
    return np.asarray(np.exp(log_likelihoods - log_likelihoods.max(axis=1, keepdims=True)))


def inverses(matrices: Floats) -> Floats:
    """The inverse of each run's square matrix; NaN where it is singular or unknown."""
    known = np.flatnonzero(np.isfinite(matrices).all(axis=(1, 2)))
    singular_values = np.linalg.svd(matrices[known], compute_uv=False)
    greatest, least = singular_values[:, 0], singular_values[:, -1]
    invertible = known[least > _LEAST_SINGULAR_RATIO * greatest]
    result = np.full(matrices.shape, np.nan)
    result[invertible] = np.linalg.inv(matrices[invertible])
    return result


def _cook_lord(matrices: Floats, raw: Floats) -> Floats:
    """p = inverse(C) y, as runs x stocks. A share may be negative."""
    shares: Floats = (inverses(matrices) @ raw[:, :, None])[:, :, 0]
    shares[np.abs(shares) < _ROUNDING] = 0.0
    return shares


def _millar_constrained(matrices: Floats, counts: Floats, cook_lord: Floats) -> Floats:
    """The p >= 0 that maximises sum(counts ln(C p)), as runs x stocks.

    Where Cook & Lord's estimate has no negative share it is that maximum, so only the rest are searched.
    """
    searched = ~(cook_lord >= 0).all(axis=1) & np.isfinite(matrices).all(axis=(1, 2))
    class_likelihoods = np.broadcast_to(matrices, (len(counts), *matrices.shape[1:])).swapaxes(1, 2)
    shares = cook_lord.copy()
    shares[searched] = maximise_shares(class_likelihoods[searched], counts[searched])
    return shares


def five_estimates(matrices: Floats, likelihoods: Floats, weights: Floats) -> Floats:
    """The composition, as runs x estimators x stocks, with NaN for an estimate that does not exist.

    Args:
        matrices: C, as runs x stocks x stocks, or one for all runs.
        likelihoods: Runs x stocks x fish, or one table for all runs.
        weights: How often each fish is in the mixture, as runs x fish.
    """
    stocks = likelihoods.shape[1]
    counts = tally(likelihoods.argmax(axis=1), weights, stocks)
    raw = counts / counts.sum(axis=1, keepdims=True)
    cook_lord = _cook_lord(matrices, raw)
    estimates = np.empty((len(raw), len(ESTIMATORS), stocks))
    estimates[:, RAW] = raw
    estimates[:, COOK_LORD] = cook_lord
    estimates[:, COOK_CONSTRAINED] = constrain(cook_lord)
    estimates[:, MILLAR_CONSTRAINED] = _millar_constrained(matrices, counts, cook_lord)
    estimates[:, MAXIMUM_LIKELIHOOD] = maximise_shares(likelihoods, weights)
    return estimates
