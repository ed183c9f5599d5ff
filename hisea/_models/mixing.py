"""The mixing shares of greatest likelihood, by a primal-dual interior-point method.

It minimises sum(shares) - mean(ln(likelihoods . shares)) over shares >= 0, whose solution sums to 1.
Unlike EM, it converges as quickly for an absent or a near-identical stock as for any other.
"""

import numpy as np

from fishcore.arrays import Array

_TOLERANCE = 1e-11
_MAX_STEPS = 300
_TO_BOUNDARY = 0.995


def _step_length(values: Array, change: Array) -> Array:
    """The longest step, up to 1, that keeps every value positive."""
    return np.asarray(_TO_BOUNDARY / np.maximum((-change / values).max(axis=1, keepdims=True), _TO_BOUNDARY))


def maximise_shares(likelihoods: Array, weights: Array) -> Array:
    """`likelihoods` is runs x stocks x rows, and `weights` runs x rows. Returns runs x stocks.

    A row that no stock can produce says nothing about the shares, and is passed over.
    """
    highest = likelihoods.max(axis=1, keepdims=True)
    weights = weights * (highest[:, 0] > 0)
    counted = weights[:, None, :] > 0
    likelihoods = np.divide(
        likelihoods, highest, out=np.ones(counted.shape[:1] + likelihoods.shape[1:]), where=counted
    )
    likelihoods[likelihoods < 1e-100] = 0.0  # subnormal products are slow, and add nothing
    fish = weights.sum(axis=1, keepdims=True)
    runs = np.flatnonzero(fish[:, 0] > 0)
    stocks = likelihoods.shape[1]
    result = np.full((len(weights), stocks), np.nan)
    likelihoods, roots = likelihoods[runs], np.sqrt(weights[runs] / fish[runs])
    shares, slack = np.full((2, len(runs), stocks), 1.0 / stocks)
    length = np.zeros((len(runs), 1))
    diagonal = np.arange(stocks)
    for _ in range(_MAX_STEPS):
        scaled = likelihoods * (roots / (shares[:, None, :] @ likelihoods)[:, 0])[:, None, :]
        gradient = 1.0 - (scaled @ roots[:, :, None])[:, :, 0]
        hessian = scaled @ scaled.swapaxes(1, 2)
        influence = shares * np.maximum(hessian[:, diagonal, diagonal], 1.0)
        going = np.abs(np.minimum(influence, gradient)).max(axis=1) > _TOLERANCE
        result[runs] = np.where((influence < gradient) & ~going[:, None], 0.0, shares)
        if not going.any():
            break
        if not going.all():
            state = runs, likelihoods, roots, shares, slack, length, gradient, hessian
            runs, likelihoods, roots, shares, slack, length, gradient, hessian = (
                each[going] for each in state
            )
        # Aim nearer the boundary only as fast as the steps have been able to follow.
        gap = np.maximum(shares * slack, shares * np.abs(gradient - slack)).mean(axis=1, keepdims=True)
        barrier = gap * np.clip((1.0 - length) ** 2, 0.02, 0.2)
        hessian[:, diagonal, diagonal] *= 1.0 + 1e-14  # identical stocks would make it singular
        hessian[:, diagonal, diagonal] += slack / shares
        change = np.linalg.solve(hessian, (barrier / shares - gradient)[:, :, None])[:, :, 0]
        slack_change = (barrier - slack * change) / shares - slack
        length = _step_length(shares, change)
        shares = shares + length * change
        slack = slack + _step_length(slack, slack_change) * slack_change
    return np.asarray(result / result.sum(axis=1, keepdims=True))
