"""The result of fitting one model to one experiment."""

from collections.abc import Mapping
from typing import NamedTuple

from fishcore.arrays import Floats
from ttrawl._models.choices import ModelChoice
from ttrawl._models.curves.parameters import Parameter
from ttrawl._models.experiment import Preparation
from ttrawl._models.fitted_curve import FittedCurve, Replicates
from ttrawl._models.inference.gang import GangSelectivity
from ttrawl._models.inference.goodness import Goodness, Test
from ttrawl._models.inference.holt import Regression
from ttrawl._models.inference.indicators import Indicators
from ttrawl._models.inference.modes import Peaks
from ttrawl._models.inference.uncertainty import Estimate


class AtLengths(NamedTuple):
    """Retention, or a difference in it, at some lengths."""

    lengths: list[float]
    values: Floats  # one a length; for meshes, lengths x meshes
    band: Floats | None  # the bootstrap's lower limits, then its upper


class CurveFit(NamedTuple):
    """A field is None where it does not apply, was not asked for, or needs a maximum that the fit lacks."""

    design: str
    choice: ModelChoice
    preparation: Preparation
    lengths: Floats  # of the classes that were fitted
    counts: Floats  # compartments x classes
    parameter_count: int
    goodness: Goodness
    pooled: Goodness  # of the catch summed over the rows of each length
    highest_loglik: float  # the loglik; without a maximum, the most that the search reached
    estimates: Mapping[str, Estimate]  # by name; NaN without a maximum
    warnings: tuple[str, ...]
    holt: Regression | None = None
    curve: FittedCurve | None = None
    cov_l50_sr: float | None = None
    hauls: int | None = None
    haul_df: int | None = None
    split_test: Test | None = None
    contact_test: Test | None = None
    is_flat: bool = False  # whether retention could well be the same at every length
    peaks: Peaks | None = None
    gang: GangSelectivity | None = None
    at: AtLengths | None = None
    indicators: Indicators | None = None
    mesh_size: float | None = None
    selection_factor: Estimate | None = None

    @property
    def has_maximum(self) -> bool:
        """False if the likelihood has no finite maximum, so that no estimate exists."""
        return self.curve is not None

    @property
    def replicates(self) -> Replicates | None:
        """The bootstrap's."""
        return self.curve.replicates if self.curve else None

    def estimate(self, parameter: Parameter) -> Estimate | None:
        """None if this model does not report it."""
        return self.estimates.get(parameter.name)
