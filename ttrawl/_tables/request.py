"""What a command asks of the reader of catches, and what it gets."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Labels, Mask
from fishcore.tables.account import Account
from ttrawl._models.catch import Catch
from ttrawl._models.names import Covariate, Names
from ttrawl._models.screening.groups import Tallies

_MOST_GROUPS_SCREENED = 20


class CatchRequest(NamedTuple):
    """The options that bear on reading a catch, beside the shared ones. None is an option not given."""

    design: str | None = None
    meshes: Sequence[float] | None = None
    bin_width: float | None = None
    fractions: Sequence[float] | None = None
    by: str | None = None
    effort: Sequence[float] | None = None  # of each mesh, or of the test gear and the control
    # In a catch comparison q may pass 1, a q of 0 counts as 1, and a haul may have only one gear.
    comparing: bool = False
    split_is_estimated: bool = False
    legacy_input: bool = False  # read the file as the bare command does
    covariates: Sequence[str] | None = None  # each as A,B; None for a command that takes none


class Rows(NamedTuple):
    """A catch, as one layout of table gives it.

    The catch's `fractions` include any effort. A mesh or a gear that did not fish a row has 0.
    """

    catch: Catch
    tallies: Tallies  # what each line of the table adds to the catch
    groups: Labels | None = None  # each row's value in the --by column, or its test gear
    covariates: tuple[Covariate, ...] = ()
    gears: tuple[str, ...] = ()  # the table's names for the two compartments
    bin_width: float | None = None
    sums_hauls: bool = False  # the classes to fit are the sums over hauls, unless --hauls says otherwise
    haul_goes_last: bool = False  # in the CSV; see `haul_leads_csv`
    per_effort: bool = False  # the two gears of a pair differ in effort
    shared_control: bool = False  # the groups are test gears, and some of the control's fish are in several
    test_gears: Mapping[str, str] | None = None  # each group's, if there are several

    def only(self, kept: Mask) -> "Rows":
        """These rows of the catch."""
        tallies = self.tallies.only(np.flatnonzero(kept[self.tallies.row]))
        return self._replace(
            catch=self.catch.rows(kept),
            tallies=tallies._replace(row=(np.cumsum(kept) - 1)[tallies.row]),
            groups=None if self.groups is None else self.groups[kept],
            covariates=tuple(each._replace(values=each.values[kept]) for each in self.covariates),
        )


def largest_groups(catch: Catch, groups: Labels | None) -> list[Mask]:
    """The rows of each of the groups with the most fish. A check that is quiet on them need go no further."""
    codes = (
        np.zeros(len(catch.lengths), np.intp) if groups is None else np.unique(groups, return_inverse=True)[1]
    )
    fish = np.bincount(codes, catch.counts.sum(axis=0))
    return [codes == code for code in np.argsort(-fish)[:_MOST_GROUPS_SCREENED] if fish[code] > 0]


class Reading(NamedTuple):
    """A file's catch, with its account."""

    rows: Rows
    account: Account
    group_header: str = ""

    @property
    def name(self) -> str:
        """The file, as messages give it."""
        return self.account.file

    @property
    def catch(self) -> Catch:
        """Every group's catch together."""
        return self.rows.catch

    @property
    def names(self) -> Names:
        """The table's own words, for summaries and pictures."""
        unit = self.account.unit
        return Names(
            unit("length") or "", self.rows.gears, self.group_header, unit("mesh") or "", self.rows.per_effort
        )

    def names_of(self, group: str | None) -> Names:
        """The same, with this group's own test gear."""
        if group is None or self.rows.test_gears is None:
            return self.names
        return self.names._replace(gears=(self.rows.test_gears[group], self.rows.gears[1]))
