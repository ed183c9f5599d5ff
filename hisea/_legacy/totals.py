"""ESTOUT, ERROUT, RHO and the arithmetic of RESULTS: one-pass summaries over the runs."""

import copy
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.routines.precision import Arithmetic
from hisea._legacy.replicates import Estimates


class Summary(NamedTuple):
    """Tables are estimators x stocks."""

    means: Array
    deviations: Array
    root_mean_squared_errors: Array
    covariance: Array
    correlation: Array


class Totals:
    def __init__(self, stocks: int, arithmetic: Arithmetic, clamp_variances: bool) -> None:
        """With `clamp_variances`, one that cancellation has made negative counts as zero."""
        self._arithmetic, self._clamp = arithmetic, clamp_variances
        self.runs = self.millar_at_limit = self.likelihood_at_limit = self.any_at_limit = self.short_runs = 0
        self._sums = self._squares = self.squared_errors = np.zeros((5, stocks))
        self._products = np.zeros((stocks, stocks))
        self.differences = np.zeros(stocks)

    def add(self, estimates: Estimates) -> None:
        total = self._arithmetic.total
        shares, likelihood = estimates.shares, estimates.shares[:, 4]
        self.runs += len(shares)
        self.millar_at_limit += int(estimates.millar_at_limit.sum())
        self.likelihood_at_limit += int(estimates.likelihood_at_limit.sum())
        self.any_at_limit += int((estimates.millar_at_limit | estimates.likelihood_at_limit).sum())
        self.short_runs += int((shares[:, 0].sum(axis=1) < 1.0 - 5e-7).sum())
        self._sums = total(shares, self._sums)
        self._squares = total(shares * shares, self._squares)
        self._products = total(likelihood[:, :, None] * likelihood[:, None, :], self._products)
        if estimates.composition.size:
            errors = shares - estimates.composition[:, None, :]
            self.squared_errors = total(errors * errors, self.squared_errors)
            self.differences = total(np.abs(shares[:, 2] - likelihood), self.differences)

    def nudged(self, error: float) -> "Totals":
        """These totals with a relative error in those of the maximum likelihood estimates."""
        other = copy.copy(self)
        factor = np.array([1.0, 1.0, 1.0, 1.0, 1.0 + error])[:, None]
        other._sums, other.squared_errors = self._sums * factor, self.squared_errors * factor
        other.differences = self.differences * (1.0 + error)
        return other

    def summary(self, composition: list[float] | None) -> Summary:
        store, runs = self._arithmetic.store, np.float64(self.runs)
        means = store(self._sums / runs)
        variances = store((self._squares - runs * means * means) / (runs - 1))
        deviations = store(np.sqrt(np.maximum(variances, 0.0) if self._clamp else variances))
        bias = store(np.array(composition or 0.0) - means)
        covariance = store(store(self._products - runs * means[4, :, None] * means[4]) / (runs - 1))
        errors = store(np.sqrt(bias * bias + deviations * deviations))
        return Summary(means, deviations, errors, covariance, self._correlation(covariance))

    def _correlation(self, covariance: Array) -> Array:
        variances = np.diagonal(covariance)
        variances = np.maximum(variances, 0.0) if self._clamp else variances
        scale = variances[:, None] * variances
        return np.where(scale == 0.0, np.eye(len(scale)), self._arithmetic.store(covariance / np.sqrt(scale)))
