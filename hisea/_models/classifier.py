"""Linear and quadratic discriminants for many resampled baselines at once.

Distances are taken between whitened points, never as differences of large scores, so large means
and far-apart stocks lose no digits.
"""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.errors import InputError

# A variable is collinear when the earlier ones leave less than this share of its variance.
_LEAST_NEW_VARIANCE = 1e-10
_LEAST_EIGENVALUE = 1e-10


class Baseline:
    """Standards in stock order, on axes where their pooled covariance is the identity."""

    def __init__(self, values: Array, sizes: list[int]) -> None:
        self.sizes = sizes
        self.stocks = [slice(end - size, end) for size, end in zip(sizes, np.cumsum(sizes))]
        self.origin = np.repeat(np.arange(len(sizes)), sizes)
        self._centre = values.mean(axis=0)
        shifted = [values[stock] - values[stock][0] for stock in self.stocks]
        residuals = np.vstack([each - each.mean(axis=0) for each in shifted])
        spread = np.abs(residuals).max(axis=0)
        varies = spread > 8 * np.finfo(float).eps * np.abs(values).max(axis=0)
        self.constant: list[int] = np.flatnonzero(~varies).tolist()
        self.collinear: list[int] = []
        self.used: list[int] = []
        self._scale = np.where(varies, spread, 1.0)
        residuals /= self._scale
        self._choose_variables(residuals, np.flatnonzero(varies).tolist())
        if not self.used:
            raise InputError("no variable varies within the stocks, so no classifier can be fitted")
        triangle = np.linalg.qr(residuals[:, self.used], mode="r")
        self._axes = np.linalg.inv(triangle) * np.sqrt(len(values) - len(sizes))
        self.residuals = (residuals[:, self.used] @ self._axes).T  # variables x fish
        self.points = self.project(values)
        self.means = np.array([self.points[:, stock].mean(axis=1) for stock in self.stocks])

    def _choose_variables(self, residuals: Array, candidates: list[int]) -> None:
        basis = np.zeros((0, len(residuals)))
        self.least_new_variance, self.least_new = 1.0, 0
        for variable in candidates:
            new = residuals[:, variable] / np.linalg.norm(residuals[:, variable])
            for _ in range(2):  # once more, to remove the first pass's rounding
                new = new - (basis @ new) @ basis
            if new @ new < _LEAST_NEW_VARIANCE:
                self.collinear.append(variable)
            else:
                self.used.append(variable)
                if new @ new < self.least_new_variance:
                    self.least_new_variance, self.least_new = float(new @ new), variable
                basis = np.vstack([basis, new / np.linalg.norm(new)])

    def project(self, values: Array) -> Array:
        """Fish x variables, as whitened variables x fish."""
        return np.ascontiguousarray((((values - self._centre) / self._scale)[:, self.used] @ self._axes).T)


class _Metric(NamedTuple):
    """A scatter matrix for each run."""

    whitener: Array
    log_determinant: Array
    df: Array
    singular: Array


def _metric(scatter: Array, df: Array) -> _Metric:
    eigenvalues, vectors = np.linalg.eigh(scatter)
    singular = ~(eigenvalues[:, 0] > _LEAST_EIGENVALUE * np.maximum(eigenvalues[:, -1], 1e-6)) | (df < 1)
    eigenvalues[singular] = 1.0
    whitener = vectors.swapaxes(1, 2) / np.sqrt(eigenvalues)[:, :, None]
    return _Metric(whitener, np.log(eigenvalues).sum(axis=1), np.maximum(df, 1.0), singular)


class Classifier:
    """One discriminant for each row of `frequencies`, which counts the baseline fish that it drew."""

    def __init__(self, baseline: Baseline, quadratic: bool, frequencies: Array | None = None) -> None:
        self._baseline, self._quadratic = baseline, quadratic
        self.frequencies = np.ones((1, len(baseline.origin))) if frequencies is None else frequencies
        means, scatters, counts = [], [], []
        for mean, stock in zip(baseline.means, baseline.stocks):
            weights, residuals = self.frequencies[:, stock], baseline.residuals[:, stock]
            count = weights.sum(axis=1)
            shift = weights @ residuals.T / count[:, None]
            scatter = (residuals * weights[:, None, :]) @ residuals.T
            scatters.append(scatter - count[:, None, None] * shift[:, :, None] * shift[:, None, :])
            means.append(mean + shift)
            counts.append(count)
        self._means, self._counts = np.stack(means, axis=2), np.column_stack(counts)
        if quadratic:
            self._metrics = [_metric(scatter, count - 1) for scatter, count in zip(scatters, counts)]
        else:
            self._metrics = [_metric(np.sum(scatters, axis=0), self._counts.sum(axis=1) - len(counts))] * len(
                counts
            )
        self.singular = np.column_stack([metric.singular for metric in self._metrics])  # runs x stocks
        self._df = np.column_stack([metric.df for metric in self._metrics])[:, :, None]
        self._log_scatter = np.column_stack([metric.log_determinant for metric in self._metrics])[:, :, None]

    def _leverages(self, points: Array) -> Array:
        """Squared distances to each stock in units of its scatter, as runs x stocks x fish."""
        result = np.empty((len(self._means), len(self._metrics), points.shape[-1]))
        whitened = points
        for stock, metric in enumerate(self._metrics):
            if self._quadratic or stock == 0:
                whitened = metric.whitener @ points
            offsets = whitened - metric.whitener @ self._means[:, :, stock, None]
            np.einsum("rvf,rvf->rf", offsets, offsets, out=result[:, stock])
        return result

    def distances(self, points: Array) -> Array:
        """Squared Mahalanobis distances."""
        return np.asarray(self._leverages(points) * self._df)

    def _log_density(self, leverages: Array, df: Array, log_scatter: Array) -> Array:
        if not self._quadratic:
            return np.asarray(-0.5 * df * leverages)
        return np.asarray(-0.5 * (df * leverages + log_scatter - len(self._baseline.used) * np.log(df)))

    def log_likelihoods(self, points: Array) -> Array:
        """Runs x stocks x fish, apart from a constant for each fish."""
        return self._log_density(self._leverages(points), self._df, self._log_scatter)

    def baseline_log_likelihoods(self, leave_out: bool) -> Array:
        """The same for the baseline's own fish. `leave_out` refits without all copies of each."""
        origin = self._baseline.origin
        if not leave_out:
            return self.log_likelihoods(self._baseline.points)
        leverages = self._leverages(self._baseline.points)
        fish = np.arange(len(origin))
        own, count = leverages[:, origin, fish], self._counts[:, origin]
        copies = np.where(self.frequencies < count, self.frequencies, 0.0)  # a stock must keep a fish
        stretch = count / (count - copies)
        # Sherman-Morrison: the scatter loses copies x stretch times the fish's own outer product.
        remaining = np.maximum(1.0 - copies * stretch * own, 1e-12)
        df = np.maximum(self._df[:, origin, 0] - copies, 1.0)
        own_without = stretch * stretch * own / remaining
        if self._quadratic:
            result = self._log_density(leverages, self._df, self._log_scatter)
            log_scatter = self._log_scatter[:, origin, 0] + np.log(remaining)
            result[:, origin, fish] = self._log_density(own_without, df, log_scatter)
            return result
        overlap = (leverages + own[:, None] - self._leverages(self._means)[:, :, origin]) / 2.0
        leverages += (copies * stretch / remaining)[:, None] * overlap * overlap
        leverages[:, origin, fish] = own_without
        return self._log_density(leverages, df[:, None], self._log_scatter)
