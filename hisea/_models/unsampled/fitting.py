"""Adds one normal stock, of unknown mean, to those of the baseline, by EM for many mixtures at once.

Everything is on axes where the pooled covariance is the identity. There a fish x has, apart from a term
that all stocks share, the log-likelihood x . m - |m|^2 / 2 in the stock whose mean is m.
"""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from hisea._models.estimators.mixing import maximise_shares

_FIRST_SHARE = 0.1
_TRIAL_STEPS, _STARTS_KEPT = 10, 3
_MOST_LOG_RATIO = 300.0  # so that the likelihood of a fish far from every known stock cannot overflow
_TINY = 1e-300


class Effort(NamedTuple):
    """How hard to search."""

    starts: int  # half are the fish that fit worst, and half are spread through the rest
    most_steps: int
    tolerance: float  # a step that moves no share or mean by this much is the last


QUICK, THOROUGH = Effort(16, 60, 0.0), Effort(80, 5000, 1e-8)


class Mixtures(NamedTuple):
    """Each run's mixed fish, with the fit of the known stocks alone."""

    points: Floats  # runs x axes x fish
    weights: Floats  # runs x fish: how often each fish is in the mixture
    likelihoods: Floats  # runs x stocks x fish, each fish's highest being 1
    levels: Floats  # runs x fish: the logarithm of that highest, before it was scaled
    shares: Floats  # runs x stocks

    @property
    def densities(self) -> Floats:
        """Runs x fish, on the scale of `likelihoods`."""
        return np.asarray(np.maximum((self.shares[:, None] @ self.likelihoods)[:, 0], _TINY))


class Extended(NamedTuple):
    """Fits with the extra stock, several to a run."""

    means: Floats  # runs x starts x axes
    shares: Floats  # runs x starts x (the known stocks, then the extra one)


def _log_likelihoods(means: Floats, points: Floats) -> Floats:
    return np.asarray(means @ points - 0.5 * (means * means).sum(axis=2, keepdims=True))


def ordinary_fits(points: Floats, weights: Floats, means: Floats) -> Mixtures:
    """Fit the known stocks, whose means are runs x stocks x axes."""
    log_likelihoods = _log_likelihoods(means, points)
    levels = log_likelihoods.max(axis=1)
    likelihoods = np.exp(log_likelihoods - levels[:, None])
    return Mixtures(points, weights, likelihoods, levels, maximise_shares(likelihoods, weights))


def extra_likelihoods(mixtures: Mixtures, means: Floats) -> Floats:
    """Runs x starts x fish, on the scale of the known stocks' likelihoods."""
    ratios = _log_likelihoods(means, mixtures.points) - mixtures.levels[:, None]
    return np.asarray(np.exp(np.clip(ratios, -_MOST_LOG_RATIO, _MOST_LOG_RATIO, out=ratios)))


def _densities(mixtures: Mixtures, fits: Extended) -> tuple[Floats, Floats]:
    """Each fish's density, and the extra stock's part of it, as runs x starts x fish."""
    extra = fits.shares[:, :, -1:] * extra_likelihoods(mixtures, fits.means)
    return fits.shares[:, :, :-1] @ mixtures.likelihoods + extra + _TINY, extra


def _em_step(mixtures: Mixtures, fits: Extended) -> Extended:
    density, extra = _densities(mixtures, fits)
    scale = mixtures.weights[:, None] / density
    known_fish = fits.shares[:, :, :-1] * (scale @ mixtures.likelihoods.swapaxes(1, 2))
    extra *= scale
    extra_fish = extra.sum(axis=2, keepdims=True) + _TINY
    fish = np.concatenate([known_fish, extra_fish], axis=2)
    means = extra @ mixtures.points.swapaxes(1, 2) / extra_fish
    return Extended(means, fish / fish.sum(axis=2, keepdims=True))


def gains(mixtures: Mixtures, fits: Extended) -> Floats:
    """How far the extra stock raises the log-likelihood, as runs x starts."""
    log_ratios = np.log(_densities(mixtures, fits)[0]) - np.log(mixtures.densities)[:, None]
    return np.asarray((log_ratios @ mixtures.weights[:, :, None])[:, :, 0])


def _starts(mixtures: Mixtures, count: int) -> Extended:
    """Each start puts the extra stock's mean on one fish."""
    is_drawn = mixtures.weights > 0
    fit = np.log(mixtures.densities) + mixtures.levels - 0.5 * (mixtures.points**2).sum(axis=1)
    worst_first = np.argsort(np.where(is_drawn, fit, np.inf), axis=1, kind="stable")
    last, half = is_drawn.sum(axis=1, keepdims=True) - 1, np.arange(count // 2)
    ranks = np.hstack([np.minimum(half, last), last * (half + 1) // len(half)])
    fish = np.take_along_axis(worst_first, ranks, axis=1)
    means = np.take_along_axis(mixtures.points.swapaxes(1, 2), fish[:, :, None], axis=1)
    # EM never revives a share of 0, so every stock starts with some.
    known = (1.0 - _FIRST_SHARE) * (0.9 * mixtures.shares + 0.1 / mixtures.shares.shape[1])
    shares = np.column_stack([known, np.full(len(known), _FIRST_SHARE)])
    return Extended(means, np.repeat(shares[:, None], ranks.shape[1], axis=1))


def _best(mixtures: Mixtures, fits: Extended, count: int) -> Extended:
    chosen = np.argsort(-gains(mixtures, fits), axis=1, kind="stable")[:, :count, None]
    return Extended._make(np.take_along_axis(part, chosen, axis=1) for part in fits)


def extend(mixtures: Mixtures, effort: Effort) -> Extended:
    """Each run's best fit. Every start gets a few steps, and only the best go on."""
    fits = _starts(mixtures, effort.starts)
    for _ in range(_TRIAL_STEPS):
        fits = _em_step(mixtures, fits)
    fits = _best(mixtures, fits, max(_STARTS_KEPT, effort.starts // 10))
    for _ in range(effort.most_steps):
        before, fits = fits, _em_step(mixtures, fits)
        if effort.tolerance and all(np.abs(a - b).max() < effort.tolerance for a, b in zip(before, fits)):
            break
    return _best(mixtures, fits, 1)
