"""From the hauls of a comparison to the counts that are fitted."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.errors import InputError
from ttrawl._models.catch import MAX_COUNT, Catch, raised
from ttrawl._models.comparison.binomial import Counts
from ttrawl._models.inference.resampling import haul_numbers, haul_strata


class Hauls(NamedTuple):
    """A comparison's catch. A gear's fraction is 0 in a haul that it did not fish."""

    catch: Catch  # in unpaired hauls, each gear's fractions are multiplied by its number of hauls
    by_gear: list[Indices]  # the numbers of each gear's hauls; one list for both, if they are paired

    @property
    def are_paired(self) -> bool:
        """Whether both gears fished each haul."""
        return len(self.by_gear) == 1

    @property
    def total(self) -> int:
        """The number of hauls. A table that names none is one."""
        return sum(map(len, self.by_gear))

    @property
    def fewest(self) -> int:
        """The number of hauls of the gear that fished fewer."""
        return min(map(len, self.by_gear))

    def raised_counts(self, counts: Floats) -> Counts:
        """From runs x gears x rows, to a column a distinct length."""
        return Counts(*raised(self.catch, counts)[1].swapaxes(0, 1))


def _with_idle_gears_marked(catch: Catch) -> Catch:
    """A table with a column a gear shows unpaired hauls only by its zeros."""
    haul = haul_numbers(catch)
    has_fish = np.array([np.bincount(haul, own) > 0 for own in catch.counts])
    if has_fish.all(axis=0).any() or not catch.fractions.all():
        return catch
    return catch._replace(fractions=catch.fractions * has_fish[:, haul]).rows(
        np.asarray(has_fish.any(axis=0))[haul]
    )


def arrange(catch: Catch) -> Hauls:
    """Check the catch, and tell paired hauls from unpaired."""
    for name, counts in zip(("test gear", "control"), catch.counts):
        if not counts.any():
            raise InputError(f"the {name} caught no fish, so there is nothing to compare")
    if catch.counts.max() > MAX_COUNT:
        raise InputError(f"more than the limit of {MAX_COUNT:g} fish in one class")
    catch = _with_idle_gears_marked(catch)
    has_fish = catch.counts.any(axis=0)
    # An empty haul still counts as one, so it keeps a row, at a length that has fish.
    haul = haul_numbers(catch)
    is_placeholder = np.zeros(len(haul), bool)
    is_placeholder[np.unique(haul, return_index=True)[1]] = np.bincount(haul, has_fish) == 0
    lengths = np.where(is_placeholder, catch.lengths[has_fish][0], catch.lengths)
    catch = catch._replace(lengths=lengths).rows(has_fish | is_placeholder)
    by_gear = haul_strata(catch)
    if len(by_gear) > 1:
        catch = catch._replace(fractions=catch.fractions * np.array([[len(each)] for each in by_gear]))
    return Hauls(catch, by_gear)
