"""What the linear and quadratic discriminants share: normal stocks, with means and scatter matrices.

A stock's scatter is W = sum of (x - m)(x - m)' over its fish, and its covariance is W / df. A point's
leverage is h = (x - m)' inverse(W) (x - m), so its squared Mahalanobis distance is df h.

Leverages are taken between whitened points, never as differences of large scores, so far-apart
stocks lose no digits.
"""

from abc import abstractmethod
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Mask
from hisea._models.baseline import Baseline
from hisea._models.classifiers.base import Classifier, Work

# A scatter matrix is singular when its least eigenvalue is below this share of its greatest.
_LEAST_EIGENVALUE_RATIO = 1e-10
# The pooled covariance is the identity, so a scatter this small is only the rounding of identical fish.
_NEGLIGIBLE_SCATTER = 1e-6
# Leaving a fish out may make a scatter singular. This floor keeps the fish's distance finite.
_LEAST_DETERMINANT_RATIO = 1e-12


class Moments(NamedTuple):
    """One stock's fish in each run."""

    fish: Floats  # runs: how many were drawn
    mean: Floats  # runs x axes
    scatter: Floats  # runs x axes x axes


class Metric(NamedTuple):
    """Each run's scatter matrix W, in the form that distances need."""

    whitener: Floats  # runs x axes x axes: A, with A'A = inverse(W)
    log_determinant: Floats  # runs
    df: Floats  # runs
    singular: Mask  # runs


class Removal(NamedTuple):
    """What leaving out all c copies of a fish does, in a stock of n. Each is runs x baseline fish.

    The fish's offset r from its stock's mean grows to s r, with s = n / (n - c), and the scatter
    loses c s r r'. The Sherman-Morrison formula then gives the new leverages without a refit.
    """

    leverage: Floats  # h, in its own stock, before
    weight: Floats  # c s
    determinant_ratio: Floats  # 1 - c s h
    new_leverage: Floats  # s^2 h / (1 - c s h)
    new_df: Floats  # df - c


def _moments(mean: Floats, residuals: Floats, frequencies: Floats) -> Moments:
    """From a stock's mean, its residuals (axes x fish) and how often each was drawn (runs x fish)."""
    drawn = frequencies.sum(axis=1)
    shift = frequencies @ residuals.T / drawn[:, None]
    about_old_mean = (residuals * frequencies[:, None, :]) @ residuals.T
    scatter = about_old_mean - drawn[:, None, None] * shift[:, :, None] * shift[:, None, :]
    return Moments(drawn, mean + shift, scatter)


def metric_of(scatter: Floats, df: Floats) -> Metric:
    """Factor each run's scatter (runs x axes x axes). A singular one is flagged, and given a stand-in."""
    eigenvalues, vectors = np.linalg.eigh(scatter)
    least, greatest = eigenvalues[:, 0], eigenvalues[:, -1]
    invertible = least > _LEAST_EIGENVALUE_RATIO * np.maximum(greatest, _NEGLIGIBLE_SCATTER)
    singular = ~invertible | (df < 1)
    eigenvalues[singular] = 1.0
    whitener = vectors.swapaxes(1, 2) / np.sqrt(eigenvalues)[:, :, None]
    return Metric(whitener, np.log(eigenvalues).sum(axis=1), np.maximum(df, 1.0), singular)


class NormalClassifier(Classifier):
    """A classifier for normal stocks. A subclass says which scatter each stock is measured by."""

    def __init__(self, baseline: Baseline, frequencies: Floats | None = None) -> None:
        super().__init__(baseline, frequencies)
        moments = [
            _moments(mean, baseline.residuals[:, stock], self.frequencies[:, stock])
            for mean, stock in zip(baseline.means, baseline.stocks)
        ]
        self._means = np.stack([stock.mean for stock in moments], axis=2)  # runs x axes x stocks
        self._counts = np.column_stack([stock.fish for stock in moments])  # runs x stocks
        self._metrics = self._stock_metrics(moments)
        self.singular = np.column_stack([metric.singular for metric in self._metrics])
        self.df = np.column_stack([metric.df for metric in self._metrics])

    @abstractmethod
    def _stock_metrics(self, moments: list[Moments]) -> list[Metric]:
        """A metric for each stock."""

    @staticmethod
    def _work(stocks: int, variables: int, known: int, mixed: int, matrices: int) -> Work:
        a_fish = variables * (2 * stocks + matrices * variables // 8) + 10 * stocks
        factoring = matrices * 150 * variables**2 + known * variables * (3 + variables // 8)
        return Work(refit=factoring + mixed * a_fish, leave_out=known * (a_fish + 20 * stocks))

    def _leverages(self, points: Floats) -> Floats:
        """Each point's leverage in each stock, as runs x stocks x fish."""
        leverages = np.empty((len(self._means), len(self._metrics), points.shape[-1]))
        previous = None
        for stock, metric in enumerate(self._metrics):
            if metric is not previous:  # stocks that share a metric share this product too
                whitened = metric.whitener @ points
                previous = metric
            offsets = whitened - metric.whitener @ self._means[:, :, stock, None]
            np.einsum("rvf,rvf->rf", offsets, offsets, out=leverages[:, stock])
        return leverages

    def distances(self, points: Floats) -> Floats:
        """Squared Mahalanobis distances, df h, as runs x stocks x fish."""
        return self._leverages(points) * self.df[:, :, None]

    def _removal(self, leverages: Floats) -> Removal:
        """The effect of leaving out each baseline fish, from their leverages (runs x stocks x fish)."""
        origin = self.baseline.origin
        own = leverages[:, origin, np.arange(len(origin))]
        count = self._counts[:, origin]
        copies = np.where(self.frequencies < count, self.frequencies, 0.0)  # a stock must keep a fish
        stretch = count / (count - copies)
        weight = copies * stretch
        ratio = np.maximum(1.0 - weight * own, _LEAST_DETERMINANT_RATIO)
        return Removal(
            leverage=own,
            weight=weight,
            determinant_ratio=ratio,
            new_leverage=stretch * stretch * own / ratio,
            new_df=np.maximum(self.df[:, origin] - copies, 1.0),
        )
