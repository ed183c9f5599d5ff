"""A covered or paired trial, with a column for each compartment."""

from collections.abc import Sequence

import numpy as np

from fishcore.advice import joined, option, remedy
from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.tables.columns.roles import Assignment, lacks
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import peek_numbers
from ttrawl._models.catch import COMPARTMENTS, Catch
from ttrawl._tables.layouts.empty_hauls import with_empty_hauls
from ttrawl._tables.layouts.pairing import pair_up, settle_zero_fractions
from ttrawl._tables.request import CatchRequest, Rows
from ttrawl._tables.roles import ROLES
from ttrawl._tables.values.counts import read_counts, refuse_too_many, tallies_of
from ttrawl._tables.values.effort import read_pair_effort
from ttrawl._tables.values.fractions import fractions_by_stem, read_fractions
from ttrawl._tables.values.labels import haul_leads_csv, read_keys
from ttrawl._tables.values.lengths import holds_length_classes, lacks_lengths, read_lengths

# Either word may head the selective gear. The other two swap only if --design says so.
_OTHER_NAME = {"codend": "test", "test": "codend", "cover": "control", "control": "cover"}


def evident_design(table: Table, columns: Assignment) -> str | None:
    """The trawl design that the headers show, if they show one."""
    if "cover" in columns and "control" in columns:
        either = remedy("--design", "covered") + " or " + remedy("--design", "paired")
        raise InputError(f"{table.name}: the table has both a cover and a control; choose with " + either)
    if "cover" in columns:
        return "covered"
    if "control" in columns or "test" in columns:
        return "paired"
    return "covered" if "codend" in columns else None


def has_three_columns(table: Table) -> bool:
    """Whether the table is laid out as a TTRAWL data file is, with perhaps some remarks after it."""
    free = [column for column in table.own_columns() if column not in table.ignored]
    return len(free) == 3 or (not table.has_header and [c for c in table.numeric if c in free] == free[:3])


def _borrow_names(table: Table, columns: Assignment, design: str) -> None:
    for name in COMPARTMENTS[design]:
        other = _OTHER_NAME[name]
        if name in ("cover", "control"):
            if name in columns or other not in columns:
                continue
            if other not in columns.named:
                taken = f"column {table.title(columns[other])} was taken to be the {name}"
                confirming = remedy("--column", f"{name}={table.word(columns[other])}")
                table.warnings.append(f"{table.name}: {taken}; " + confirming + " confirms it")
        for prefix in ("", "q_", "rf_"):
            if prefix + name not in columns and prefix + other in columns:
                columns.give(prefix + name, columns[prefix + other])


def _is_a_row_a_fish(table: Table, length: int) -> bool:
    return 2 * len(set(table.cells(length))) < len(table) and not holds_length_classes(table, length)


def _place_by_position(table: Table, columns: Assignment, design: str) -> None:
    """Three columns, or the first three without a header, are length and the catches, as for TTRAWL."""
    names = ("length", *COMPARTMENTS[design])
    if (
        not table.has_header
        and set(columns.named) == set(names[1:])
        and all(columns[name] for name in names[1:])
    ):
        columns.give("length", 0)
    if columns.named or any(name in columns for name in names[1:]):
        return
    free = [column for column in table.free_columns() if table.has_header or column in table.numeric]
    if len(free) < len(names) or (table.has_header and len(free) > len(names)):
        return
    order = list(dict.fromkeys([columns["length"], *free] if "length" in columns else free))
    if table.has_header and _is_a_row_a_fish(table, order[0]):
        return
    for name, column in zip(names, order):
        columns.give(name, column)
    if table.has_header or lacks_lengths(table):
        guess = ", ".join(f"{name} = {table.title(columns[name])}" for name in names)
        naming = [word for name in names for word in ("--column", f"{name}={table.word(columns[name])}")]
        advice = remedy(*naming) + " confirms it, or can be changed to put it right"
        table.warnings.append(f"{table.name}: the columns were taken to be {guess}; " + advice)


def _pair_for_each_haul(table: Table, columns: Assignment, design: str) -> str | None:
    """The remedy, if every second column is headed as the cover or the control."""
    references = sorted(columns.candidates(COMPARTMENTS[design][1]))
    if len(references) < 2 or any(np.diff(references) != 2):
        return None
    taken = columns.candidates("length")
    for side in (-1, 1):
        partners = [each + side for each in references]
        if all(each in table.numeric and each not in taken for each in partners):
            lists = zip(COMPARTMENTS[design], (partners, references))
            words = [word for name, each in lists for word in ("--column", f"{name}={table.word(*each)}")]
            return "if each pair of columns is a haul, give " + remedy(*words)
    return None


def _require_columns(table: Table, columns: Assignment, design: str) -> None:
    names = COMPARTMENTS[design]
    if pairs := _pair_for_each_haul(table, columns, design):
        raise InputError(f"{table.name}: several columns could hold the {names[1]}; " + pairs)
    absent = {name: ROLES[name].meaning for name in ("length", *names) if name not in columns}
    if absent:
        as_rows = "; or, if a column gives each row's gear, name that with " + option(
            "--column", "gear=HEADER"
        )
        raise lacks(table, absent, as_rows if set(names) <= set(absent) else "")
    if len(rivals := columns.candidates(names[0])) > 1:
        one, each = (f"{names[0]}={table.word(*chosen)}" for chosen in (rivals[:1], rivals))
        cause = f"the {names[0]} could be column {' or '.join(map(table.title, rivals))}"
        advice = [
            remedy("--column", one) + " takes one",
            remedy("--column", each) + f" fits each against the {names[1]}",
        ]
        raise InputError(f"{table.name}: {cause}; " + joined(", and ", advice))


def _read_all_fractions(
    table: Table, columns: Assignment, counted: Sequence[int], design: str, counts: Floats, comparing: bool
) -> Floats:
    """A row for each selective gear, and a last one for the cover or control."""
    has_fish = np.asarray((counts > 0).any(axis=0))
    names = [COMPARTMENTS[design][column == counted[-1]] for column in counted]
    fractions = []
    for column, name, own in zip(counted, names, counts):
        with fractions_by_stem(table, columns, name, column):
            fractions.append(read_fractions(table, columns, f"_{name}", own, has_fish, comparing))
    return np.array(fractions)


def read_compartments(
    table: Table, columns: Assignment, design: str, request: CatchRequest, several: Sequence[int] = ()
) -> Rows:
    """The catch of a table with length and the compartments, and perhaps their fractions and the haul.

    `several` gives the selective gears' columns, if there is more than one.
    """
    names = COMPARTMENTS[design]
    if several:
        columns.give(names[0], several[0])
    _borrow_names(table, columns, design)
    _place_by_position(table, columns, design)
    _require_columns(table, columns, design)
    counted = [*(several or [columns[names[0]]]), columns[names[1]]]
    counts = read_counts(table, counted, [names[column == counted[-1]] for column in counted])
    lengths = read_lengths(table, columns["length"], counts)
    fractions = _read_all_fractions(table, columns, counted, design, counts, request.comparing)
    leads = haul_leads_csv(table, columns)
    keys = read_keys(table, columns, request, need_hauls=leads)
    effort = read_pair_effort(table, columns, keys, counts, fractions) if design == "paired" else None

    kept = table.in_use()
    hauls, groups, covariates = keys.only(kept)
    parts = []
    for gear, column in enumerate(counted[:-1]):
        pair = [gear, -1]
        own = fractions[pair] if effort is None else fractions[pair] * effort
        catch = settle_zero_fractions(
            Catch(design, lengths[kept], counts[pair][:, kept], own[:, kept], hauls), request.comparing
        )
        refuse_too_many(table, catch)
        gears = tuple(table.headers[each] or name for each, name in zip((column, counted[-1]), names))
        rows = Rows(catch, tallies_of(np.array(table.lines)[kept], catch.counts), groups, covariates, gears)
        rows = rows._replace(haul_goes_last=not leads, per_effort=effort is not None)
        if request.comparing:
            rows = with_empty_hauls(
                table, rows, [peek_numbers(table.whole, counted[each]) for each in pair], request.by
            )
        parts.append(rows)
    return pair_up(table, parts, request, "a sampling fraction of 0 leaves nothing to compare")
