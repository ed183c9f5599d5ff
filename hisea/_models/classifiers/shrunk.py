"""What the shrinkage and predictive classifiers share: Ledoit and Wolf's shrunken pooled covariance.

With u a fish's residuals, each over its variable's root mean square, and C the mean of u u':

    lambda = min(1, (sum of |u u' - C|^2 / N^2) / |C - I|^2)      S* = (1 - lambda) S + lambda diag S

S* has an inverse however many variables there are. Leaving a fish out changes lambda too, so each
fish gets a matrix of its own, built from running sums instead of from the other fish.
"""

from abc import abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.errors import InputError
from hisea._models.baseline import Baseline
from hisea._models.classifiers.base import Classifier, Work

MAX_VARIABLES = 500  # the work grows with the cube of their number
# Variables have a pooled SD of 1. These keep S* invertible in a resample that holds one of them constant.
_LEAST_SCATTER, _LEAST_SHRINKAGE = 1e-9, 1e-9
_BLOCK_CELLS = 2**18  # fish x variables^2 that are left out at a time
_HUGE = 1e200


class Rules(NamedTuple):
    """Several fits of the rule, along the first axis."""

    counts: Floats  # fits x stocks
    means: Floats  # fits x stocks x variables
    covariance: Floats  # fits x variables x variables: S*
    scatters: Floats  # stocks x variables x variables: each stock's W, before any fish was left out
    loss: Floats  # fits x variables x variables: what W lost, in the stock of the fish left out
    stock: int  # that stock


class _Sums(NamedTuple):
    """One run's resample."""

    counts: Floats  # stocks
    means: Floats  # stocks x variables
    residuals: Floats  # fish x variables
    scatters: Floats  # stocks x variables x variables
    powers: Floats  # for each stock, the sum of z z', where z is a fish's r^2, then its r, then 1


def _shrunk(scatter: Floats, fish: Floats, df: Floats, fourth_powers: Floats) -> Floats:
    """S* for each pooled scatter matrix. `fourth_powers` is the sum of |u|^4 over its fish."""
    variables = np.arange(scatter.shape[1])
    diagonal = np.maximum(scatter[:, variables, variables], _LEAST_SCATTER)
    inverse = 1.0 / diagonal
    off_diagonal = scatter * scatter
    off_diagonal[:, variables, variables] = 0.0
    distance = np.einsum("ni,nij,nj->n", inverse, off_diagonal, inverse)  # |C - I|^2
    noise = (fourth_powers - fish * (distance + len(variables))) / fish**2
    shrinkage = np.clip(
        np.divide(noise, distance, out=np.ones(len(fish)), where=distance > 0), _LEAST_SHRINKAGE, 1.0
    )
    covariance = scatter * ((1.0 - shrinkage) / df)[:, None, None]
    covariance[:, variables, variables] = diagonal / df[:, None]
    return np.asarray(covariance)


def quadratic_forms(matrices: Floats, offsets: Floats) -> tuple[Floats, Floats]:
    """x' inverse(A) x and ln det A, for each matrix A and its offsets x (matrices x points x variables)."""
    count, points, size = offsets.shape
    if points > size:
        factor = np.linalg.cholesky(matrices)
        whitened = offsets @ np.linalg.inv(factor).swapaxes(1, 2)
    else:
        # Bordered by the offsets, A's Cholesky factor has them whitened in its last rows, for no more work.
        bordered = np.zeros((count, size + points, size + points))
        bordered[:, :size, :size], bordered[:, size:, :size] = matrices, offsets
        bordered[:, size:, size:] = _HUGE * np.eye(points)
        whole = np.linalg.cholesky(bordered)
        factor, whitened = whole[:, :size, :size], whole[:, size:, :size]
    log_determinant = 2.0 * np.log(np.diagonal(factor, axis1=1, axis2=2)).sum(axis=1)
    return np.einsum("npv,npv->np", whitened, whitened), log_determinant


class ShrunkClassifier(Classifier):
    """A classifier built on S*. A subclass says how a rule scores a fish."""

    needs_whitening = False

    def __init__(self, baseline: Baseline, frequencies: Floats | None = None) -> None:
        super().__init__(baseline, frequencies)
        if len(baseline.used) > MAX_VARIABLES:
            raise InputError(
                f"more than the limit of {MAX_VARIABLES} variables for the {self.name} classifier"
            )
        self._sums = [self._sums_of(drawn) for drawn in self.frequencies]
        self._rules = [self._whole_rule(sums) for sums in self._sums]
        least_scatter = np.array([np.diagonal(sums.scatters.sum(axis=0)).min() for sums in self._sums])
        self.singular = np.tile(least_scatter[:, None] < _LEAST_SCATTER, len(baseline.sizes))
        self.df = np.array([self._df(sums.counts) for sums in self._sums])

    @abstractmethod
    def _df(self, counts: Floats) -> Floats:
        """For each stock, the degrees of freedom by which a distance is judged."""

    @abstractmethod
    def _score(self, rules: Rules, points: Floats) -> tuple[Floats, Floats]:
        """Log-likelihoods and squared distances (fits x stocks x fish) of fits x fish x variables."""

    def require_enough_fish(self, stocks: Sequence[str], variables: int, leave_out: bool) -> None:
        """Two fish of each stock will do, and every baseline has those."""

    @staticmethod
    def _work(stocks: int, variables: int, known: int, mixed: int, matrices: int) -> Work:
        squares = variables**2
        a_matrix = 500 + 10 * squares + variables * squares // 25
        fitting = (
            200_000 + 60_000 * matrices + 5 * matrices * a_matrix + known * (10 * variables + squares // 3)
        )
        scoring = mixed * stocks * (20 + 4 * variables + squares // 10)
        return Work(
            fitting + scoring, leave_out=stocks * 200_000 * matrices + known * (1 + matrices) * a_matrix
        )

    def _sums_of(self, drawn: Floats) -> _Sums:
        stocks, residuals = self.baseline.stocks, self.baseline.residuals.T
        counts = np.array([drawn[stock].sum() for stock in stocks])
        shifts = np.array([drawn[stock] @ residuals[stock] for stock in stocks]) / counts[:, None]
        residuals = residuals - shifts[self.baseline.origin]
        z = np.column_stack([residuals * residuals, residuals, np.ones(len(residuals))])
        powers = np.array([z[stock].T * drawn[stock] @ z[stock] for stock in stocks])
        plain = slice(residuals.shape[1], -1)
        return _Sums(counts, self.baseline.means + shifts, residuals, powers[:, plain, plain], powers)

    def _whole_rule(self, sums: _Sums) -> Rules:
        scatter, fish = sums.scatters.sum(axis=0), sums.counts.sum(keepdims=True)
        size = len(scatter)
        weights = fish / np.maximum(np.diagonal(scatter), _LEAST_SCATTER)
        fourth_powers = weights @ sums.powers[:, :size, :size].sum(axis=0) @ weights
        covariance = _shrunk(scatter[None], fish, np.maximum(fish - len(sums.counts), 1.0), fourth_powers)
        return Rules(
            sums.counts[None], sums.means[None], covariance, sums.scatters, np.zeros(covariance.shape), 0
        )

    def _rules_without(self, sums: _Sums, stock: int, rows: Indices, copies: Floats) -> Rules:
        """A fit for each of these fish of one stock, without any copy of it."""
        residuals, size = sums.residuals[rows], sums.residuals.shape[1]
        counts, means = np.tile(sums.counts, (len(rows), 1)), np.tile(sums.means, (len(rows), 1, 1))
        counts[:, stock] -= copies
        shift = -residuals * (copies / counts[:, stock])[:, None]
        means[:, stock] += shift
        loss = (copies[:, None] * (residuals - shift))[:, :, None] * residuals[:, None, :]
        scatter, fish = sums.scatters.sum(axis=0) - loss, counts.sum(axis=1)

        # In the fish's own stock, |u|^2 = sum of weight (r - shift)^2, which is linear in z.
        weights = fish[:, None] / np.maximum(np.diagonal(scatter, axis1=1, axis2=2), _LEAST_SCATTER)
        own = np.column_stack([weights, -2.0 * weights * shift, (weights * shift * shift).sum(axis=1)])
        others = np.delete(sums.powers[:, :size, :size], stock, axis=0).sum(axis=0)
        fourth_powers = (weights @ others * weights).sum(axis=1) + (own @ sums.powers[stock] * own).sum(
            axis=1
        )
        fourth_powers -= copies * (weights * (residuals - shift) ** 2).sum(axis=1) ** 2
        covariance = _shrunk(scatter, fish, np.maximum(fish - counts.shape[1], 1.0), fourth_powers)
        return Rules(counts, means, covariance, sums.scatters, loss, stock)

    def log_likelihoods(self, points: Floats) -> Floats:
        """Runs x stocks x fish."""
        return np.concatenate([self._score(rule, points.T[None])[0] for rule in self._rules])

    def distances(self, points: Floats) -> Floats:
        """Runs x stocks x fish."""
        return np.concatenate([self._score(rule, points.T[None])[1] for rule in self._rules])

    def whitened(self, points: Floats) -> Floats:
        """On axes where S* is the identity."""
        return np.asarray(np.linalg.solve(np.linalg.cholesky(self._rules[0].covariance[0]), points))

    def held_out_log_likelihoods(self) -> Floats:
        """A fish that a run did not draw, or that is all of its stock, is scored by that run's whole rule."""
        points = self.baseline.points
        result = self.log_likelihoods(points)
        block = max(1, _BLOCK_CELLS // (len(points) + len(self.baseline.sizes)) ** 2)
        for scores, sums, drawn in zip(result, self._sums, self.frequencies):
            for stock, own in enumerate(self.baseline.stocks):
                leavable = own.start + np.flatnonzero((drawn[own] > 0) & (drawn[own] < sums.counts[stock]))
                for first in range(0, len(leavable), block):
                    rows = leavable[first : first + block]
                    rules = self._rules_without(sums, stock, rows, drawn[rows])
                    scores[:, rows] = self._score(rules, points.T[rows, None])[0][:, :, 0].T
        return result
