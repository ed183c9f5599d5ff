"""Reads sampling fractions, given as such or as raising factors."""

import re

import numpy as np

from fishcore.arrays import Floats, Mask
from fishcore.tables.columns.roles import Assignment, suitors
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import peek_numbers, read_numbers
from fishcore.tables.names import full_key, word_parts
from ttrawl._tables.roles import FRACTION_MARKS, RAISING_MARKS, sampling_role

# A fraction and its raising factor agree, though each was rounded.
_ROUNDING = 0.02


def find_by_stem(table: Table, columns: Assignment, compartment: str, counts: int) -> None:
    """Counts under `nA` or `Test1` have their fraction under `qA` or `q1`, or their factor under `rfA`."""
    if f"q_{compartment}" in columns or f"rf_{compartment}" in columns:
        return
    header = table.headers[counts]
    stems = [full_key(header), re.sub(r"^(?:num|n)(?=.)", "", full_key(header)), *word_parts(header)[-1:]]
    for prefix, marks in (("q", FRACTION_MARKS), ("rf", RAISING_MARKS)):
        found = suitors(table, sampling_role("", marks, stems), table.free_columns())
        if found:
            columns.give(f"{prefix}_{compartment}", min(found, key=found.__getitem__))
            return


def _is_raising_factor(table: Table, column: int, values: Floats) -> bool:
    """Whether a column that was offered as fractions has the header and the values of raising factors."""
    header = full_key(table.headers[column])
    is_so_named = any(header.startswith(mark) or header.endswith(mark) for mark in ("sf", *RAISING_MARKS))
    given = values[values > 0]
    return is_so_named and bool((given >= 1).all() and (given > 1).any())


def read_fractions(
    table: Table, columns: Assignment, suffix: str, counts: Floats, needed: Mask, may_pass_one: bool
) -> Floats:
    """One compartment's fractions, from its q or rf column; 1 if it has neither.

    `suffix` is as in "_codend", or empty. A row that is not `needed` has no fish, and may have anything.
    A fraction of 0 means that no sample was taken, so the row's count must be 0.
    """
    fraction, factor = f"q{suffix}", f"rf{suffix}"
    if fraction not in columns and factor not in columns:
        return np.ones(len(table))
    name = factor if factor in columns.named or fraction not in columns else fraction
    column = columns[name]
    values = read_numbers(table, column, name)
    table.refuse(needed & np.isnan(values), column, "leaves the sampling fraction missing")
    table.refuse((values == 0) & (counts > 0), column, "says that no sample was taken, but the row has fish")
    if name == factor or _is_raising_factor(table, column, values):
        table.roles[column] = factor
        if not may_pass_one:
            remedy = f"if these are fractions, give --column {fraction}={table.as_typed(column)}"
            table.refuse(needed & (values > 0) & (values < 1), column, f"is no raising factor; {remedy}")
        values = np.divide(1.0, values, out=np.zeros(len(values)), where=values > 0)
    elif not may_pass_one:
        remedy = f"if these are raising factors, give --column {factor}={table.as_typed(column)}"
        table.refuse(needed & (values > 1), column, f"is not a fraction above 0 and at most 1; {remedy}")
    return np.where(needed, values, 1.0)


def repeats_a_fraction(table: Table, column: int) -> bool:
    """Whether an unused column is one that was read as fractions or factors, or its reciprocal."""
    values = peek_numbers(table, column)
    for other, role in table.roles.items():
        if role.split("_")[0] in ("q", "rf"):
            used = peek_numbers(table, other)
            with np.errstate(all="ignore"):
                if any(not (np.abs(ratio - 1) > _ROUNDING).any() for ratio in (values * used, values / used)):
                    return True
    return False
