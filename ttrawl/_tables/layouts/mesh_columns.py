"""A two-mesh or gillnet trial with a column for each mesh."""

import numpy as np

from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from ttrawl._models.catch import class_midpoints, mesh_catch
from ttrawl._tables.layouts.long import gather
from ttrawl._tables.layouts.mesh_headers import effort_columns, find_meshes
from ttrawl._tables.request import CatchRequest, Rows
from ttrawl._tables.values.counts import read_counts, refuse_too_many, tallies_of
from ttrawl._tables.values.effort import read_effort, with_mesh_effort
from ttrawl._tables.values.labels import haul_leads_csv, read_keys
from ttrawl._tables.values.lengths import read_lengths


def _binned(rows: Rows, width: float) -> Rows:
    """Sum the rows of each class, within each group and haul. Rows that differ in effort stay apart."""
    catch = rows.catch
    midpoints = class_midpoints(catch.lengths, width)
    _, efforts = np.unique(catch.fractions, axis=1, return_inverse=True)
    cells = gather(midpoints, rows.groups, catch.hauls, efforts.ravel())
    counts = np.array([np.bincount(cells.row, own) for own in catch.counts], float)
    return Rows(
        catch._replace(lengths=midpoints).rows(cells.first)._replace(counts=counts),
        rows.tallies._replace(row=cells.row[rows.tallies.row]),
        None if rows.groups is None else rows.groups[cells.first],
        bin_width=width,
        sums_hauls=bool((catch.fractions == catch.fractions[:, :1]).all()),
        haul_goes_last=True,
    )


def read_mesh_columns(table: Table, columns: Assignment, request: CatchRequest) -> Rows:
    """The catch of a table with length and a column a mesh, and perhaps haul."""
    count_columns, sizes = find_meshes(table, columns, request.meshes)
    columns.require("length")
    counts = read_counts(table, count_columns, [f"mesh {size:g}" for size in sizes])
    lengths = read_lengths(table, columns["length"], counts)
    table.refuse((lengths == 0) & (counts > 0).any(axis=0), columns["length"], "is not a length")
    effort = np.where(np.isnan(counts), 0.0, 1.0)
    if efforts := effort_columns(table, count_columns):
        effort = np.array([read_effort(table, column, own) for column, own in zip(efforts, counts)])
    leads = haul_leads_csv(table, columns) and request.bin_width is None
    keys = read_keys(table, columns, request, need_hauls=leads)

    kept = table.in_use()
    hauls, groups, _ = keys.only(kept)
    effort = with_mesh_effort(table, effort[:, kept], request.effort)
    catch = mesh_catch(
        request.design, lengths[kept], np.nan_to_num(counts[:, kept]), np.array(sizes), hauls, effort
    )
    rows = Rows(
        catch, tallies_of(np.array(table.lines)[kept], catch.counts), groups, haul_goes_last=not leads
    )
    if request.bin_width is not None:
        return _binned(rows, request.bin_width)
    refuse_too_many(table, catch)
    return rows
