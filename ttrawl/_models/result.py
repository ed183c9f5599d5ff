"""The result of a selectivity fit."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fishcore.arrays import Array, checked
from fishcore.errors import InputError
from fishcore.solvers.newton_stack import as_columns
from fishcore.solvers.resampling import percentile_interval
from ttrawl._models.likelihood import Model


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
    lengths: NDArray[np.float64] = field(repr=False)
    counts: NDArray[np.float64] = field(repr=False)
    expected: NDArray[np.float64] = field(repr=False)
    residuals: NDArray[np.float64] = field(repr=False)
    _model: Model = field(repr=False)
    _points: Array = field(repr=False)  # the estimate, then any bootstrap replicates

    def _curves(self, points: Array, lengths: ArrayLike) -> Array:
        if not self.has_maximum:
            raise InputError("this fit has no finite maximum, so it has no curve")
        at = checked(np.atleast_1d(lengths), "lengths")
        with np.errstate(all="ignore"):
            curves = np.exp(np.stack(self._model.log_retention(as_columns(points), at), axis=-1))
        return np.asarray(curves[..., 0] if curves.shape[-1] == 1 else curves)

    def retention(self, lengths: ArrayLike) -> NDArray[np.float64]:
        """The selection curve at these lengths; for meshes, a column each."""
        return np.asarray(self._curves(self._points[:1], lengths)[0])

    def band(self, lengths: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The lower and upper pointwise 95% bootstrap limits of `retention`."""
        if "boot_replicates" not in self.values:
            raise InputError("a band needs a fit made with bootstrap=N")
        at = np.atleast_1d(lengths)
        parts = np.array_split(at, 1 + len(at) * len(self._points) // 2**20)
        lower, upper = np.concatenate(
            [percentile_interval(self._curves(self._points[1:], p)) for p in parts], 1
        )
        return lower, upper
