"""The closed-form estimators and standard deviations that the legacy and exact faces share.

A classification matrix has a column for each true stock and a row for each assigned one.
"""

import numpy as np

from fishcore.arrays import Array
from fishcore.routines.precision import DOUBLE, Arithmetic

ESTIMATORS = ("raw", "cook_lord", "cook_constrained", "millar_constrained", "maximum_likelihood")
LABELS = dict(
    zip(ESTIMATORS, ("Raw", "Cook & Lord", "Cook constrained", "Millar constrained", "Maximum likelihood"))
)


def tally(labels: Array, weights: Array, count: int) -> Array:
    """For each run, the summed weights of labels 0 to count - 1."""
    runs = max(len(labels), len(weights))
    cells = labels + np.arange(runs)[:, None] * count
    flat = np.broadcast_to(weights, cells.shape).ravel()
    return np.bincount(cells.ravel(), flat, runs * count).reshape(runs, count)


def classification_matrices(classes: Array, frequencies: Array, sizes: list[int]) -> Array:
    """GETPHI: the share of each stock's fish assigned to each class. The fish are in stock order."""
    stocks = len(sizes)
    origin = np.repeat(np.arange(stocks), sizes)
    counts = tally(classes.astype(np.intp) * stocks + origin, frequencies, stocks * stocks)
    counts = counts.reshape(-1, stocks, stocks)
    return np.asarray(counts / counts.sum(axis=1, keepdims=True))


@np.errstate(all="ignore")
def constrain(shares: Array, arithmetic: Arithmetic = DOUBLE) -> Array:
    """Cook's constraint in COOKLRD: zero the negative shares, and take the excess evenly from the rest."""
    shares = shares.copy()
    while (runs := np.flatnonzero((shares < 0).any(axis=1))).size:
        positive = shares[runs] > 0
        kept = positive * shares[runs]
        excess = arithmetic.total(kept.T)[:, None] - 1.0
        shares[runs] = arithmetic.store(kept - positive * excess / positive.sum(axis=1, keepdims=True))
    return shares


def _sandwich_diagonal(outer: Array, inner: Array) -> Array:
    """The diagonal of outer @ inner @ outer.T, summed as MXMULT2 sums it."""
    return np.diagonal(DOUBLE.matmul(DOUBLE.matmul(outer[None], inner[None]), outer.T[None])[0])


def _mirror_lower(matrix: Array) -> Array:
    return np.where(np.tri(len(matrix), dtype=bool), matrix, matrix.T)


@np.errstate(all="ignore")
def pella_robertson_variances(
    matrix: Array, inverse: Array, raw: Array, corrected: Array, sizes: list[int], fish: float
) -> Array:
    """PANDR: the variances of Cook & Lord's estimates, from sampling both mixture and baseline."""
    spread = -raw[:, None] * raw / fish + np.diag(raw / fish)
    weighted = corrected * corrected / sizes * matrix
    spread = _mirror_lower(DOUBLE.matmul(-weighted[None], matrix.T[None], spread[None])[0])
    np.fill_diagonal(spread, DOUBLE.total(weighted.T, np.diagonal(spread)))
    return _sandwich_diagonal(inverse, spread)


@np.errstate(all="ignore")
def jackknife_matrices(likelihoods: Array, weights: Array, shares: Array, fish: float) -> tuple[Array, Array]:
    """IJACK's H and D, from likelihoods that are rows x stocks."""
    density = DOUBLE.total((likelihoods * shares).T)[:, None]
    weighted = weights[:, None] * likelihoods
    influence = likelihoods / density - 1.0
    stocks = range(len(shares))
    curvature = np.array([DOUBLE.total(weighted[:, [i]] * likelihoods / (density * density)) for i in stocks])
    slope = _mirror_lower(curvature) * shares[:, None]
    np.fill_diagonal(slope, np.diagonal(slope) + fish - DOUBLE.total(weighted / density))
    scatter = np.array([DOUBLE.total(weights[:, None] * influence[:, [i]] * influence) for i in stocks])
    return slope, _mirror_lower(scatter * shares[:, None] * shares)


@np.errstate(all="ignore")
def jackknife_variances(inverse_slope: Array, scatter: Array) -> Array:
    """The infinitesimal-jackknife variances of likelihood estimates, from sampling the mixture alone."""
    return _sandwich_diagonal(inverse_slope, scatter)
