"""The closed-form estimators and standard deviations that the legacy and exact faces share.

A classification matrix has a column for each true stock and a row for each assigned one.
"""

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.routines.precision import DOUBLE, Arithmetic

ESTIMATORS = ("raw", "cook_lord", "cook_constrained", "millar_constrained", "maximum_likelihood")
LABELS = {
    "raw": "Raw",
    "cook_lord": "Cook & Lord",
    "cook_constrained": "Cook constrained",
    "millar_constrained": "Millar constrained",
    "maximum_likelihood": "Maximum likelihood",
}
# Positions along an array's axis of estimators: the paper's (1) to (5), and the columns of THETA.
RAW, COOK_LORD, COOK_CONSTRAINED, MILLAR_CONSTRAINED, MAXIMUM_LIKELIHOOD = range(len(ESTIMATORS))


def tally(labels: Indices, weights: Floats | Indices, count: int) -> Floats:
    """The summed weights of labels 0 to count - 1, as runs x count.

    `labels` and `weights` are runs x fish; either may have a single row that all runs share.
    """
    runs = max(len(labels), len(weights))
    cells = labels + np.arange(runs)[:, None] * count
    flat = np.broadcast_to(weights, cells.shape).ravel()
    sums = np.bincount(cells.ravel(), flat, runs * count)
    return np.asarray(sums, np.float64).reshape(runs, count)


def classification_matrices(classes: Indices, frequencies: Floats | Indices, sizes: list[int]) -> Floats:
    """GETPHI: the share of each stock's fish assigned to each class, as runs x classes x stocks.

    `classes` and `frequencies` are runs x fish, with the fish in stock order.
    """
    stocks = len(sizes)
    origin = np.repeat(np.arange(stocks), sizes)
    counts = tally(classes.astype(np.intp) * stocks + origin, frequencies, stocks * stocks)
    counts = counts.reshape(-1, stocks, stocks)
    return np.asarray(counts / counts.sum(axis=1, keepdims=True))


@np.errstate(all="ignore")
def constrain(shares: Floats, arithmetic: Arithmetic = DOUBLE) -> Floats:
    """Cook's constraint in COOKLRD: zero the negative shares, and take the excess evenly from the rest.

    `shares` is runs x stocks. Taking the excess can make another share negative, so this repeats.
    """
    shares = shares.copy()
    while True:
        runs = np.flatnonzero((shares < 0).any(axis=1))
        if not runs.size:
            return shares
        positive = shares[runs] > 0  # A
        kept = positive * shares[runs]
        excess = arithmetic.total(kept.T)[:, None] - 1.0
        shares[runs] = arithmetic.store(kept - positive * excess / positive.sum(axis=1, keepdims=True))


def _sandwich_diagonal(outer: Floats, inner: Floats) -> Floats:
    """The diagonal of outer @ inner @ outer.T, summed as MXMULT2 sums it."""
    half = DOUBLE.matmul(outer[None], inner[None])
    return np.diagonal(DOUBLE.matmul(half, outer.T[None])[0])


def _mirror_lower(matrix: Floats) -> Floats:
    """The listing works out a lower triangle and copies it, so the two halves round alike."""
    return np.where(np.tri(len(matrix), dtype=bool), matrix, matrix.T)


@np.errstate(all="ignore")
def pella_robertson_variances(
    matrix: Floats, inverse: Floats, raw: Floats, corrected: Floats, sizes: list[int], fish: float
) -> Floats:
    """PANDR: the variances of Cook & Lord's estimates, from sampling both mixture and baseline.

    They are the diagonal of inverse @ spread @ inverse.T, where, with m[k] column k of `matrix`,

        spread = (diag(raw) - raw raw') / fish
                 + the sum over stocks k of corrected[k]^2 / sizes[k] * (diag(m[k]) - m[k] m[k]')

    The matrices are stocks x stocks, and `raw` and `corrected` have a value a stock.
    """
    spread = -raw[:, None] * raw / fish + np.diag(raw / fish)
    weighted = corrected * corrected / sizes * matrix
    spread = _mirror_lower(DOUBLE.matmul(-weighted[None], matrix.T[None], spread[None])[0])
    np.fill_diagonal(spread, DOUBLE.total(weighted.T, np.diagonal(spread)))
    return _sandwich_diagonal(inverse, spread)


@np.errstate(all="ignore")
def jackknife_matrices(
    likelihoods: Floats, weights: Floats, shares: Floats, fish: float
) -> tuple[Floats, Floats]:
    """IJACK's H and D, each stocks x stocks, from likelihoods x that are rows x stocks.

    With density = x @ shares, and sums over the rows, each counted `weights` times:

        H[i, j] = shares[i] sum(x[i] x[j] / density^2), plus fish - sum(x[i] / density) if i = j
        D[i, j] = shares[i] shares[j] sum((x[i] / density - 1) (x[j] / density - 1))
    """
    density = DOUBLE.total((likelihoods * shares).T)[:, None]
    weighted = weights[:, None] * likelihoods
    influence = likelihoods / density - 1.0
    curvature = np.empty((len(shares), len(shares)))
    scatter = np.empty_like(curvature)
    for stock in range(len(shares)):
        curvature[stock] = DOUBLE.total(weighted[:, [stock]] * likelihoods / (density * density))
        scatter[stock] = DOUBLE.total(weights[:, None] * influence[:, [stock]] * influence)
    slope = _mirror_lower(curvature) * shares[:, None]
    np.fill_diagonal(slope, np.diagonal(slope) + fish - DOUBLE.total(weighted / density))
    return slope, _mirror_lower(scatter * shares[:, None] * shares)


@np.errstate(all="ignore")
def jackknife_variances(inverse_slope: Floats, scatter: Floats) -> Floats:
    """The infinitesimal-jackknife variances of likelihood estimates, from sampling the mixture alone.

    They are the diagonal of inverse(H) @ D @ inverse(H).T, with H and D from `jackknife_matrices`.
    """
    return _sandwich_diagonal(inverse_slope, scatter)
