"""A two-mesh or gillnet trial: with a column a mesh, or with a row for each mesh and length, or each fish."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Labels
from fishcore.errors import InputError
from fishcore.tables.cells.grid import LimitError
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import peek_numbers, read_numbers, require_values
from ttrawl._models.catch import MAX_CLASSES, MAX_MESHES, Catch, class_midpoints, mesh_catch
from ttrawl._tables import classes
from ttrawl._tables.mesh_columns import effort_columns, find_meshes, mesh_size
from ttrawl._tables.request import CatchRequest, Rows


class _Long(NamedTuple):
    """Each array has one entry for each mesh and length that the table gives."""

    lengths: Floats
    meshes: Floats
    counts: Floats  # NaN for a mesh that was not fished
    effort: Floats | None
    hauls: Labels | None
    groups: Labels | None


def _read_effort(table: Table, column: int, counts: Floats) -> Floats:
    """A row's effort: 0 if the mesh was not fished."""
    effort = read_numbers(table, column, "effort")
    require_values(table, column, np.isnan(effort) & ~np.isnan(counts))
    table.refuse((effort == 0) & (counts > 0), column, "is no effort, but the row has fish")
    return np.where(np.isnan(counts), 0.0, effort)


def _with_given_effort(table: Table, effort: Floats, given: Sequence[float] | None) -> Floats:
    """Apply --effort to meshes x rows, in which 0 marks a mesh that was not fished."""
    if given is None:
        return effort
    if not np.isin(effort, (0, 1)).all():
        raise InputError(
            f"{table.name}: the table gives the effort, so leave out --effort, or --ignore its column"
        )
    if len(given) != len(effort) or min(given) <= 0:
        raise InputError(
            f"{table.name}: --effort takes a number above 0 for each of the {len(effort)} meshes"
        )
    return np.asarray(effort * np.array(given)[:, None])


def _relative(effort: Floats) -> Floats:
    """Meshes x rows. Effort cancels from the likelihood if it is the same for every mesh of a row."""
    is_even = (effort == effort[0]).all() and (effort > 0).all()
    return np.ones(effort.shape) if is_even else effort


def _effort_by_sample(long: _Long, mesh: Indices, sample: Indices) -> Floats:
    """Meshes x hauls. A mesh without a row in a haul caught nothing, with its usual effort if it has one."""
    given = np.where(np.isnan(long.counts), 0.0, 1.0 if long.effort is None else long.effort)
    effort = np.full((mesh.max() + 1, sample.max() + 1), np.nan)
    effort[mesh, sample] = given
    for own in effort:
        usual = np.unique(own[own > 0])
        own[np.isnan(own)] = usual[0] if len(usual) == 1 else 0.0
    if long.groups is not None:  # a mesh that a group never names was no part of its gang
        _, group = np.unique(long.groups, return_inverse=True)
        has_mesh = np.zeros((len(effort), group.max() + 1), bool)
        has_mesh[mesh, group] = True
        group_of_sample = np.zeros(effort.shape[1], np.intp)
        group_of_sample[sample] = group
        effort *= has_mesh[:, group_of_sample]
    return effort


def _tabulate(table: Table, long: _Long, width: float | None, request: CatchRequest) -> Rows:
    """A row for each group, haul and length class. The hauls are summed if they fished alike."""
    lengths = long.lengths if width is None else class_midpoints(long.lengths, width)
    sizes, mesh = np.unique(long.meshes, return_inverse=True)
    if len(sizes) > MAX_MESHES or len(np.unique(lengths)) > MAX_CLASSES:
        limits = f"{MAX_MESHES} mesh sizes or {MAX_CLASSES:,} length classes"
        raise LimitError(f"{table.name}: more than the limit of {limits}")
    cells = classes.gather(lengths, long.hauls, long.groups)
    counts = classes.summed(np.nan_to_num(long.counts), mesh, len(sizes), cells)
    by_sample = _effort_by_sample(long, mesh, cells.sample)
    effort = by_sample[:, cells.sample[cells.first]]
    unfished = classes.summed(np.isnan(long.counts).astype(float), mesh, len(sizes), cells) > 0
    if (mixed := unfished & (counts > 0)).any():
        size, length = sizes[mixed.any(axis=1)][0], lengths[cells.first][mixed.any(axis=0)][0]
        cause = f"mesh {size:g} is both fished and unfished at length {length:g}"
        raise InputError(f"{table.name}: {cause}; give the hauls a column, so that they are kept apart")
    effort = _relative(np.where(unfished, 0.0, np.where((effort == 0) & (counts > 0), 1.0, effort)))
    hauls, groups = (None if each is None else each[cells.first] for each in (long.hauls, long.groups))
    catch = mesh_catch(
        request.design,
        lengths[cells.first],
        counts,
        sizes,
        hauls,
        _with_given_effort(table, effort, request.effort),
    )
    return Rows(catch, groups, width, sums_hauls=bool((effort == 1).all()), haul_goes_last=True)


def _is_constant_in_each(values: Floats, *keys: Floats | Labels | None) -> bool:
    given = [each.tolist() for each in keys if each is not None]
    known = ~np.isnan(values)
    pairs = [pair for pair, is_known in zip(zip(values.tolist(), *given), known) if is_known]
    return len(set(pairs)) == len({pair[1:] for pair in pairs})


def read_mesh_rows(table: Table, columns: Assignment, request: CatchRequest) -> Rows:
    """The catch of a table with mesh and length, and perhaps count, effort and haul."""
    columns.require("length", "mesh")
    counts, width = np.ones(len(table)), request.bin_width
    if "count" in columns:
        (counts,) = classes.read_counts(table, [columns["count"]], ["count"])
    elif width is None:
        width = 1.0
    lengths = classes.read_lengths(table, columns["length"])
    table.refuse((lengths == 0) & (counts > 0), columns["length"], "is not a length")
    meshes = read_numbers(table, columns["mesh"], "mesh", other_form=mesh_size)
    table.refuse(~(meshes > 0), columns["mesh"], "is not a mesh size")
    hauls, groups = classes.read_hauls(table, columns, False), classes.read_groups(table, request)
    effort = None
    if "effort" in columns:
        if _is_constant_in_each(peek_numbers(table, columns["effort"]), meshes, hauls, groups):
            effort = _read_effort(table, columns["effort"], counts)
        elif "effort" in columns.named:
            cause = "the effort of a mesh varies within a haul; name the hauls with --column haul=HEADER"
            raise InputError(f"{table.name}: {cause}")
    kept = table.in_use()
    hauls, groups = (classes.rows_in_use(table, each) for each in (hauls, groups))
    long = _Long(
        lengths[kept], meshes[kept], counts[kept], None if effort is None else effort[kept], hauls, groups
    )
    return _tabulate(table, long, width, request)


def read_mesh_columns(table: Table, columns: Assignment, request: CatchRequest) -> Rows:
    """The catch of a table with length and a column a mesh, and perhaps haul."""
    count_columns, sizes = find_meshes(table, columns, request.meshes)
    columns.require("length")
    counts = classes.read_counts(table, count_columns, [f"mesh {size:g}" for size in sizes])
    lengths = classes.read_lengths(table, columns["length"])
    table.refuse((lengths == 0) & (counts > 0).any(axis=0), columns["length"], "is not a length")
    effort = np.where(np.isnan(counts), 0.0, 1.0)
    if efforts := effort_columns(table, count_columns):
        effort = np.array([_read_effort(table, column, own) for column, own in zip(efforts, counts)])
    leads = classes.haul_leads_csv(table, columns) and request.bin_width is None
    all_hauls, all_groups = classes.read_hauls(table, columns, leads), classes.read_groups(table, request)

    kept = table.in_use()
    hauls, groups = (classes.rows_in_use(table, each) for each in (all_hauls, all_groups))
    lengths, counts, effort = lengths[kept], np.nan_to_num(counts[:, kept]), _relative(effort[:, kept])
    catch = mesh_catch(
        request.design,
        lengths,
        counts,
        np.array(sizes),
        hauls,
        _with_given_effort(table, effort, request.effort),
    )
    if request.bin_width is not None:
        return _binned(catch, groups, request.bin_width)
    classes.refuse_too_many(table, catch)
    return Rows(catch, groups, haul_goes_last=not leads)


def _binned(catch: Catch, groups: Labels | None, width: float) -> Rows:
    """Sum the rows of each class, within each group and haul. Rows that differ in effort stay apart."""
    midpoints = class_midpoints(catch.lengths, width)
    _, efforts = np.unique(catch.fractions, axis=1, return_inverse=True)
    cells = classes.gather(midpoints, groups, catch.hauls, efforts.ravel().astype(str))
    counts = np.array([np.bincount(cells.row, own) for own in catch.counts], float)
    binned = catch._replace(lengths=midpoints).rows(cells.first)._replace(counts=counts)
    groups = None if groups is None else groups[cells.first]
    return Rows(
        binned,
        groups,
        width,
        sums_hauls=bool((catch.fractions == catch.fractions[:, :1]).all()),
        haul_goes_last=True,
    )
