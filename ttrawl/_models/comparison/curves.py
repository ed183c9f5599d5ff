"""The curves for f(l), the log of the catch ratio: a polynomial, a spline, or an average of polynomials."""

from typing import Literal, NamedTuple

import numpy as np

from fishcore.arrays import Floats, Mask
from fishcore.errors import InputError
from ttrawl._models.comparison import binomial
from ttrawl._models.comparison.binomial import Counts

CurveName = Literal["average", "polynomial", "spline"]
CURVES = ("average", "polynomial", "spline")
MAX_DEGREE = 4
_SPLINE_KNOTS = (0.0, 1 / 3, 2 / 3, 1.0)  # as quantiles of the distinct lengths
_LEAST_SHARE = 1e-12  # where one gear has all the fish, the ratio stays finite
_LEAST_DISPERSION = 1e-12  # of a perfect fit, so that the weights stay defined


class Curve(NamedTuple):
    """A curve, laid over the lengths that have fish."""

    name: CurveName
    terms: int  # for an average, those of the highest polynomial
    lengths: Floats  # distinct, in order

    def basis(self, lengths: Floats) -> Floats:
        """Lengths x terms. Lengths are first scaled to run from -1 to 1."""
        shortest, span = self.lengths[0], np.ptp(self.lengths) or 1.0
        x = 2.0 * (lengths - shortest) / span - 1.0
        if self.name != "spline":
            return np.asarray(np.vander(x, self.terms, increasing=True))
        # A natural cubic spline: differences of truncated cubics, which are linear beyond the end knots.
        ranks = np.array(_SPLINE_KNOTS) * (len(self.lengths) - 1)
        *knots, last = (
            2.0 * (np.interp(ranks, np.arange(len(self.lengths)), self.lengths) - shortest) / span - 1.0
        )
        cubics = [np.maximum(x - knot, 0.0) ** 3 / (last - knot) for knot in knots]
        return np.column_stack([np.ones(len(x)), x, *(each - cubics[-1] for each in cubics[:-1])])


def choose_curve(name: CurveName, degree: int, lengths: Floats) -> Curve:
    """An average of few lengths stops at the degree that leaves one df for the dispersion."""
    terms = {
        "average": max(1, min(MAX_DEGREE + 1, len(lengths) - 1)),
        "polynomial": degree + 1,
        "spline": len(_SPLINE_KNOTS),
    }[name]
    if len(lengths) < terms:
        raise InputError(f"this curve needs fish at {terms} lengths, not {len(lengths)}")
    return Curve(name, terms, lengths)


def bounded(share: Floats) -> Floats:
    """Kept off 0 and 1."""
    return np.asarray(np.clip(share, _LEAST_SHARE, 1.0 - _LEAST_SHARE))


class Fitted(NamedTuple):
    """A curve fitted to each of many runs."""

    curve: Curve
    members: list[Floats]  # each is runs x its terms; an average has one a degree
    weights: Floats  # runs x members
    dispersion: Floats  # Pearson's chi-square over its df, for the last member
    df: Floats
    is_usable: Mask  # whether the run has fish in both gears, and at enough lengths

    def share(self, lengths: Floats, offset: Floats | float = 0.0) -> Floats:
        """The test gear's share, as runs x lengths."""
        basis = self.curve.basis(lengths)
        shares = (binomial.share_of(each @ basis[:, : each.shape[1]].T + offset) for each in self.members)
        average = sum(weight[:, None] * share for weight, share in zip(self.weights.T, shares))
        return bounded(np.asarray(average))


def fit_curve(curve: Curve, counts: Counts, lengths: Floats, offset: Floats) -> Fitted:
    """`lengths` and `offset` have an entry for each column of the counts.

    An average weights each degree by exp(-QAIC / 2), where QAIC = -2 loglik / dispersion + 2 terms.
    """
    basis = curve.basis(lengths)
    sizes = np.arange(1 if curve.name == "average" else curve.terms, curve.terms + 1)
    members: list[Floats] = []
    logliks = []
    for size in sizes:
        coefficients, loglik = binomial.regress(
            counts, basis[:, :size], offset, members[-1] if members else None
        )
        members.append(coefficients)
        logliks.append(loglik)
    df = np.count_nonzero(counts.fish, axis=1) - curve.terms
    dispersion = binomial.pearson(counts, members[-1] @ basis.T + offset) / np.where(df > 0, df, np.nan)
    scale = np.maximum(np.nan_to_num(dispersion, nan=1.0), _LEAST_DISPERSION)
    qaic = -2.0 * np.transpose(logliks) / scale[:, None] + 2.0 * sizes
    weights = np.exp(-0.5 * (qaic - qaic.min(axis=1, keepdims=True)))
    is_usable = (
        (df >= 0) & counts.test.any(axis=1) & counts.control.any(axis=1) & np.isfinite(qaic).all(axis=1)
    )
    return Fitted(curve, members, weights / weights.sum(axis=1, keepdims=True), dispersion, df, is_usable)
