"""The mixing shares of greatest likelihood, by a primal-dual interior-point method.

With likelihoods L and weights w that sum to 1, it minimises f(p) = sum(p) - sum(w ln(p . L)) over
p >= 0, whose solution sums to 1. There, each stock has either no share or no gradient. The search
keeps a positive slack z in place of the gradient, and takes Newton steps towards

    gradient = z,    p z = barrier,

while the barrier falls to 0. Unlike EM, it converges as quickly for an absent or a near-identical
stock as for any other.
"""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Mask

_TOLERANCE = 1e-11  # far below any digit reported, and above the rounding of the gradient
_MAX_STEPS = 300  # a backstop, so that no input can hang
_TO_BOUNDARY = 0.995  # a step goes at most this share of the way to 0
# The barrier is this share of the present gap: the first after a full step, the second after a short one.
_BOLDEST_BARRIER, _SAFEST_BARRIER = 0.02, 0.2
_NEGLIGIBLE_LIKELIHOOD = 1e-100  # subnormal products are slow, and add nothing
_RIDGE = 1e-14  # identical stocks would make the Hessian singular


class _Search(NamedTuple):
    """The runs that have not yet converged."""

    runs: Indices
    likelihoods: Floats  # runs x stocks x rows
    root_weights: Floats  # runs x rows
    shares: Floats  # runs x stocks
    slack: Floats  # runs x stocks
    last_step: Floats  # runs x 1: the share of the last Newton step that was taken

    def only(self, kept: Mask) -> "_Search":
        return _Search._make(part[kept] for part in self)


def _start(likelihoods: Floats, weights: Floats) -> _Search:
    """Equal shares for each run that has any fish, with each row scaled so that its highest is 1."""
    stocks = likelihoods.shape[1]
    highest = likelihoods.max(axis=1, keepdims=True)
    weights = weights * (highest[:, 0] > 0)
    scaled = np.ones((len(weights), *likelihoods.shape[1:]))
    np.divide(likelihoods, highest, out=scaled, where=weights[:, None, :] > 0)
    scaled[scaled < _NEGLIGIBLE_LIKELIHOOD] = 0.0
    fish = weights.sum(axis=1, keepdims=True)
    runs = np.flatnonzero(fish > 0)
    equal = np.full((len(runs), stocks), 1.0 / stocks)
    root_weights = np.sqrt(weights[runs] / fish[runs])
    return _Search(runs, scaled[runs], root_weights, equal, slack=equal, last_step=np.zeros((len(runs), 1)))


def _derivatives(search: _Search) -> tuple[Floats, Floats]:
    """The gradient, 1 - sum(w L / (p . L)), and the Hessian, sum(w L L' / (p . L)^2), of each run."""
    density = (search.shares[:, None, :] @ search.likelihoods)[:, 0]
    scaled = search.likelihoods * (search.root_weights / density)[:, None, :]
    gradient = 1.0 - (scaled @ search.root_weights[:, :, None])[:, :, 0]
    return gradient, scaled @ scaled.swapaxes(1, 2)


def _step_length(values: Floats, change: Floats) -> Floats:
    """The longest step, up to 1, that keeps every value positive, as runs x 1."""
    steepest_fall = (-change / values).max(axis=1, keepdims=True)
    return np.asarray(_TO_BOUNDARY / np.maximum(steepest_fall, _TO_BOUNDARY))


def _newton_step(search: _Search, gradient: Floats, hessian: Floats) -> _Search:
    """Solve (H + z/p) change = barrier/p - gradient, and go as far as is safe. It overwrites `hessian`."""
    shares, slack = search.shares, search.slack
    # Aim nearer the boundary only as fast as the steps have been able to follow.
    gap = np.maximum(shares * slack, shares * np.abs(gradient - slack)).mean(axis=1, keepdims=True)
    barrier = gap * np.clip((1.0 - search.last_step) ** 2, _BOLDEST_BARRIER, _SAFEST_BARRIER)
    diagonal = np.arange(shares.shape[1])
    hessian[:, diagonal, diagonal] *= 1.0 + _RIDGE
    hessian[:, diagonal, diagonal] += slack / shares
    change = np.linalg.solve(hessian, (barrier / shares - gradient)[:, :, None])[:, :, 0]
    slack_change = (barrier - slack * change) / shares - slack
    length = _step_length(shares, change)
    return search._replace(
        shares=shares + length * change,
        slack=slack + _step_length(slack, slack_change) * slack_change,
        last_step=length,
    )


def maximise_shares(likelihoods: Floats, weights: Floats) -> Floats:
    """The shares (runs x stocks) for `likelihoods` (runs x stocks x rows) and `weights` (runs x rows).

    A row that no stock can produce says nothing about the shares, and is passed over. A run with no
    other row gets NaN.
    """
    best = np.full((len(weights), likelihoods.shape[1]), np.nan)
    search = _start(likelihoods, weights)
    for _ in range(_MAX_STEPS):
        gradient, hessian = _derivatives(search)
        # A tiny share still matters if some fish depends on it, which shows as a large curvature.
        influence = search.shares * np.maximum(hessian.diagonal(axis1=1, axis2=2), 1.0)
        going = np.abs(np.minimum(influence, gradient)).max(axis=1) > _TOLERANCE
        absent = (influence < gradient) & ~going[:, None]
        best[search.runs] = np.where(absent, 0.0, search.shares)
        if not going.any():
            break
        if not going.all():
            search, gradient, hessian = search.only(going), gradient[going], hessian[going]
        search = _newton_step(search, gradient, hessian)
    return np.asarray(best / best.sum(axis=1, keepdims=True))
