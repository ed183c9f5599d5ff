"""A covered or paired trial with a row for each gear and length, or for each fish."""

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.errors import quoted
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import peek_numbers
from ttrawl._models.catch import COMPARTMENTS, Catch
from ttrawl._models.screening.groups import is_constant_within
from ttrawl._tables.layouts.gears import Gears, NamedGears, choose_gears
from ttrawl._tables.layouts.long import Cells, Long, gather, long_tallies, summed, with_empty_catches
from ttrawl._tables.layouts.pairing import pair_up
from ttrawl._tables.request import CatchRequest, Rows
from ttrawl._tables.values.counts import read_row_counts, refuse_too_many
from ttrawl._tables.values.effort import read_row_effort
from ttrawl._tables.values.fished import Fished, Roster, has_unfitted_rows, without_rows
from ttrawl._tables.values.fractions import read_fractions
from ttrawl._tables.values.labels import column_of, numbered, read_keys, read_recorded
from ttrawl._tables.values.lengths import read_lengths

_REFERENCE = 0  # the number of the control or cover among the gears; the selective ones follow it


def _gear_numbers(table: Table, column: int, gears: Gears) -> Indices:
    """Each row's gear, or -1 for one that is not fitted."""
    spelt = {
        " ".join(gear.split()).casefold(): at for at, gear in enumerate([gears.reference, *gears.selective])
    }
    numbers = {cell: spelt.get(" ".join(cell.split()).casefold(), -1) for cell in set(table.cells(column))}
    return np.fromiter(map(numbers.__getitem__, table.cells(column)), np.intp, len(table))


def _read_gears(table: Table, column: int, gears: Gears) -> Indices:
    is_plain = (*gears.selective, gears.reference) == COMPARTMENTS[gears.design]
    read_recorded(
        table, column, "gear" if is_plain else f"gear: {', '.join(gears.selective)} against {gears.reference}"
    )
    numbers = _gear_numbers(table, column, gears)
    table.leave_out(
        numbers < 0, "the gear is neither " + " nor ".join(map(quoted, [*gears.selective, gears.reference]))
    )
    return numbers


def _read_long(table: Table, columns: Assignment, column: int, gears: Gears, request: CatchRequest) -> Long:
    """Every row of the table, in use or not."""
    counts = read_row_counts(table, columns, column)
    counts = np.ones(len(table)) if counts is None else counts
    numbers = _read_gears(table, column, gears)
    lengths = read_lengths(table, columns["length"], counts[None])
    fractions = read_fractions(table, columns, "", counts, np.ones(len(table), bool), request.comparing)
    keys = read_keys(table, columns, request, need_hauls=True, described=numbers > _REFERENCE)
    effort = None
    includes_effort = (fractions > 1).any() and "effort" not in columns.named
    if gears.design == "paired" and not includes_effort:
        effort = read_row_effort(table, columns, column, keys, counts)
    if request.comparing:
        fractions[fractions == 0] = 1.0
    effort = np.ones(len(table)) if effort is None else effort
    return Long(np.array(table.lines), lengths, numbers, counts, fractions, effort, keys)


def _has_one_gear_a_haul(long: Long) -> bool:
    hauls = numbered(len(long.lines), long.keys.hauls, long.keys.groups)
    return is_constant_within(long.compartments.clip(max=1), hauls)


def _what_was_fished(table: Table, column: int, gears: Gears, long: Long, request: CatchRequest) -> Fished:
    effort_column = column_of(table, "effort")
    effort = np.ones(len(table.whole)) if effort_column is None else peek_numbers(table.whole, effort_column)
    roster = Roster(table, request.by, _gear_numbers(table.whole, column, gears))
    return roster.fished(np.where(effort > 0, effort, np.nan), _has_one_gear_a_haul(long))


def _one_pair(long: Long, gear: int) -> Long:
    """The rows of one selective gear, as compartment 0, and of the reference.

    A covariate may describe the selective gear, so the reference takes the value that it has in the haul.
    """
    long = long.only(np.isin(long.compartments, (gear, _REFERENCE)))
    is_selective = long.compartments == gear
    hauls = numbered(len(long.lines), long.keys.hauls, long.keys.groups)
    model = np.full(hauls.max(initial=0) + 1, -1)
    model[hauls[is_selective]] = np.flatnonzero(is_selective)
    source = np.where(model[hauls] < 0, np.arange(len(hauls)), model[hauls])
    covariates = [
        each._replace(values=each.values[source])
        if (each.values[source] == each.values)[is_selective].all()
        else each
        for each in long.keys.covariates
    ]
    keys = long.keys._replace(covariates=tuple(covariates))
    return long._replace(compartments=(~is_selective).astype(np.intp), keys=keys)


def _fractions(cells: Cells, gear: Indices, lengths: Floats, counts: Floats, given: Floats) -> Floats:
    """Gears x new rows. 0 where a gear did not fish the haul.

    Rows that fall together, such as size categories, get the fraction that gives their raised total.
    A length without a row has no fish, and takes its fraction from the nearest lengths that have one.
    """
    measured = summed(counts, gear, 2, cells)
    raised = summed(counts / np.where(given > 0, given, 1.0), gear, 2, cells)
    fractions = np.zeros(measured.shape)
    fractions[gear, cells.row] = given
    shared = (summed(np.ones(len(gear)), gear, 2, cells) > 1) & (raised > 0)
    fractions[shared] = measured[shared] / raised[shared]

    new_lengths = lengths[cells.first]
    starts = np.flatnonzero(np.diff(cells.sample[cells.first], prepend=-1))
    for start, end in zip(starts, [*starts[1:], len(new_lengths)]):
        at = new_lengths[start:end]
        for own in fractions[:, start:end]:
            known = own > 0
            if known.any() and not known.all():
                nearest = np.rint(np.interp(at[~known], at[known], np.arange(known.sum()))).astype(int)
                own[~known] = own[known][nearest]
    return fractions


def _uneven_effort(long: Long, cells: Cells) -> Floats | None:
    """Each row's effort, as a share of the greatest. None if it is alike for each haul's gears."""
    cancels = is_constant_within(long.effort, cells.sample) and not _has_one_gear_a_haul(long)
    return None if cancels or (long.effort == long.effort[0]).all() else long.effort / long.effort.max()


def _tabulate(long: Long, design: str, names: tuple[str, str]) -> Rows:
    """A row for each group, haul and length."""
    keys = long.keys
    cells = gather(
        long.lengths, keys.hauls, keys.groups, *(each.values.astype(str) for each in keys.covariates)
    )
    effort = _uneven_effort(long, cells)
    given = long.fractions if effort is None else long.fractions * effort
    fractions = _fractions(cells, long.compartments, long.lengths, long.counts, given)
    hauls, groups, covariates = keys.only(cells.first)
    catch = Catch(
        design, long.lengths[cells.first], summed(long.counts, long.compartments, 2, cells), fractions, hauls
    )
    return Rows(catch, long_tallies(long, cells), groups, covariates, names, per_effort=effort is not None)


def read_gear_rows(
    table: Table, columns: Assignment, column: int, named: NamedGears, request: CatchRequest
) -> Rows:
    """The catch of a table with gear and length, and perhaps count, fraction, effort and haul."""
    columns.require("length")
    gears = choose_gears(table, column, named, request.design)
    long = _read_long(table, columns, column, gears, request)
    kept = table.in_use()
    long = long.only(kept)
    if long.keys.hauls is not None and has_unfitted_rows(table, request.by, kept):
        empty = without_rows(
            _what_was_fished(table, column, gears, long, request), long.keys, long.compartments
        )
        long = with_empty_catches(long, empty, whole_hauls=request.comparing or _has_one_gear_a_haul(long))
    parts = [
        _tabulate(pair, gears.design, (name, gears.reference))
        for gear, name in enumerate(gears.selective, _REFERENCE + 1)
        if len((pair := _one_pair(long, gear)).lines)
    ]
    for part in parts:
        refuse_too_many(table, part.catch)
    return pair_up(table, parts, request, "only one gear was sampled in that haul")
