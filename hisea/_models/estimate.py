"""The five estimators and Appendix 2's standard deviations, in double precision."""

import numpy as np

from fishcore.arrays import Array
from fishcore.routines import estimators as _estimators
from hisea._models.mixing import maximise_shares


def relative_likelihoods(log_likelihoods: Array) -> Array:
    """Scaled so that each fish's highest is 1. The stocks are on the middle axis."""
    return np.asarray(np.exp(log_likelihoods - log_likelihoods.max(axis=1, keepdims=True)))


def inverses(matrices: Array) -> Array:
    """NaN where a matrix is singular."""
    result = np.full(matrices.shape, np.nan)
    usable = np.asarray(np.isfinite(matrices).all(axis=(1, 2)))
    values = np.linalg.svd(matrices[usable], compute_uv=False)
    usable[usable] = values[:, -1] > 1e-12 * values[:, 0]
    result[usable] = np.linalg.inv(matrices[usable])
    return result


def class_counts(likelihoods: Array, weights: Array) -> Array:
    return _estimators.tally(likelihoods.argmax(axis=1), weights, likelihoods.shape[1])


def five_estimates(matrices: Array, likelihoods: Array, weights: Array) -> Array:
    """Runs x estimators x stocks. A singular or unknown matrix leaves the corrected estimates NaN."""
    counts = class_counts(likelihoods, weights)
    raw = counts / counts.sum(axis=1, keepdims=True)
    corrected = (inverses(matrices) @ raw[:, :, None])[:, :, 0]
    corrected[np.abs(corrected) < 1e-14] = 0.0
    millar = corrected.copy()  # inside the simplex, Cook & Lord's estimate is the maximum
    outside = ~(corrected >= 0).all(axis=1) & np.isfinite(matrices).all(axis=(1, 2))
    by_class = np.broadcast_to(matrices, (len(raw), *matrices.shape[1:])).swapaxes(1, 2)
    millar[outside] = maximise_shares(by_class[outside], counts[outside])
    direct = maximise_shares(likelihoods, weights)
    return np.stack([raw, corrected, _estimators.constrain(corrected), millar, direct], axis=1)


def _jackknife_variances(likelihoods: Array, weights: Array, shares: Array) -> Array:
    """A share of exactly 0 has variance 0 by this method, so it is left out of the matrices."""
    present, seen = shares > 0, (weights > 0) & (likelihoods @ shares > 0)
    variances = np.where(np.isnan(shares), np.nan, 0.0)
    if present.any():
        slope, scatter = _estimators.jackknife_matrices(
            likelihoods[np.ix_(seen, present)], weights[seen], shares[present], weights[seen].sum()
        )
        variances[present] = _estimators.jackknife_variances(inverses(slope[None])[0], scatter)
    return variances


def standard_deviations(
    matrix: Array, sizes: list[int] | None, likelihoods: Array, estimates: Array
) -> Array:
    """Estimators x stocks, for one mixture's likelihoods (stocks x fish). Cook's constrained has none."""
    raw, corrected, _, millar, direct = estimates
    fish = likelihoods.shape[1]
    variances = np.full(estimates.shape, np.nan)
    variances[0] = raw * (1.0 - raw) / fish
    if sizes is not None:
        inverse = inverses(matrix[None])[0]
        variances[1] = _estimators.pella_robertson_variances(matrix, inverse, raw, corrected, sizes, fish)
    variances[3] = _jackknife_variances(matrix, raw * fish, millar)
    variances[4] = _jackknife_variances(likelihoods.T, np.ones(fish), direct)
    return np.asarray(np.sqrt(np.maximum(variances, 0.0)))
