"""A model at its estimate, with what is needed to say how uncertain its curve is."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import Floats, Indices
from fishcore.solvers.newton_stack import as_columns
from fishcore.solvers.resampling import percentile_interval
from ttrawl._models.likelihood import Model

_BAND_BLOCK_CELLS = 2**20  # a band is worked out for this many replicates x lengths at a time, to save memory
_BAND_DRAWS = 2000


class Replicates(NamedTuple):
    """What a bootstrap gave."""

    asked: int
    points: Floats  # theta, with a row for each replicate that has a finite maximum
    numbers: Indices  # which replicates those are

    @property
    def failed(self) -> int:
        """Those without a finite maximum."""
        return self.asked - len(self.points)


class FittedCurve(NamedTuple):
    """Retention has an entry a length; for meshes, a row a length and a column a mesh."""

    model: Model
    point: list[float]  # theta
    spread: Floats  # theta's covariance, widened for few hauls
    replicates: Replicates | None = None

    @property
    def points(self) -> Floats:
        """Theta: a row for the estimate, then one a replicate."""
        estimate = np.array([self.point])
        return np.concatenate([estimate, self.replicates.points]) if self.replicates else estimate

    @np.errstate(all="ignore")
    def curves(self, points: Floats, lengths: ArrayLike) -> Floats:
        """The retention for each row of `points`, on a new first axis."""
        logs = self.model.log_retention(as_columns(points), np.asarray(lengths, float))
        curves = np.exp(np.stack(logs, axis=-1))
        return np.asarray(curves.squeeze(axis=-1) if len(logs) == 1 else curves)

    def retention(self, lengths: ArrayLike) -> Floats:
        """At the estimate."""
        return self.curves(np.array([self.point]), lengths).squeeze(axis=0)

    def band(self, lengths: ArrayLike) -> Floats:
        """The lower and upper pointwise 95% limits. Without a bootstrap, theta is drawn from its spread."""
        if self.replicates is None:
            variances, axes = np.linalg.eigh(np.nan_to_num(self.spread))
            normal = np.random.default_rng(0).standard_normal((_BAND_DRAWS, len(variances)))
            curves = self.curves(self.point + normal * np.sqrt(np.abs(variances)) @ axes.T, lengths)
            return percentile_interval(curves[np.isfinite(curves).reshape(len(curves), -1).all(axis=1)])
        points, at = self.replicates.points, np.asarray(lengths, float)
        blocks = np.array_split(at, 1 + len(at) * len(points) // _BAND_BLOCK_CELLS)
        return np.concatenate([percentile_interval(self.curves(points, block)) for block in blocks], axis=1)
