"""An assessment, as the model returns it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from fishcore.arrays import Floats
from prodfit._models.assess.chains import Precision
from prodfit._models.assess.priors import Prior
from prodfit._models.status import Estimate, Reconstruction

_LITTLE_NARROWER = 0.5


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

    @property
    def is_from_prior(self) -> bool:
        """Whether the data leave the stock's size to the prior on K, if it has one."""
        return self.k > _LITTLE_NARROWER or (self.msy > _LITTLE_NARROWER and not math.isnan(self.k))


@dataclass(frozen=True, eq=False, kw_only=True)
class Assessment(Reconstruction):
    """Each estimate is a posterior median, with its 2.5% and 97.5% points."""

    k: Estimate
    bmsy: Estimate
    r: Estimate
    fmsy: Estimate
    m: Estimate
    initial: Estimate
    process_sd: Estimate
    kobe: Kobe
    advice: float  # next year's catch
    parameters: tuple[Parameter, ...]
    draws: Draws
    scale: Scale
    sensitivities: tuple[Sensitivity, ...]  # the largest first
    precision: Precision
    msy_error: float  # the Monte Carlo SE of the median, as a share of it
    b_bmsy_error: float
    hindcasts: tuple[Hindcast, ...] = ()

    @property
    def p_above_bmsy(self) -> float:
        """The chance that the stock is above Bmsy."""
        return self.kobe.green + self.kobe.orange
