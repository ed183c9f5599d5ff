"""Finds fish that have several rows, such as one for each laser spot, whatever names them."""

import itertools
from collections.abc import Sequence

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Indices
from fishcore.errors import counted, quoted
from fishcore.tables.numbers import is_missing
from fishcore.tables.spare import unused_warning
from hisea._models.checks.grouping import FALSE_ALARM_RATE, Difference, GroupTest, numbered
from hisea._tables.roles import is_identifier
from hisea._tables.sample import Sample

FEWEST_FISH = 8  # fewer groups of like rows are more likely sites or years
_LEAST_REPEATED_SHARE = 0.05  # of the rows; fewer cannot flatter the result by much
# Numbering that starts again each year repeats too, but then a name's rows are no more alike than others.
_LEAST_RATIO = 2.0
# Groups are fish if they are this small, or if they leave this little of the variance within them.
_USUAL_ROWS_A_FISH, _ALIKE = 6, 0.3
_UNLIKE = 0.75  # groups that leave this much are hardly one fish each


def _left_within(difference: Difference, rows: int) -> float:
    """The share of the variance that is within the groups: 1 less the intraclass correlation."""
    size = rows / difference.groups
    return size / (difference.ratio - 1 + size)


def _could_be_fish(difference: Difference, rows: int, names: int) -> bool:
    is_repeated = rows - difference.groups >= _LEAST_REPEATED_SHARE * rows and difference.ratio > _LEAST_RATIO
    # Three years in each of three stocks are no nine fish, however alike.
    is_tight = _left_within(difference, rows) <= _ALIKE and names >= FEWEST_FISH
    is_small = rows <= _USUAL_ROWS_A_FISH * difference.groups or is_tight
    return is_repeated and is_small and difference.groups >= FEWEST_FISH


def _names(sample: Sample, column: int) -> Indices:
    """A number for each row's name. A row without one stands alone."""
    cells = sample.table.cells(column)
    rows = np.searchsorted(sample.table.lines, sample.fish.lines).tolist()
    return numbered([row if is_missing(cells[row]) else cells[row] for row in rows])


def doubt_repeated_fish(sample: Sample, test: GroupTest, columns: Sequence[int]) -> bool:
    """Warn if one of these columns, whose groups differ, names repeated fish; and say if one does."""
    table, lines = sample.table, sample.fish.lines
    alike = [
        (not is_identifier(table, column), found.p_value, column)
        for column in columns
        if (found := test(names := _names(sample, column)))
        if _could_be_fish(found, len(lines), int(names.max()) + 1)
    ]
    if not alike:
        return False
    *_, column = min(alike)
    is_repeat = np.ones(len(lines), bool)
    is_repeat[np.unique(test.cells(_names(sample, column)), return_index=True)[1]] = False
    row = table.lines.index(lines[int(is_repeat.argmax())])
    fault = (
        f"{table.place(row, column)}: {quoted(table.cells(column)[row])} is repeated. In all, "
        f"{counted(int(is_repeat.sum()), 'row')} repeat an earlier name, and rows with one name are alike. "
        "If they are parts of one fish, the result is less sure than it seems; "
    )
    word = table.word(column)
    choices = remedy("--average", word) + " takes each fish's mean, and " + remedy("--ignore", word)
    table.warnings.append(fault + choices + " silences this")
    return True


def _runs_of_parts(cells: Sequence[str]) -> Indices | None:
    """Each row's fish, if the cells count its parts: 1, 2, 3, 1, 2, or F7-1, F7-2, F8-1, or 7a, 7b, 8a."""
    first = cells[0][-1:]
    if first not in ("0", "1", "a", "A"):
        return None
    starts = [True]
    for before, cell in itertools.pairwise(cells):
        starts.append(cell[-1:] == first and cell != before)
        if not starts[-1] and cell != before[:-1] + chr(ord(before[-1]) + 1):
            return None
    return np.asarray(np.cumsum(starts) - 1)


def doubt_numbered_parts(sample: Sample, test: GroupTest) -> bool:
    """Warn if no column names the fish, but one counts the rows of each; and say if one does."""
    table, rows = sample.table, len(sample.fish.lines)
    for column in table.free_columns():
        if (runs := _runs_of_parts(table.cells(column))) is None:
            continue
        found = test(runs[np.searchsorted(table.lines, sample.fish.lines)])
        if found and found.p_value < FALSE_ALARM_RATE and _could_be_fish(found, rows, found.groups):
            cause = (
                "it seems to number the parts of each fish, such as its spots. If so, the result is less "
                "sure than it seems: add a column that names each fish, and give "
            )
            averaging = option("--average", "COLUMN")
            table.warnings.append(unused_warning(table.name, [table.named(column)], cause + averaging))
            return True
    return False


def doubt_averaged_fish(sample: Sample, test: GroupTest) -> None:
    """Before they are averaged: rows that lie apart and are unlike may be different fish with one number."""
    table, owners, named = sample.table, sample.owners, sample.labels.fish
    if owners is None or named is None or not (np.diff(owners) < 0).any():
        return
    difference = test(owners)
    if difference and difference.groups >= FEWEST_FISH and _left_within(difference, len(owners)) > _UNLIKE:
        fault = (
            f"rows with one value of column {table.title(named.column)} were averaged, but are hardly alike"
        )
        joining = option("--average", f"COLUMN+{table.word(named.column)}")
        advice = "if the numbering starts again, as it may each year, add the column that says so: " + joining
        table.warnings.append(f"{table.name}: {fault}; " + advice)
