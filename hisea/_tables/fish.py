"""What a command asks of the reader of fish, and what it gets."""

from collections.abc import Callable
from typing import NamedTuple

from fishcore.arrays import Floats, Mask
from fishcore.tables.account import Account


class FishRequest(NamedTuple):
    """The options that bear on reading fish, beside the shared ones. None is an option not given."""

    stock: str | None = None
    variables: str | None = None
    control: str | None = None
    unknown: str | None = None  # the label of fish of unknown stock
    by: str | None = None
    log: str | None = None  # headers as A,B, or all
    below_limit: str | None = None


class Fish(NamedTuple):
    """The complete rows of a baseline or a mixture."""

    name: str  # of their file
    values: Floats  # fish x variables
    lines: list[int]
    labels: list[str] | None  # the stock, or the --by column
    identifiers: tuple[str, list[str]] | None  # a header, and what it holds
    below_limit: Mask  # fish x variables: the values that are half a detection limit
    place: Callable[[int], str]  # a line as messages give it, with the file


class Reading(NamedTuple):
    """A baseline, with the account of its file and of any mixture's."""

    baseline: Fish
    variables: list[str]  # the baseline's headers
    control: str | None  # the legacy control file that described the baseline
    accounts: list[Account]
    logged: tuple[int, ...]  # the variables that --log names
