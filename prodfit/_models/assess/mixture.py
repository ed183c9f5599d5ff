"""A mixture of Student's t distributions that is fitted to the particles, and proposes their moves."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats

_DF = 8  # tails heavier than the posterior's, so that no particle is stranded in them
_EM_STEPS = 4
_PARTICLES_A_PARAMETER = 5  # a component is given up unless the particles can pin it down
_MOST_COMPONENTS = 5
_BORROWED = 3.0  # what the whole cloud's covariance counts for in each component's, in particles


class Mixture(NamedTuple):
    """The first axis runs over the components."""

    log_scales: Floats  # ln(share / the determinant of the root)
    shares: Floats
    means: Floats  # (components, dimensions, 1)
    roots: Floats  # (components, dimensions, dimensions): Cholesky factors
    inverse_roots: Floats

    def _distances(self, points: Floats) -> Floats:
        """Squared Mahalanobis distances, as (components, points). `points` is (dimensions, points)."""
        standard = self.inverse_roots @ (points - self.means)
        return np.asarray(np.einsum("kdn,kdn->kn", standard, standard))

    def _densities(self, distances: Floats) -> Floats:
        power = 0.5 * (_DF + self.means.shape[1])
        return np.asarray(np.exp(self.log_scales[:, None] - power * np.log1p(distances / _DF)))

    def memberships(self, points: Floats) -> Floats:
        """Each point's chance of belonging to each component, as (components, points)."""
        densities = self._densities(self._distances(points))
        return np.asarray(densities / densities.sum(axis=0))

    def proposed(self, points: Floats, steps: Floats, draws: "np.random.Generator") -> tuple[Floats, Floats]:
        """New points, and the logarithm of Hastings' ratio for each.

        A step of 1 is a fresh draw from the mixture. A shorter one is a Crank-Nicolson step within the
        point's own component. Either leaves the mixture unchanged, so the ratio is that of its densities.
        """
        (dimensions, count), distances = points.shape, self._distances(points)
        densities, is_fresh = self._densities(distances), steps >= 1.0
        odds = np.cumsum(np.where(is_fresh, self.shares[:, None], densities), axis=0)
        own = (odds[:-1] < draws.random(count) * odds[-1]).sum(axis=0), np.arange(count)
        spread = _DF + np.where(is_fresh, 0.0, distances[own])
        scales = np.sqrt(spread / draws.chisquare(np.where(is_fresh, _DF, _DF + dimensions)))
        kicks = (self.roots @ draws.standard_normal(points.shape))[own[0], :, own[1]].T
        centres = self.means[own[0], :, 0].T
        moved = centres + np.sqrt(1.0 - steps * steps) * (points - centres) + steps * scales * kicks
        after = self._densities(self._distances(moved))
        return moved, np.log(densities.sum(axis=0) / after.sum(axis=0))


def _from_memberships(points: Floats, memberships: Floats) -> Mixture:
    """Each component is drawn a little towards the whole cloud, so that none can collapse on a few points."""
    dimensions, count = points.shape
    sizes = memberships.sum(axis=1) + 1e-9
    means = (memberships @ points.T / sizes[:, None])[:, :, None]
    centred = points - means
    scatter = (centred * memberships[:, None]) @ centred.swapaxes(1, 2)
    whole = points - points.mean(axis=1, keepdims=True)
    overall = whole @ whole.T / count + 1e-12 * np.eye(dimensions)
    covariances = (scatter + _BORROWED * overall) / (sizes + _BORROWED)[:, None, None]
    roots, shares = np.linalg.cholesky(covariances), sizes / sizes.sum()
    log_determinants = np.log(np.diagonal(roots, axis1=1, axis2=2)).sum(axis=1)
    log_scales = np.log(shares) - log_determinants
    return Mixture(log_scales - log_scales.max(), shares, means, roots, np.linalg.inv(roots))


def fitted_mixture(points: Floats, memberships: Floats | None, draws: "np.random.Generator") -> Mixture:
    """A few steps of expectation-maximisation, from earlier memberships or from a random split."""
    dimensions, count = points.shape
    if memberships is None:
        parameters = (dimensions + 1) * (dimensions + 2) // 2
        components = min(max(count // (_PARTICLES_A_PARAMETER * parameters), 1), _MOST_COMPONENTS)
        nearest = (draws.standard_normal((components, dimensions)) @ points).argmax(axis=0)
        memberships = (nearest == np.arange(components)[:, None]).astype(float)
    mixture = _from_memberships(points, memberships)
    for _ in range(_EM_STEPS):
        mixture = _from_memberships(points, mixture.memberships(points))
    return mixture
