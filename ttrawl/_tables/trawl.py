"""A covered or paired trial, with a column for each compartment."""

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import peek_numbers
from ttrawl._models.catch import COMPARTMENTS, Catch
from ttrawl._tables import classes
from ttrawl._tables.fractions import find_by_stem, read_fractions
from ttrawl._tables.request import CatchRequest, Rows

# Either word may head the selective gear. The other two swap only if --design says so.
_OTHER_NAME = {"codend": "test", "test": "codend", "cover": "control", "control": "cover"}


def evident_design(table: Table, columns: Assignment) -> str | None:
    """The trawl design that the headers show, if they show one."""
    if "cover" in columns and "control" in columns:
        raise InputError(f"{table.name}: the table has both cover and control; choose with --design")
    if "cover" in columns:
        return "covered"
    if "control" in columns or "test" in columns:
        return "paired"
    return "covered" if "codend" in columns else None


def has_three_columns(table: Table) -> bool:
    """Whether the table is laid out as a TTRAWL data file is, with perhaps some remarks after it."""
    free = [column for column in range(len(table.headers)) if column not in table.ignored]
    return len(free) == 3 or (not table.has_header and [c for c in table.numeric if c in free] == free[:3])


def lacks_lengths(table: Table, column: int) -> bool:
    """Whether a column without a header looks like counts: it rises and falls, and comes back to 0."""
    values = peek_numbers(table, column)
    rises = np.count_nonzero(np.diff(values) > 0)
    return bool((values[1:] == 0).any() and rises < 2 * (len(values) - 1) / 3 and (values[1:] == 0).sum() > 1)


def _borrow_names(table: Table, columns: Assignment, design: str) -> None:
    for name in COMPARTMENTS[design]:
        other = _OTHER_NAME[name]
        if name in ("cover", "control"):
            if name in columns or other not in columns:
                continue
            taken = f"column {table.title(columns[other])} was taken to be the {name}"
            table.warnings.append(f"{table.name}: {taken}; --column {name}={columns[other] + 1} confirms it")
        for prefix in ("", "q_", "rf_"):
            if prefix + name not in columns and prefix + other in columns:
                columns.give(prefix + name, columns[prefix + other])


def _place_by_position(table: Table, columns: Assignment, design: str) -> None:
    """Three columns, or the first three without a header, are length and the catches, as for TTRAWL."""
    names = ("length", *COMPARTMENTS[design])
    if (
        not table.has_header
        and set(columns.named) == set(names[1:])
        and 0 not in map(columns.__getitem__, names[1:])
    ):
        columns.give("length", 0)
    if columns.named or any(name in columns for name in names[1:]):
        return
    free = [column for column in table.free_columns() if table.has_header or column in table.numeric]
    if len(free) < len(names) or (table.has_header and len(free) > len(names)):
        return
    order = [columns["length"]] if "length" in columns else []
    for name, column in zip(names, order + [column for column in free if column not in order]):
        columns.give(name, column)
    if table.has_header or lacks_lengths(table, free[0]):
        guess = ", ".join(f"{name} = {table.title(columns[name])}" for name in names)
        table.warnings.append(
            f"{table.name}: the columns were taken to be {guess}; --column NAME=HEADER says"
        )


def leave_out_unsampled(table: Table, fractions: Floats) -> None:
    """Where one compartment was not sampled, every measured fish is in the other, whatever the curve."""
    table.leave_out((fractions == 0).any(axis=0), "a sampling fraction of 0 leaves nothing to compare")


def read_trawl(table: Table, columns: Assignment, design: str, request: CatchRequest) -> Rows:
    """The catch of a table with length, the two compartments, and perhaps their fractions and the haul."""
    names = COMPARTMENTS[design]
    _borrow_names(table, columns, design)
    _place_by_position(table, columns, design)
    columns.require("length", *names)
    counts = classes.read_counts(table, [columns[name] for name in names], names)
    lengths = classes.read_lengths(table, columns["length"])

    has_fish = np.asarray((counts > 0).any(axis=0))
    fractions = np.ones(counts.shape)
    for index, name in enumerate(names):
        find_by_stem(table, columns, name, columns[name])
        fractions[index] = read_fractions(
            table, columns, f"_{name}", counts[index], has_fish, request.comparing
        )
    if request.comparing:
        fractions[fractions == 0] = 1.0
    leave_out_unsampled(table, fractions)

    leads = classes.haul_leads_csv(table, columns)
    hauls = classes.read_hauls(table, columns, must_be_complete=leads)
    groups = classes.rows_in_use(table, classes.read_groups(table, request))
    catch = Catch(design, lengths, counts, fractions, hauls).rows(table.in_use())
    classes.refuse_too_many(table, catch)
    return Rows(catch, groups, haul_goes_last=not leads)
