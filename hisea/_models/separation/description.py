"""What a paper reports of a baseline: means and SDs, a MANOVA, and the discriminant axes."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.distributions import f_tail
from hisea._models.evidence.discriminant import Discriminant

_LEAST_VARIANCE = 1e-300  # for stocks that do not differ at all


class Manova(NamedTuple):
    """The one-way test that all the stocks have the same means."""

    pillai: float
    f: float
    df: tuple[int, int]
    p_value: float


class Axes(NamedTuple):
    """The linear discriminant axes, on which each stock has a pooled SD of 1. Tables are variables x axes.

    Attributes:
        variance_shares: Each axis's share of the variance between the stocks.
        coefficients: What a unit of each variable adds to a fish's score.
        standardised: The same for a pooled SD of each variable.
        loadings: Each variable's correlation with the score, within the stocks.
        centre: The values that score 0, which are the baseline's means.
    """

    variance_shares: Floats
    coefficients: Floats
    standardised: Floats
    loadings: Floats
    centre: Floats

    def scores(self, values: Floats) -> Floats:
        """Fish x variables, as axes x fish."""
        return np.asarray((values - self.centre) @ self.coefficients).T


class Description(NamedTuple):
    """The means and SDs (stocks x variables) are of the values as measured. The rest uses any logs."""

    means: Floats
    sds: Floats
    manova: Manova | None  # None with too few fish for the variables
    axes: Axes


def _between_stocks(means: Floats, sizes: list[int]) -> tuple[Floats, Floats]:
    """The sums of squares between the stocks' whitened means, and the direction (a row) of each."""
    offsets = means - np.average(means, axis=0, weights=sizes)
    _, spread, directions = np.linalg.svd(offsets * np.sqrt(sizes)[:, None], full_matrices=False)
    return spread[: len(sizes) - 1] ** 2, directions[: len(sizes) - 1]


def manova(evidence: Discriminant) -> Manova | None:
    """Pillai's trace, with its usual approximation by F."""
    baseline = evidence.whitened_baseline()
    if baseline is None:
        return None
    variables, between, within = len(baseline.used), len(baseline.sizes) - 1, baseline.df
    roots = _between_stocks(baseline.means, baseline.sizes)[0] / within
    pillai, shortfall = float((roots / (1.0 + roots)).sum()), float((1.0 / (1.0 + roots)).sum())
    df = variables * between, len(roots) * (within - variables + len(roots))
    f = pillai / shortfall * df[1] / df[0]
    return Manova(pillai, f, df, f_tail(f, *df) if math.isfinite(f) else 0.0)


@np.errstate(all="ignore")
def discriminant_axes(evidence: Discriminant) -> Axes:
    """By the classifier's own pooled covariance, which is shrunken unless it is lda or qda."""
    baseline, whitened = evidence.baseline, evidence.classifier.whitened
    squares, directions = _between_stocks(whitened(baseline.means.T).T, baseline.sizes)
    coefficients = baseline.coefficients(directions @ whitened(np.eye(len(baseline.used))))
    known, _ = evidence.measurements.as_classified()
    residuals = np.vstack([known[stock] - known[stock].mean(axis=0) for stock in baseline.stocks])
    lengths = np.linalg.norm(residuals, axis=0)[:, None]
    standardised = coefficients * lengths / math.sqrt(baseline.df)
    scores = residuals @ coefficients
    loadings = residuals.T @ scores / (lengths * np.linalg.norm(scores, axis=0))
    loadings[baseline.constant] = np.nan
    # An axis could point either way. Its weightiest variable is made to rise along it.
    signs = np.sign(standardised[np.abs(standardised).argmax(axis=0), np.arange(len(squares))])
    shares = squares / max(squares.sum(), _LEAST_VARIANCE)
    return Axes(shares, coefficients * signs, standardised * signs, loadings * signs, known.mean(axis=0))


def describe(evidence: Discriminant) -> Description:
    """All three."""
    data = evidence.measurements
    by_stock = [data.known[data.stocks.order[stock]] for stock in evidence.baseline.stocks]
    means = np.array([own.mean(axis=0) for own in by_stock])
    sds = np.array([own.std(axis=0, ddof=1) for own in by_stock])
    return Description(means, sds, manova(evidence), discriminant_axes(evidence))
