"""What a table says of whole hauls in ways that no option reads: times of day, and a note on one row."""

import re

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats
from fishcore.errors import listed, quoted
from fishcore.tables.columns.table import Table
from ttrawl._tables.values.labels import column_of

_CLOCK = re.compile(r"([0-2]?[0-9]):([0-5][0-9])(?::[0-5][0-9])?$")
_MINUTES_A_DAY = 24 * 60
_UNEQUAL = 1.15  # the ratio of two gears' mean durations


def _minutes(table: Table, column: int) -> Floats | None:
    """Since midnight, if every cell ends in a time of day."""
    cells = table.cells(column)
    if not _CLOCK.search(cells[0]):
        return None
    found = {cell: _CLOCK.search(cell) for cell in set(cells)}
    minutes = {cell: 60 * int(match[1]) + int(match[2]) for cell, match in found.items() if match}
    return np.array([minutes[cell] for cell in cells], float) if len(minutes) == len(found) else None


def unequal_tows(table: Table, column: int) -> str | None:
    """The end of each tow, if an earlier column has its start, and one gear was towed for longer."""
    gear, ends = column_of(table, "gear"), _minutes(table, column)
    if gear is None or ends is None or column_of(table, "effort") is not None:
        return None
    gears = np.unique(table.cells(gear), return_inverse=True)[1]
    for earlier in reversed(range(column)):
        if (starts := _minutes(table, earlier)) is not None:
            means = np.bincount(gears, (ends - starts) % _MINUTES_A_DAY) / np.bincount(gears)
            if means.max() <= _UNEQUAL * means.min():
                return None
            cause = f"with {table.title(earlier)} it shows that one gear fished for longer than another"
            return f"{cause}; add a column of durations, and give " + option("--column", "effort=HEADER")
    return None


def doubt_noted_hauls(table: Table) -> None:
    """A note such as `cover torn` stands on one row of its haul, so --where drops only that row."""
    haul = column_of(table, "haul")
    if haul is None or haul in table.parts or not table.selecting:
        return
    hauls, left = np.array(table.whole.cells(haul)), set(table.cells(haul))
    names, firsts = np.unique(hauls, return_index=True)
    for column, passes in table.selecting.items():
        noted = np.flatnonzero(np.array(table.whole.cells(column)) != "")
        if not np.isin(noted, firsts).all():
            continue
        if partly := [str(name) for name in names[~passes[firsts]] if name in left]:
            cause = f"column {table.title(column)} is filled in only on a haul's first row, so the other rows"
            words = [word for name in partly for word in ("--where", f"{table.word(haul)}!={name}")]
            kept = f"of {listed([*map(quoted, partly)])} were kept; to drop those hauls whole, add "
            table.warnings.append(f"{table.name}: {cause} {kept}" + remedy(*words))
