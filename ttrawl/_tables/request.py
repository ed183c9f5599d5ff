"""What a command asks of the reader of catches, and what it gets."""

from collections.abc import Sequence
from typing import NamedTuple

from fishcore.arrays import Labels
from fishcore.tables.account import Account
from ttrawl._models.catch import Catch


class CatchRequest(NamedTuple):
    """The options that bear on reading a catch, beside the shared ones. None is an option not given."""

    design: str | None = None
    meshes: Sequence[float] | None = None
    bin_width: float | None = None
    fractions: Sequence[float] | None = None
    by: str | None = None
    effort: Sequence[float] | None = None  # of each mesh
    # In a catch comparison q may pass 1, a q of 0 counts as 1, and a haul may have only one gear.
    comparing: bool = False
    split_is_estimated: bool = False
    legacy_input: bool = False  # read the file as the bare command does


class Rows(NamedTuple):
    """A catch, as one layout of table gives it.

    For meshes, the catch's `fractions` hold effort. A mesh or a gear that did not fish a row has 0.
    """

    catch: Catch
    groups: Labels | None = None  # each row's value in the --by column
    bin_width: float | None = None
    sums_hauls: bool = False  # the classes to fit are the sums over hauls, unless --hauls says otherwise
    haul_goes_last: bool = False  # in the CSV; see `haul_leads_csv`


class Reading(NamedTuple):
    """A file's catch, with its account."""

    rows: Rows
    account: Account

    @property
    def name(self) -> str:
        """The file, as messages give it."""
        return self.account.file

    @property
    def catch(self) -> Catch:
        """Every group's catch together."""
        return self.rows.catch
