"""An assessment, as the model returns it."""

from dataclasses import dataclass
from typing import NamedTuple

from fishcore.arrays import Floats
from prodfit._models.assess.chains import Precision
from prodfit._models.assess.priors import Prior
from prodfit._models.diagnostics import Retrospective
from prodfit._models.dynamic.stock import Stock
from prodfit._models.status import Estimate, IndexFit, Projection, Trajectory


class Parameter(NamedTuple):
    """A prior, beside what the data made of it."""

    prior: Prior
    owner: str | None  # the index whose sigma it is
    posterior: Estimate
    draws: Floats


class Kobe(NamedTuple):
    """The chance of each quadrant."""

    green: float  # B above Bmsy, and F below Fmsy
    yellow: float  # both below
    orange: float  # both above
    red: float  # B below, and F above


class Draws(NamedTuple):
    """One entry for each draw from the posterior. `k` to `fmsy` are in the user's units."""

    msy: Floats
    k: Floats
    bmsy: Floats
    r: Floats
    fmsy: Floats
    m: Floats
    b1_k: Floats
    process_sd: Floats
    b_bmsy: Floats
    f_fmsy: Floats


class Sensitivity(NamedTuple):
    """The largest relative change in two medians when one prior is moved up or down by its own SD."""

    prior: str
    msy: float
    b_bmsy: float

    @property
    def largest(self) -> float:
        """Of the two."""
        return max(self.msy, self.b_bmsy)


class Hindcast(NamedTuple):
    """How well the peels forecast one index. A MASE below 1 beats repeating its last value."""

    name: str
    mase: float
    forecasts: int


class Scale(NamedTuple):
    """The width of the posterior's 95% interval over the prior's, in logarithms. 1 is nothing learnt."""

    k: float
    msy: float


@dataclass(frozen=True, eq=False)
class Assessment:
    """Each estimate is a posterior median, with its 2.5% and 97.5% points."""

    stock: Stock
    msy: Estimate
    k: Estimate
    bmsy: Estimate
    r: Estimate
    fmsy: Estimate
    m: Estimate
    initial: Estimate
    process_sd: Estimate
    b_bmsy: Estimate  # at the start of the year after the last catch
    f_fmsy: Estimate  # in the year of the last catch
    kobe: Kobe
    advice: float  # next year's catch
    parameters: tuple[Parameter, ...]
    indices: tuple[IndexFit, ...]
    index_limits: Floats  # (indices, 2, years + 1): the 95% limits of each fitted index
    trajectory: Trajectory
    projections: tuple[Projection, ...]
    draws: Draws
    scale: Scale
    sensitivities: tuple[Sensitivity, ...]  # the largest first
    precision: Precision
    msy_error: float  # the Monte Carlo SE of the median, as a share of it
    b_bmsy_error: float
    retrospective: Retrospective | None = None
    hindcasts: tuple[Hindcast, ...] = ()

    @property
    def p_above_bmsy(self) -> float:
        """The chance that the stock is above Bmsy."""
        return self.kobe.green + self.kobe.orange
