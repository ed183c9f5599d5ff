"""Reads lengths, and doubts those that may not be what was measured."""

import re

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats, Indices
from fishcore.errors import InputError, listed, quoted
from fishcore.tables.columns.amounts import has_meshes
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import missing_hint, peek_numbers, read_numbers
from fishcore.tables.numbers import class_limits, is_text
from ttrawl._models.screening.strays import stray_rows
from ttrawl._tables.values.labels import leave_out_unrecorded

_MOST_LABELLED_ROWS = 4  # at the foot of a table
_ABSURD_RATIO = 1e6  # of the longest length to the median: the others' differences are lost in rounding


def _midpoint(cell: str) -> float | None:
    limits = class_limits(cell)
    return None if limits is None else sum(limits) / 2


def _doubt_class_limits(table: Table, column: int) -> None:
    """`20-21` before `22-23` ends at 21.5 or at 22, by how the fish were measured."""
    cells = table.cells(column)
    classes = sorted((limits, cell) for cell in set(cells) if "-" in cell and (limits := class_limits(cell)))
    if len(classes) > 1 and all(one[0][1] < other[0][0] for one, other in zip(classes, classes[1:])):
        limits, cell = classes[0]
        guess = f"the classes do not meet, and {quoted(cell)} was read as {sum(limits) / 2:g}"
        advice = "if lengths were rounded down, give each class's true midpoint"
        table.warnings.append(f"{table.place(cells.index(cell), column)}: {guess}; {advice}")


def _refuse_absurd(table: Table, column: int, lengths: Floats) -> None:
    ordered = np.sort(lengths[table.in_use() & (lengths > 0)])
    if len(ordered) > 2:
        cause = "is far beyond the other lengths; if it is a code for no value, name it with "
        table.refuse(
            lengths > _ABSURD_RATIO * ordered[len(ordered) // 2], column, cause + option("--missing")
        )


def _doubt_strays(table: Table, column: int, lengths: Floats, fish: Floats) -> None:
    strays, cells = stray_rows(lengths, fish), table.cells(column)
    if not strays.any():
        return
    others = np.flatnonzero((fish > 0) & ~strays)
    first, last = others[lengths[others].argmin()], others[lengths[others].argmax()]
    least, most = (
        (class_limits(cells[row]) or [lengths[row]] * 2)[end] for end, row in enumerate((first, last))
    )
    for side, condition in ((lengths < least, f">={least:.10g}"), (lengths > most, f"<={most:.10g}")):
        if lines := [table.lines[row] for row in np.flatnonzero(strays & side)]:
            where = table.grid.places(lines) if len(lines) > 1 else table.grid.place(lines[0])
            shown = listed([f"{length:g}" for length in np.unique(lengths[strays & side])])
            fault = f"a length of {shown} is far from the others, {least:g} to {most:g}, and may sway the fit"
            advice = "correct it, or leave it out with " + remedy("--where", table.word(column) + condition)
            table.warnings.append(f"{where}: {fault}; " + advice)


def _refuse_labelled_row(table: Table, column: int, counts: Floats) -> None:
    """A row such as `nets, 2, 2, 4` below the lengths says how each column was fished or sampled."""
    cells = table.cells(column)
    last = table.in_use().nonzero()[0][-_MOST_LABELLED_ROWS:]
    for row in last.tolist():
        values, is_label = counts[:, row], is_text(cells[row]) and not re.search("[0-9]", cells[row])
        if not is_label or len(values) < 2 or not (values > 0).all():
            continue
        is_for_meshes = has_meshes(table)
        meaning, flag = ("effort", "--effort") if is_for_meshes else ("sampling fraction", "--fractions")
        cause = f"{quoted(cells[row])} is no length. If its row gives each column's {meaning}, "
        if is_for_meshes or (len(values) == 2 and values.max() <= 1):
            cause += "give " + remedy("--missing", cells[row], flag, ",".join(f"{each:g}" for each in values))
        else:
            cause += "lay the table out with a row for each haul and length, and columns such as q_cover"
        raise table.cell_error(row, column, cause + "; otherwise, " + missing_hint(cells[row]))


def read_lengths(table: Table, column: int, counts: Floats) -> Floats:
    """Each row's length; a class such as 20-22 reads as its midpoint. A row without one is left out.

    `counts` is compartments x rows.
    """
    _refuse_labelled_row(table, column, counts)
    lengths = read_numbers(table, column, "length", other_form=_midpoint)
    fish = np.nansum(counts, axis=0)
    table.leave_out(np.isnan(lengths) & (fish == 0), "it has neither a length nor fish", warn=False)
    leave_out_unrecorded(table, column, np.isnan(lengths), "length")
    if not table.in_use().any():
        raise InputError(f"{table.name}: no row has both a length and a count")
    _doubt_class_limits(table, column)
    _refuse_absurd(table, column, lengths)
    _doubt_strays(table, column, lengths, fish * table.in_use())
    return lengths


def runs_of_lengths(lengths: Floats) -> Indices:
    """Numbers the stretches over which the lengths rise, as those of one haul do."""
    return np.cumsum(np.diff(lengths, prepend=-np.inf) < 0)


def holds_length_classes(table: Table, column: int, skip: int = 0) -> bool:
    """Whether a column runs as lengths do, and counts do not: mostly upwards, or by even steps."""
    steps = np.diff(peek_numbers(table, column, other_form=_midpoint)[skip:]).round(6)
    _, repeats = np.unique(steps[steps != 0], return_counts=True)
    return bool(3 * (steps > 0).sum() >= 2 * len(steps) or 2 * repeats.max(initial=0) > len(steps))


def lacks_lengths(table: Table) -> bool:
    """Whether the first column of a table without a header looks like counts.

    They do not run as lengths do, and either come back to 0, or stand under a rising row of mesh sizes.
    """
    if holds_length_classes(table, 0, skip=1):
        return False
    top = np.array([peek_numbers(table, column)[0] for column in table.numeric])
    return bool((peek_numbers(table, 0)[1:] == 0).sum() > 1 or (top[0] > 0 and (np.diff(top) > 0).all()))
