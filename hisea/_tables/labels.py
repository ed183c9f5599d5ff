"""Reads the columns that sort a table's rows into mixtures, cohorts, regions and fish."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import option
from fishcore.errors import InputError, quoted
from fishcore.tables.columns.labels import read_labels
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import comparable
from hisea._tables.fish import Fish, FishRequest

_ROLES = {"--by": "mixture", "--match": "cohort", "--report-by": "region", "--average": "fish"}


class Labelled(NamedTuple):
    """A column of names, with None for a row that has none."""

    column: int
    names: Sequence[str | None]


class RowLabels(NamedTuple):
    """What a table's rows belong to. None is for an option that was not given."""

    group: Labelled | None  # the stock, or the --by column
    cohort: Labelled | None
    fish: Labelled | None


def read_labelled(table: Table, header: str | None, flag: str) -> Labelled | None:
    """The column that an option names."""
    if header is None:
        return None
    column = table.require(header)
    role = table.roles.get(column)
    # A cohort is a mixture, so --by and --match may agree.
    if role is not None and flag != "--by":
        cause = f" names column {table.title(column)}, which already holds each row's {role}"
        raise InputError(f"{table.name}: " + option(flag) + cause)
    return Labelled(column, read_labels(table, column, role or _ROLES[flag]))


def read_row_labels(table: Table, request: FishRequest) -> RowLabels:
    """The cohort and the fish of each row. Only one of two tables need have several rows a fish."""
    has_fish = request.average is not None and table.find(request.average) is not None
    cohort = read_labelled(table, request.match, "--match")
    return RowLabels(None, cohort, read_labelled(table, request.average if has_fish else None, "--average"))


def spelt_alike(mixed: Fish, known: Fish) -> Fish:
    """The mixed fish, with their cohorts as the baseline spells them: 2019 for 2019.0."""
    if mixed.cohorts is None or known.cohorts is None:
        return mixed
    spellings = {comparable(cohort): cohort for cohort in dict.fromkeys(known.cohorts)}
    names = {cohort: spellings.get(comparable(cohort), cohort) for cohort in set(mixed.cohorts)}
    return mixed._replace(cohorts=[names[cohort] for cohort in mixed.cohorts])


def stock_regions(table: Table, stocks: Labelled, regions: Labelled, known: Fish) -> list[str]:
    """The region of each baseline fish. It need be written on only one of a stock's rows."""
    found: dict[str, str] = {}
    wanted = dict.fromkeys(known.labels or [])
    for row in np.flatnonzero(table.in_use()).tolist():
        stock, region = stocks.names[row], regions.names[row]
        if stock and stock in wanted and region and found.setdefault(stock, region) != region:
            cause = f"stock {quoted(stock)} is in both {quoted(found[stock])} and {quoted(region)}; "
            rule = option("--report-by") + " adds whole stocks, so each needs one value"
            raise InputError(f"{table.place(row, regions.column)}: {cause}" + rule)
    for stock in wanted:
        if stock not in found:
            cause = f"no fish of stock {quoted(stock)} has a value in this column"
            raise InputError(f"{table.place(stocks.names.index(stock), regions.column)}: {cause}")
    return [found[stock] for stock in known.labels or []]
