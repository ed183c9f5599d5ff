"""ESTOUT, ERROUT, RHO and the arithmetic of RESULTS: one-pass summaries over the runs."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.routines.estimators import COOK_CONSTRAINED, ESTIMATORS, MAXIMUM_LIKELIHOOD, RAW
from fishcore.routines.precision import Arithmetic
from hisea._legacy.computing.job import Estimates

# Raw shares that sum to less than this have lost a fish: it is half a fish in the largest mixture.
_WHOLE_MIXTURE = 1.0 - 5e-7


class Totals:
    """The listing's blank COMMON, and our own counts of the runs that went wrong."""

    def __init__(self, stocks: int, arithmetic: Arithmetic, clamp_variances: bool) -> None:
        """With `clamp_variances`, one that cancellation has made negative counts as zero."""
        self.arithmetic = arithmetic
        self.clamp_variances = clamp_variances
        self.runs = 0
        self.sums: Floats = np.zeros((len(ESTIMATORS), stocks))  # THSUM
        self.squares: Floats = np.zeros((len(ESTIMATORS), stocks))  # THSSQ
        self.products: Floats = np.zeros((stocks, stocks))  # COVAR
        self.squared_errors: Floats = np.zeros((len(ESTIMATORS), stocks))  # ERROUT's
        self.differences: Floats = np.zeros(stocks)  # ERROUT's
        self.millar_at_limit = 0
        self.likelihood_at_limit = 0
        self.any_at_limit = 0
        self.short_runs = 0  # those that lost fish in SIMMIX


class Summary(NamedTuple):
    """What RESULTS prints."""

    means: Floats  # estimators x stocks
    deviations: Floats
    root_mean_squared_errors: Floats
    covariance: Floats  # of the maximum likelihood estimates: stocks x stocks
    correlation: Floats
    mean_squared_errors: Floats  # about each run's own composition: estimators x stocks
    mean_differences: Floats  # between estimators (3) and (5), one a stock


def add_runs(totals: Totals, estimates: Estimates) -> None:
    """Add some runs to every total that applies to them."""
    totals.runs += len(estimates.shares)
    add_estimates(totals, estimates.shares)
    if estimates.composition.size:
        add_errors(totals, estimates.shares, estimates.composition)
    totals.millar_at_limit += int(estimates.millar_at_limit.sum())
    totals.likelihood_at_limit += int(estimates.likelihood_at_limit.sum())
    totals.any_at_limit += int((estimates.millar_at_limit | estimates.likelihood_at_limit).sum())
    totals.short_runs += int((estimates.shares[:, RAW].sum(axis=1) < _WHOLE_MIXTURE).sum())


def add_estimates(totals: Totals, shares: Floats) -> None:
    """ESTOUT: sums, squares and products of `shares`, which is runs x estimators x stocks."""
    total = totals.arithmetic.total
    likelihood = shares[:, MAXIMUM_LIKELIHOOD]
    totals.sums = total(shares, start=totals.sums)
    totals.squares = total(shares * shares, start=totals.squares)
    totals.products = total(likelihood[:, :, None] * likelihood[:, None, :], start=totals.products)


def add_errors(totals: Totals, shares: Floats, composition: Floats) -> None:
    """ERROUT: squared errors about each run's true composition, and the gap from estimator (3) to (5)."""
    total = totals.arithmetic.total
    errors = shares - composition[:, None, :]
    gaps = np.abs(shares[:, COOK_CONSTRAINED] - shares[:, MAXIMUM_LIKELIHOOD])
    totals.squared_errors = total(errors * errors, start=totals.squared_errors)
    totals.differences = total(gaps, start=totals.differences)


def summarise(totals: Totals, composition: list[float] | None = None) -> Summary:
    """The arithmetic of RESULTS. The errors are about `composition`, a simulation's true shares.

    variance = (sum of squares - runs mean^2) / (runs - 1), and error = sqrt(bias^2 + SD^2).
    Kept on purpose: that variance can cancel to below zero, which in 1988 gives an SD of NaN.
    """
    store = totals.arithmetic.store
    runs = np.float64(totals.runs)  # so that a single run divides by zero without raising
    means = store(totals.sums / runs)
    variances = store((totals.squares - runs * means * means) / (runs - 1))
    if totals.clamp_variances:
        variances = np.maximum(variances, 0.0)
    deviations = store(np.sqrt(variances))
    bias = store(np.array(composition or 0.0) - means)
    errors = store(np.sqrt(bias * bias + deviations * deviations))
    likelihood = means[MAXIMUM_LIKELIHOOD]
    scatter = store(totals.products - runs * likelihood[:, None] * likelihood)
    covariance = store(scatter / (runs - 1))
    correlation = correlations(covariance, totals.arithmetic, totals.clamp_variances)
    return Summary(
        means,
        deviations,
        errors,
        covariance,
        correlation,
        totals.squared_errors / runs,
        totals.differences / runs,
    )


def correlations(covariance: Floats, arithmetic: Arithmetic, clamp_variances: bool) -> Floats:
    """RHO: covariance[i, j] / sqrt(variance[i] variance[j]). Where that is 0, the identity's entry."""
    variances = np.diagonal(covariance)
    if clamp_variances:
        variances = np.maximum(variances, 0.0)
    scale = variances[:, None] * variances
    return np.where(scale == 0.0, np.eye(len(scale)), arithmetic.store(covariance / np.sqrt(scale)))
