"""What a command asks of the reader of fish, and what it gets."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fishcore.arrays import Floats, Mask
from fishcore.tables.account import Account, LeftOut


class FishRequest(NamedTuple):
    """The options that bear on reading fish, beside the shared ones. None is an option not given."""

    stock: str | None = None
    variables: Sequence[str] = ()  # each a header, or several as A,B
    control: str | None = None
    unknown: str | None = None  # the label of fish of unknown stock
    log: Sequence[str] = ()  # like `variables`, or all
    below_limit: str | None = None
    average: str | None = None
    report_by: str | None = None
    by: str | None = None
    match: str | None = None
    keep_incomplete: bool = False


class Fish(NamedTuple):
    """The fish of a baseline or a mixture."""

    name: str  # of their file
    values: Floats  # fish x variables; with --keep-incomplete, a mixed fish may have NaN
    lines: list[int]  # under --average, the first of each fish
    labels: list[str] | None  # the stock, or the --by column
    identifiers: tuple[str, list[str]] | None  # a header, and what it holds
    below_limit: Mask  # fish x variables: the values that are half a detection limit
    place: Callable[[int], str]  # a line as messages give it, with the file
    cohorts: list[str] | None = None  # the --match column
    all_lines: list[list[int]] | None = None  # of each fish, if its rows were averaged

    def only(self, rows: Sequence[int]) -> "Fish":
        """These fish, in this order."""

        def picked(cells: list[str]) -> list[str]:
            return [cells[row] for row in rows]

        return self._replace(
            values=self.values[rows],
            lines=[self.lines[row] for row in rows],
            labels=self.labels and picked(self.labels),
            identifiers=self.identifiers and (self.identifiers[0], picked(self.identifiers[1])),
            below_limit=self.below_limit[rows],
            cohorts=self.cohorts and picked(self.cohorts),
            all_lines=self.all_lines and [self.all_lines[row] for row in rows],
        )


class Reading(NamedTuple):
    """A baseline, with the account of its file and of any mixture's."""

    baseline: Fish
    variables: list[str]  # the baseline's headers
    control: str | None  # the legacy control file that described the baseline
    accounts: list[Account]
    logged: tuple[int, ...]  # the variables that --log names
    regions: list[str] | None  # of each baseline fish, from the --report-by column

    def without_mixed(self, fish: Fish, reason: str) -> "Reading":
        """With these mixed fish accounted for as left out, since the model could not use them."""
        *others, account = self.accounts
        lines = [line for own in fish.all_lines for line in own] if fish.all_lines else fish.lines
        left_out = sorted([*account.rows_left_out, *(LeftOut(line, reason) for line in lines)])
        account = account._replace(rows_used=account.rows_used - len(lines), rows_left_out=left_out)
        return self._replace(accounts=[*others, account])
