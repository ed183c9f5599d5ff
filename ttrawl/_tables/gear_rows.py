"""A covered or paired trial with a row for each gear and length, or for each fish."""

from collections.abc import Mapping

import numpy as np

from fishcore.arrays import Floats, Indices, Labels, Mask
from fishcore.errors import InputError, counted, listed, quoted
from fishcore.tables.columns.labels import read_names
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table, spread_sample
from fishcore.tables.columns.unused import levels
from fishcore.tables.columns.values import comparable
from fishcore.tables.names import key, words
from ttrawl._models.catch import COMPARTMENTS, Catch
from ttrawl._tables import classes
from ttrawl._tables.classes import Cells
from ttrawl._tables.fractions import read_fractions
from ttrawl._tables.request import CatchRequest, Rows
from ttrawl._tables.roles import ROLES

# "Control codend" is a control, so the codend is tried last.
GEAR_NAMES = ("control", "cover", "test", "codend")
_MOST_GEARS = 10


def _compartment_of(label: str) -> str | None:
    for name in GEAR_NAMES:
        if key(label) in ROLES[name].names or name in words(label):
            return name
    return None


def find_gear_column(table: Table, columns: Assignment, named_gears: Mapping[str, str]) -> int | None:
    """The column whose values are gears: those that --column names, or such as test and control."""
    if "gear" in columns.named:
        return columns["gear"]
    wanted = set(map(comparable, named_gears.values()))
    for column in dict.fromkeys([*columns.candidates("gear"), *table.free_columns()]):
        if len(set(spread_sample(table.cells(column)))) > _MOST_GEARS:
            continue
        labels = levels(table, column)
        if (
            wanted <= set(map(comparable, labels))
            if wanted
            else {*map(_compartment_of, labels)} & {"control", "cover"}
        ):
            return column
    return None


def _two_gears(
    table: Table, column: int, named: Mapping[str, str], design: str | None
) -> tuple[str, list[str]]:
    """The design, and the labels of its selective gear and of its cover or control."""
    labels = levels(table, column)
    spelt = {comparable(label): label for label in labels}
    found = {name: [label for label in labels if _compartment_of(label) == name] for name in GEAR_NAMES}
    found |= {name: [spelt[comparable(label)]] for name, label in named.items() if comparable(label) in spelt}
    design = design or ("covered" if found["cover"] and not found["control"] else "paired")
    selective, other = COMPARTMENTS[design]
    second = found[other] or found["cover"] or found["control"]
    first = [
        label
        for label in found[selective] or found["test"] or found["codend"] or labels
        if label not in second
    ]
    second = second or [label for label in labels if label not in first]
    if len(first) != 1 or len(second) != 1:
        held = f"column {table.title(column)} holds {listed([*map(quoted, labels)])}"
        remedy = f"say which two to fit with --column {selective}=VALUE --column {other}=VALUE"
        raise InputError(f"{table.name}: {held}; {remedy}")
    return design, [*first, *second]


def _fractions(cells: Cells, gear: Indices, lengths: Floats, counts: Floats, given: Floats) -> Floats:
    """Gears x new rows. 0 where a gear did not fish the haul.

    Rows that fall together, such as size categories, get the fraction that gives their raised total.
    A length without a row has no fish, and takes its fraction from the nearest lengths that have one.
    """
    measured = classes.summed(counts, gear, 2, cells)
    raised = classes.summed(counts / np.where(given > 0, given, 1.0), gear, 2, cells)
    fractions = np.zeros(measured.shape)
    fractions[gear, cells.row] = given
    shared = (classes.summed(np.ones(len(gear)), gear, 2, cells) > 1) & (raised > 0)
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


def _fill_empty_gears(fractions: Floats, hauls: Labels) -> None:
    """A gear with rows for one species of a haul did fish it, and caught none of the others."""
    _, haul = np.unique(hauls, return_inverse=True)
    for own in fractions:
        own[(own == 0) & (np.bincount(haul, own)[haul] > 0)] = 1.0


def _paired_rows(table: Table, fractions: Floats, cells: Cells, kept: Mask) -> Mask:
    """The new rows whose haul has both gears. The table's other rows are left out."""
    paired = np.asarray((fractions > 0).all(axis=0))
    lone = np.zeros(len(table), bool)
    lone[kept] = ~paired[cells.row]
    table.leave_out(lone, "only one gear was sampled in that haul")
    return paired


def _doubt_alternate_hauls(table: Table, catch: Catch, request: CatchRequest) -> None:
    """Each haul has one gear, so the gears are compared by their sums over hauls."""
    hauls = np.zeros(len(catch.lengths)) if catch.hauls is None else catch.hauls
    first, second = (len(set(hauls[own > 0].tolist())) for own in catch.fractions)
    if not first or not second:
        raise InputError(f"{table.name}: no row is for the {catch.compartments[bool(first)]}")
    if catch.design == "covered":
        raise InputError(f"{table.name}: no haul has both a codend and a cover; give both the same haul")
    if first != second and not request.split_is_estimated:
        cause = f"the test gear has {counted(first, 'haul')} and the control {second}"
        table.warnings.append(f"{table.name}: {cause}, so the split is not 0.5; use --split estimated")


def read_gear_rows(
    table: Table, columns: Assignment, column: int, named_gears: Mapping[str, str], request: CatchRequest
) -> Rows:
    """The catch of a table with gear and length, and perhaps count, fraction and haul."""
    columns.require("length")
    design, gears = _two_gears(table, column, named_gears, request.design)
    counts = np.ones(len(table))
    if "count" in columns:
        (counts,) = classes.read_counts(table, [columns["count"]], ["count"])
    labels = np.array([name.casefold() for name in read_names(table, column, "gear")])
    if tuple(gears) != COMPARTMENTS[design]:
        table.roles[column] = f"gear: {gears[0]} against {gears[1]}"
    is_first, is_second = (labels == " ".join(gear.split()).casefold() for gear in gears)
    table.leave_out(~is_first & ~is_second, f"the gear is neither {quoted(gears[0])} nor {quoted(gears[1])}")
    lengths = classes.read_lengths(table, columns["length"])
    given = read_fractions(table, columns, "", counts, np.ones(len(table), bool), request.comparing)
    if request.comparing:
        given[given == 0] = 1.0
    all_hauls, all_groups = classes.read_hauls(table, columns, True), classes.read_groups(table, request)

    kept = table.in_use()
    hauls, groups = (classes.rows_in_use(table, each) for each in (all_hauls, all_groups))
    gear, lengths, counts = is_second[kept].astype(np.intp), lengths[kept], counts[kept]
    cells = classes.gather(lengths, hauls, groups)
    fractions = _fractions(cells, gear, lengths, counts, given[kept])
    if request.comparing and hauls is not None and groups is not None:
        _fill_empty_gears(fractions, hauls[cells.first])
    catch = Catch(
        design,
        lengths[cells.first],
        classes.summed(counts, gear, 2, cells),
        fractions,
        None if hauls is None else hauls[cells.first],
    )
    new_groups = None if groups is None else groups[cells.first]
    classes.refuse_too_many(table, catch)
    if not fractions.all(axis=0).any():
        if request.comparing:
            return Rows(catch, new_groups)
        _doubt_alternate_hauls(table, catch, request)
        return Rows(catch, new_groups, sums_hauls=True)
    paired = _paired_rows(table, fractions, cells, kept)
    return Rows(catch.rows(paired), None if new_groups is None else new_groups[paired])
