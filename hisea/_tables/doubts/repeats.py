"""Finds fish that have several rows, such as one for each laser spot, whatever names them."""

from collections.abc import Sequence

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Indices
from fishcore.errors import counted, quoted
from fishcore.tables.numbers import is_missing
from hisea._models.checks.grouping import Difference, GroupTest, numbered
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


def _could_be_fish(difference: Difference, rows: int) -> bool:
    is_repeated = rows - difference.groups >= _LEAST_REPEATED_SHARE * rows and difference.ratio > _LEAST_RATIO
    is_small = rows <= _USUAL_ROWS_A_FISH * difference.groups or _left_within(difference, rows) <= _ALIKE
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
        if (found := test(_names(sample, column))) and _could_be_fish(found, len(lines))
    ]
    if not alike:
        return False
    *_, column = min(alike)
    is_repeat = np.ones(len(lines), bool)
    is_repeat[np.unique(test.cells(_names(sample, column)), return_index=True)[1]] = False
    row = table.lines.index(lines[int(is_repeat.argmax())])
    fault = (
        f"{table.place(row, column)}: {quoted(table.cells(column)[row])} is repeated, as on "
        f"{counted(int(is_repeat.sum()), 'row')} in all, and such rows are alike. If they are parts of one "
        "fish, the result is less sure than it seems; "
    )
    word = table.word(column)
    choices = remedy("--average", word) + " takes each fish's mean, and " + remedy("--ignore", word)
    table.warnings.append(fault + choices + " silences this")
    return True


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
