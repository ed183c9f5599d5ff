"""The result of a selectivity fit."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import Floats, Indices, one_or_each
from fishcore.errors import InputError
from fishcore.solvers.newton_stack import as_columns
from fishcore.solvers.resampling import percentile_interval
from ttrawl._models.likelihood import Model

_BAND_BLOCK_CELLS = 2**20  # a band is worked out for this many replicates x lengths at a time, to save memory


@dataclass(frozen=True, eq=False)
class Fit:
    """One curve fitted to one experiment.

    Attributes:
        design, curve, options: What was fitted.
        values: Estimates, standard errors, intervals and statistics, named as in `ttrawl fit --json`.
            A value that does not exist is NaN.
        has_maximum: False if the likelihood has no finite maximum, so that no estimate exists.
        warnings: What makes the estimates doubtful.
        lengths: The classes that were fitted.
        counts, expected: The observed and fitted catches, with a row a class. The columns are codend
            and cover, test and control, or the meshes from smallest to largest.
        residuals: Deviance residuals: one a class, or for a gillnet one a class and mesh.
    """

    design: str
    curve: str
    options: dict[str, Any]
    values: dict[str, Any]
    has_maximum: bool
    warnings: tuple[str, ...]
    lengths: Floats = field(repr=False)
    counts: Floats = field(repr=False)
    expected: Floats = field(repr=False)
    residuals: Floats = field(repr=False)
    _model: Model = field(repr=False)
    _points: Floats = field(repr=False)  # theta: a row for the estimate, then one a bootstrap replicate
    _replicates: Indices = field(repr=False, default_factory=lambda: np.zeros(0, np.intp))  # their numbers
    _spread: Floats | None = field(repr=False, default=None)  # theta's covariance, widened for few hauls

    def _curves(self, points: Floats, lengths: ArrayLike) -> Floats:
        """The retention as points x lengths, and for meshes as points x lengths x meshes."""
        if not self.has_maximum:
            raise InputError("this fit has no finite maximum, so it has no curve")
        at = one_or_each(lengths, "lengths", 1)
        with np.errstate(all="ignore"):
            curves = np.exp(np.stack(self._model.log_retention(as_columns(points), at), axis=-1))
        has_one_gear = curves.shape[-1] == 1
        return np.asarray(curves.squeeze(axis=-1) if has_one_gear else curves)

    def retention(self, lengths: ArrayLike) -> Floats:
        """The selection curve at these lengths; for meshes, a column each."""
        estimate = self._points[:1]
        return self._curves(estimate, lengths).squeeze(axis=0)

    def band(self, lengths: ArrayLike) -> tuple[Floats, Floats]:
        """The lower and upper pointwise 95% bootstrap limits of `retention`."""
        if "boot_replicates" not in self.values:
            raise InputError("a band needs a fit made with bootstrap=N")
        at = one_or_each(lengths, "lengths", 1)
        replicates = self._points[1:]
        blocks = np.array_split(at, 1 + len(at) * len(self._points) // _BAND_BLOCK_CELLS)
        limits = [percentile_interval(self._curves(replicates, block)) for block in blocks]
        lower, upper = np.concatenate(limits, axis=1)
        return lower, upper
