"""Reads sampling fractions, given as such or as raising factors."""

import contextlib
import re
from collections.abc import Iterator

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats, Mask
from fishcore.tables.columns.roles import Assignment, suitors
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import peek_numbers, read_numbers, require_values
from fishcore.tables.names import full_key, word_parts
from ttrawl._tables.roles import FRACTION_MARKS, RAISING_MARKS, sampling_role

# A fraction and its raising factor agree, though each was rounded.
_ROUNDING = 0.02
# A fraction or an effort under this, or over its reciprocal, is a slip. It would overflow a raised catch.
LEAST_FRACTION = 1e-12


@contextlib.contextmanager
def fractions_by_stem(table: Table, columns: Assignment, compartment: str, counts: int) -> Iterator[None]:
    """Counts under `nA` or `Test1` have their fraction under `qA` or `q1`, or their factor under `rfA`.

    That column has its role only while these counts are read, since another test gear may follow.
    """
    header = table.headers[counts]
    stems = [full_key(header), re.sub(r"^(?:num|n)(?=.)", "", full_key(header)), *word_parts(header)[-1:]]
    roles = {f"q_{compartment}": FRACTION_MARKS, f"rf_{compartment}": RAISING_MARKS}
    lent = [] if any(role in columns for role in roles) else list(roles)
    for role in lent:
        if found := suitors(table, sampling_role("", roles[role], stems), table.free_columns()):
            columns.give(role, min(found, key=found.__getitem__))
            break
    yield
    for role in lent:
        columns.withdraw(role)


def _is_raising_factor(table: Table, column: int, values: Floats) -> bool:
    """Whether a column that was offered as fractions has the header and the values of raising factors."""
    header = full_key(table.headers[column])
    is_so_named = any(header.startswith(mark) or header.endswith(mark) for mark in ("sf", *RAISING_MARKS))
    given = values[values > 0]
    return is_so_named and bool((given >= 1).all() and (given > 1).any())


def is_percentage(table: Table, column: int) -> bool:
    """Whether a column is headed as one, and its values bear that out."""
    heading = table.headings[column]
    is_so_named = re.search(r"(?i)%|pct|per ?cent", f"{heading.name} {heading.below}") is not None
    if not is_so_named or column in table.parts:
        return False
    return bool(1 < np.nanmax(peek_numbers(table, column), initial=0) <= 100)


def _naming(table: Table, role: str, column: int, columns: Assignment) -> str:
    """A column cannot be named twice, so the user's own option for it must go."""
    words = "--column", f"{role}={table.word(column)}"
    is_named = any(column in columns.candidates(name) for name in columns.named)
    return option(*words) + " instead" if is_named else remedy(*words)


def is_out_of_range(values: Floats) -> Mask:
    """Which fractions, factors or efforts are above 0, yet cannot be meant."""
    return np.asarray((values > 0) & ((values < LEAST_FRACTION) | (values > 1 / LEAST_FRACTION)))


def read_fractions(
    table: Table, columns: Assignment, suffix: str, counts: Floats, needed: Mask, may_pass_one: bool
) -> Floats:
    """One compartment's fractions, from its q or rf column; 1 if it has neither.

    `suffix` is as in "_codend", or empty. A row that is not `needed` has no fish, and gets 1 unless it
    has 0. A fraction of 0 means that no sample was taken, so the row's count must be 0.
    """
    fraction, factor = f"q{suffix}", f"rf{suffix}"
    if fraction not in columns and factor not in columns:
        return np.ones(len(table))
    name = factor if factor in columns.named or fraction not in columns else fraction
    column = columns[name]
    values = read_numbers(table, column, name)
    if column in table.parts:
        values[(peek_numbers(table, table.parts[column][1]) == 0) & (counts == 0)] = 1.0  # nothing to sample
        require_values(table, column, needed & np.isnan(values), "; every row with fish needs it")
    table.refuse(
        needed & np.isnan(values),
        column,
        "leaves the sampling fraction missing; every row with fish needs it",
    )
    if is_percentage(table, column):
        if name == factor:
            advice = "give " + _naming(table, fraction, column, columns)
            table.refuse(values > 1, column, "is a percentage, and no raising factor; " + advice)
        values = values / 100
    table.refuse((values == 0) & (counts > 0), column, "says that no sample was taken, but the row has fish")
    table.refuse(needed & is_out_of_range(values), column, "is too far from 1 to be meant")
    values = np.where((needed & table.in_use()) | (values == 0), values, 1.0)
    if name == factor or _is_raising_factor(table, column, values):
        table.roles[column] = factor
        if not may_pass_one:
            advice = "if these are fractions, give " + _naming(table, fraction, column, columns)
            table.refuse((values > 0) & (values < 1), column, "is no raising factor; " + advice)
        return np.divide(1.0, values, out=np.zeros(len(values)), where=values > 0)
    if not may_pass_one:
        advice = "if these are raising factors, give " + _naming(table, factor, column, columns)
        table.refuse(values > 1, column, "is not a fraction above 0 and at most 1; " + advice)
    return values


def _read_as_fractions(table: Table) -> list[Floats]:
    return [
        peek_numbers(table, each) for each, role in table.roles.items() if role.split("_")[0] in ("q", "rf")
    ]


def gives_fractions(table: Table) -> bool:
    """Whether any column that was read says that a catch was subsampled."""
    return any(((values > 0) & (values != 1) & table.in_use()).any() for values in _read_as_fractions(table))


def repeats_a_fraction(table: Table, values: Floats) -> bool:
    """Whether a column that was read as fractions or factors has these values, or their reciprocals."""
    with np.errstate(all="ignore"):
        ratios = [ratio for used in _read_as_fractions(table) for ratio in (values * used, values / used)]
    return any(not (np.abs(ratio - 1) > _ROUNDING).any() for ratio in ratios)
