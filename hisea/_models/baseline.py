"""Puts the baseline on axes where its pooled covariance is the identity.

No discriminant changes under a linear change of axes, but on these, large means and unlike units
lose no digits.
"""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.errors import InputError

# A variable is constant when it varies by no more than a few roundings of its largest value.
_ROUNDING = 8 * np.finfo(float).eps
# A variable is collinear when the earlier ones leave less than this share of its variance.
_LEAST_NEW_VARIANCE = 1e-10


class _Independence(NamedTuple):
    """What each variable adds to those before it."""

    new_variance: dict[int, float]  # for each variable kept, the share of its variance that is its own
    collinear: list[int]


def _independent_variables(residuals: Floats, candidates: list[int]) -> _Independence:
    """Gram-Schmidt on these columns of `residuals` (fish x variables), from left to right."""
    basis = np.zeros((0, len(residuals)))
    new_variance, collinear = {}, []
    for variable in candidates:
        new = residuals[:, variable] / np.linalg.norm(residuals[:, variable])
        for _ in range(2):  # once more, to remove the first pass's rounding
            new = new - (basis @ new) @ basis
        share = float(new @ new)
        if share < _LEAST_NEW_VARIANCE:
            collinear.append(variable)
        else:
            new_variance[variable] = share
            basis = np.vstack([basis, new / np.linalg.norm(new)])
    return _Independence(new_variance, collinear)


def _residuals(values: Floats) -> Floats:
    """One stock's fish less their mean. Taking off the first fish first leaves a constant exactly 0."""
    shifted = values - values[0]
    return np.asarray(shifted - shifted.mean(axis=0))


class Baseline:
    """The fish of known stock, given as fish x variables in stock order, with each stock's size.

    Without `whiten`, the axes are the variables themselves, in pooled SDs, and collinear ones are kept.

    Attributes:
        sizes, stocks: Each stock's number of fish, and their positions.
        origin: Each fish's stock.
        df: The degrees of freedom of the pooled covariance.
        used, constant, collinear: The variables kept, and those left out for either reason.
        new_variance: For each variable kept, the share of its variance that earlier ones leave.
        points, residuals: The fish, and their offsets from their stock's mean, as axes x fish.
        means: Stocks x axes.
    """

    def __init__(self, values: Floats, sizes: list[int], whiten: bool = True) -> None:
        self.sizes = sizes
        self.stocks = [slice(end - size, end) for size, end in zip(sizes, np.cumsum(sizes))]
        self.origin: Indices = np.repeat(np.arange(len(sizes)), sizes)
        self.df = len(values) - len(sizes)

        residuals = np.vstack([_residuals(values[stock]) for stock in self.stocks])
        spread = np.abs(residuals).max(axis=0)
        varies = spread > _ROUNDING * np.abs(values).max(axis=0)
        self._centre = values.mean(axis=0)
        self._scale = np.where(varies, spread, 1.0)
        residuals /= self._scale

        self.constant: list[int] = np.flatnonzero(~varies).tolist()
        varying = np.flatnonzero(varies).tolist()
        kept = (
            _independent_variables(residuals, varying)
            if whiten
            else _Independence(dict.fromkeys(varying, 1.0), [])
        )
        self.new_variance, self.collinear = kept
        self.used = list(self.new_variance)
        if not self.used:
            raise InputError("no variable varies within the stocks, so no classifier can be fitted")

        # With residuals = QR, the pooled covariance is R'R / df, and inverse(R) sqrt(df) whitens it.
        own = residuals[:, self.used]
        triangle = np.linalg.qr(own, mode="r") if whiten else np.diag(np.linalg.norm(own, axis=0))
        self._axes = np.linalg.inv(triangle) * np.sqrt(self.df)
        self.residuals: Floats = (own @ self._axes).T
        self.points = self.project(values)
        self.means: Floats = np.array([self.points[:, stock].mean(axis=1) for stock in self.stocks])

    def project(self, values: Floats) -> Floats:
        """Measurements (fish x variables) as points on the baseline's axes (axes x fish)."""
        scaled = (values - self._centre) / self._scale
        return np.ascontiguousarray((scaled[:, self.used] @ self._axes).T)

    def coefficients(self, directions: Floats) -> Floats:
        """How far a unit of each variable moves a point along each direction, as variables x directions."""
        coefficients = np.zeros((len(self._scale), len(directions)))
        coefficients[self.used] = self._axes @ directions.T / self._scale[self.used, None]
        return coefficients
