"""The result of a catch comparison."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from ttrawl._models.comparison.curves import CurveName
from ttrawl._models.comparison.permutation import PermutationTests
from ttrawl._models.experiment import HaulPooling
from ttrawl._models.inference.indicators import Ratio


def ratio_of(share: Floats) -> Floats:
    """The catch ratio, test over control, from the test gear's share."""
    return share / (1.0 - share)


class Shares(NamedTuple):
    """The test gear's share of the catch. A band holds the lower limits, then the upper."""

    lengths: Floats
    share: Floats
    pointwise: Floats | None = None
    simultaneous: Floats | None = None

    def part(self, columns: slice, lengths: Floats) -> "Shares":
        """Some columns, as the values at `lengths`. They are NaN where they belong to another length."""
        factor = np.where(lengths == self.lengths[columns], 1.0, np.nan)
        bands = (None if band is None else band[:, columns] * factor for band in self[2:])
        return Shares(lengths, self.share[columns] * factor, *bands)


class Agreement(NamedTuple):
    """Between the curve and the catch."""

    loglik: float
    deviance: float
    df: int
    dispersion: float  # Pearson's chi-square over its df


class BySize(NamedTuple):
    """The raised catches on each side of a minimum landing size."""

    mls: float
    undersized: Ratio  # test over control
    legal: Ratio
    discards_of_test: Ratio  # the undersized share of that gear's catch
    discards_of_control: Ratio


class GearComparison(NamedTuple):
    """The test gear's catch against the control's. A field is None if it was not asked for."""

    curve: CurveName
    degree: int | None  # of a polynomial
    weights: list[float] | None  # of each degree in an average
    pooling: HaulPooling
    hauls: int
    fewest_hauls: int  # that either gear fished
    are_paired: bool
    fish: float  # measured
    counts: Floats  # gears x lengths with fish: raised, and scaled back to the number measured
    agreement: Agreement
    by_length: Shares  # at the lengths with fish
    asked: Shares | None
    ratio: Ratio  # of the whole raised catches
    by_size: BySize | None
    replicates: int
    failed: int
    tests: PermutationTests | None
    warnings: tuple[str, ...]


class Comparisons(NamedTuple):
    """All that `ttrawl compare` found."""

    groups: dict[str | None, GearComparison]  # None stands for a whole table
    warnings: list[str]
