"""A two-mesh or gillnet trial with a row for each mesh and length, or for each fish."""

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats, Indices, Mask
from fishcore.errors import InputError
from fishcore.tables.cells.grid import LimitError
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import peek_numbers, read_numbers
from ttrawl._models.catch import MAX_CLASSES, MAX_MESHES, class_midpoints, mesh_catch
from ttrawl._models.screening.fishing import meshes_not_fished
from ttrawl._tables.layouts.long import Cells, Long, gather, long_tallies, summed, with_empty_catches
from ttrawl._tables.layouts.mesh_headers import mesh_size
from ttrawl._tables.request import CatchRequest, Rows, largest_groups
from ttrawl._tables.values.counts import read_row_counts
from ttrawl._tables.values.effort import read_row_effort, relative, with_mesh_effort
from ttrawl._tables.values.fished import Roster, has_unfitted_rows, without_rows
from ttrawl._tables.values.labels import column_of, leave_out_unrecorded, numbered, read_keys
from ttrawl._tables.values.lengths import read_lengths


def _places(meshes: Floats, sizes: Floats) -> Indices:
    """Each mesh's place among the sizes, or -1."""
    return np.where(np.isin(meshes, sizes), np.searchsorted(sizes, meshes), -1)


def _with_empty_meshes(table: Table, long: Long, sizes: Floats, by: str | None) -> Long:
    """A row without a length, or with another species, shows that its mesh was fished in its haul."""
    whole = table.whole
    mesh, count, effort_column = (column_of(table, role) for role in ("mesh", "count", "effort"))
    assert mesh is not None
    effort = np.ones(len(whole)) if effort_column is None else peek_numbers(whole, effort_column)
    if count is not None and table.options.blank == "unfished":
        effort[np.isnan(peek_numbers(whole, count))] = 0.0
    fished = Roster(table, by, _places(peek_numbers(whole, mesh, other_form=mesh_size), sizes)).fished(effort)
    return with_empty_catches(long, without_rows(fished, long.keys, long.compartments), whole_hauls=False)


def _gangs(long: Long, meshes: int, cells: Cells) -> Mask:
    """Meshes x hauls. A mesh that a group never names was no part of its gang."""
    if long.keys.groups is None:
        return np.ones((meshes, cells.sample.max() + 1), bool)
    group = numbered(len(long.lines), long.keys.groups)
    has_mesh = np.zeros((meshes, group.max() + 1), bool)
    has_mesh[long.compartments[long.lines > 0], group[long.lines > 0]] = True
    group_of_sample = np.zeros(cells.sample.max() + 1, np.intp)
    group_of_sample[cells.sample] = group
    return has_mesh[:, group_of_sample]


def _effort_by_haul(table: Table, long: Long, meshes: int, cells: Cells) -> tuple[Floats, Mask]:
    """Meshes x hauls: the effort, and where a mesh has no row and was taken to be fished.

    Such a mesh caught nothing, with its usual effort if it has one. Under --blank unfished it was not
    fished, unless the table has blank counts to say which were not.
    """
    effort = np.full((meshes, cells.sample.max() + 1), np.nan)
    effort[long.compartments, cells.sample] = np.where(np.isnan(long.counts), 0.0, long.effort)
    absent = np.isnan(effort)
    is_unfished = table.options.blank == "unfished" and not np.isnan(long.counts).any()
    for own in effort:
        usual = np.unique(own[own > 0])
        own[np.isnan(own)] = usual[0] if len(usual) == 1 and not is_unfished else 0.0
    effort *= _gangs(long, meshes, cells)
    return effort, absent & (effort > 0)


def _doubt_absent_meshes(table: Table, rows: Rows, hauls: Indices, absent: Mask) -> None:
    """`absent` is meshes x hauls, and `hauls` numbers each row's."""
    catch = rows.catch
    missed: dict[int, float] = {}
    for group in largest_groups(catch, rows.groups):
        if (own := absent[:, hauls[group]]).any():
            missed |= meshes_not_fished(catch.rows(group), hauls[group], own.astype(float))
    if not missed:
        return
    names, gaps = np.asarray(catch.hauls), []
    for mesh, fish in sorted(missed.items()):
        share = f"{len(np.unique(names[absent[mesh, hauls]]))} of {len(np.unique(names))} hauls"
        expected = f"where about {fish:.0f} fish a haul were to be expected"
        gaps.append(f"mesh {catch.compartments[mesh]} has no row in {share}, {expected}")
    advice = (
        remedy("--blank", "unfished")
        + " reads it as not fished there, and "
        + remedy("--blank", "zero")
        + " silences this"
    )
    table.warnings.append(
        f"{table.name}: {'; '.join(gaps)}. A mesh without a row was read as catching nothing; " + advice
    )


def _unfished_cells(table: Table, long: Long, sizes: Floats, cells: Cells, counts: Floats) -> Mask:
    unfished = summed(np.isnan(long.counts).astype(float), long.compartments, len(sizes), cells) > 0
    if (mixed := unfished & (counts > 0)).any():
        size, length = sizes[mixed.any(axis=1)][0], long.lengths[cells.first][mixed.any(axis=0)][0]
        cause = f"mesh {size:g} is both fished and unfished at length {length:g}"
        raise InputError(f"{table.name}: {cause}; name the hauls with " + option("--column", "haul=HEADER"))
    return unfished


def _tabulate(table: Table, long: Long, sizes: Floats, width: float | None, request: CatchRequest) -> Rows:
    """A row for each group, haul and length class. The hauls are summed if they fished alike."""
    if width is not None:
        long = long._replace(lengths=class_midpoints(long.lengths, width))
    if len(sizes) > MAX_MESHES or len(np.unique(long.lengths)) > MAX_CLASSES:
        limits = f"{MAX_MESHES} mesh sizes or {MAX_CLASSES:,} length classes"
        raise LimitError(f"{table.name}: more than the limit of {limits}")
    cells = gather(long.lengths, long.keys.hauls, long.keys.groups)
    counts = summed(np.nan_to_num(long.counts), long.compartments, len(sizes), cells)
    by_haul, absent = _effort_by_haul(table, long, len(sizes), cells)
    effort = by_haul[:, cells.sample[cells.first]]
    effort[(effort == 0) & (counts > 0)] = 1.0
    effort[_unfished_cells(table, long, sizes, cells, counts)] = 0.0
    sums_hauls = bool((relative(effort) == 1).all())
    hauls, groups, _ = long.keys.only(cells.first)
    effort = with_mesh_effort(table, effort, request.effort)
    catch = mesh_catch(request.design, long.lengths[cells.first], counts, sizes, hauls, effort)
    rows = Rows(
        catch, long_tallies(long, cells), groups, bin_width=width, sums_hauls=sums_hauls, haul_goes_last=True
    )
    if table.options.blank is None and hauls is not None:
        _doubt_absent_meshes(table, rows, cells.sample[cells.first], absent)
    return rows


def read_mesh_rows(table: Table, columns: Assignment, request: CatchRequest) -> Rows:
    """The catch of a table with mesh and length, and perhaps count, effort and haul."""
    columns.require("length", "mesh")
    column = columns["mesh"]
    meshes = read_numbers(table, column, "mesh", other_form=mesh_size)
    counts, width = read_row_counts(table, columns, column), request.bin_width
    if counts is None:
        counts, width = np.ones(len(table)), width or 1.0
    leave_out_unrecorded(table, column, np.isnan(meshes), "mesh")
    table.refuse(meshes == 0, column, "is not a mesh size")
    sizes = np.unique(meshes[table.in_use()])
    lengths = read_lengths(table, columns["length"], counts[None])
    table.refuse((lengths == 0) & (counts > 0), columns["length"], "is not a length")
    keys = read_keys(table, columns, request, need_hauls=False)
    effort = read_row_effort(table, columns, column, keys, counts)

    kept, ones = table.in_use(), np.ones(len(table))
    long = Long(
        np.array(table.lines),
        lengths,
        _places(meshes, sizes),
        counts,
        ones,
        ones if effort is None else effort,
        keys,
    ).only(kept)
    if has_unfitted_rows(table, request.by, kept):
        long = _with_empty_meshes(table, long, sizes, request.by)
    return _tabulate(table, long, sizes, width, request)
