"""A covered or paired trial with columns for each haul: a pair, or one with a block of rows a gear."""

from collections.abc import Collection, Mapping

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats, Labels, Mask
from fishcore.errors import InputError
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from ttrawl._models.catch import COMPARTMENTS, Catch
from ttrawl._tables.layouts.gears import NamedGears
from ttrawl._tables.request import CatchRequest, Rows
from ttrawl._tables.values.counts import read_counts, refuse_too_many, tallies_of
from ttrawl._tables.values.labels import read_recorded
from ttrawl._tables.values.lengths import read_lengths

_BLOCKS = ("top", "bottom")


def _has_two_blocks(table: Table, length: int) -> bool:
    """Whether the lengths run through twice, in the same order."""
    lengths, half = table.cells(length), len(table) // 2
    return half > 1 and lengths[:half] == lengths[half:]


def hauls_remedy(table: Table, design: str = "paired") -> str | None:
    """The options that would read a table without a header as length, then the columns of each haul."""
    numbers = [str(column + 1) for column in table.numeric[1:]]
    first, second = COMPARTMENTS[design]
    if table.has_header or len(numbers) < 3:
        return None
    if _has_two_blocks(table, 0):
        blocks = remedy("--column", f"{first}=top", "--column", f"{second}=bottom")
        return f"if each column is a haul, and the top half of the rows is the {first}, give " + blocks
    if len(numbers) % 2:
        return None
    odd, even = ",".join(numbers[::2]), ",".join(numbers[1::2])
    lists = remedy("--column", f"{first}={odd}", "--column", f"{second}={even}")
    return f"if each pair of columns is a haul, with the {first} first, give " + lists


def names_blocks(named: NamedGears) -> bool:
    """Whether --column gives the compartments the top and bottom halves of the table."""
    return sorted(typed for each in named.values() for typed in each) == sorted(_BLOCKS)


def _design(table: Table, named: Collection[str], request: CatchRequest) -> str:
    design = request.design or ("covered" if "cover" in named else "paired")
    if set(named) != set(COMPARTMENTS[design]):
        raise InputError(option("--column") + f" must name both the {' and the '.join(COMPARTMENTS[design])}")
    if request.covariates:
        raise InputError(f"{table.name}: with columns for each haul, no column can hold a covariate")
    for name in named:
        table.tick(name)
    return design


def _length_column(table: Table, columns: Assignment) -> int:
    return 0 if "length" not in columns and not table.has_header else columns["length"]


def _stacked(
    table: Table, design: str, lengths: Floats, counts: Floats, kept: Mask, groups: Labels | None
) -> Rows:
    """`counts` is compartments x hauls x lengths, and the lengths are those of the table's first rows."""
    hauls, rows = counts.shape[1], np.flatnonzero(kept)
    haul = np.repeat(np.arange(1, hauls + 1), len(rows)).astype(str)
    stacked, rows = counts[:, :, kept].reshape(2, -1), np.tile(rows, hauls)
    catch = Catch(design, lengths[rows], stacked, np.ones(stacked.shape), haul)
    refuse_too_many(table, catch)
    return Rows(
        catch, tallies_of(np.array(table.lines)[rows], stacked), None if groups is None else groups[rows]
    )


def read_haul_pairs(
    table: Table, columns: Assignment, listed: Mapping[str, list[int]], request: CatchRequest
) -> Rows:
    """`listed` gives each compartment's columns, in the order of the hauls."""
    design = _design(table, listed, request)
    names = COMPARTMENTS[design]
    first, second = (listed[name] for name in names)
    if len(first) != len(second) or len({*first, *second}) < 2 * len(first):
        raise InputError(
            option("--column") + f" must give {' and '.join(names)} a different column for each haul"
        )
    counts = read_counts(table, [*first, *second], [name for name in names for _ in first])
    lengths = read_lengths(table, _length_column(table, columns), counts)
    groups = None if request.by is None else read_recorded(table, table.require(request.by), "group")
    return _stacked(table, design, lengths, counts.reshape(2, len(first), -1), table.in_use(), groups)


def read_haul_blocks(table: Table, columns: Assignment, named: NamedGears, request: CatchRequest) -> Rows:
    """`named` says which compartment is the top half of the rows, and which the bottom."""
    design, length = _design(table, named, request), _length_column(table, columns)
    hauls = [column for column in table.free_columns() if column in table.numeric and column != length]
    if not _has_two_blocks(table, length) or not hauls or request.by:
        rule = "top and bottom need halves with the same lengths, a column a haul, and no " + option("--by")
        raise InputError(f"{table.name}: " + rule)
    counts = read_counts(table, hauls, ["a haul's counts"] * len(hauls))
    lengths = read_lengths(table, length, counts)
    kept = np.asarray(table.in_use().reshape(2, -1).all(axis=0))
    table.leave_out(~np.tile(kept, 2), "the other half of the table has no counts at that length")
    halves = counts.reshape(len(hauls), 2, -1).swapaxes(0, 1)
    order = [_BLOCKS.index(named[name][0]) for name in COMPARTMENTS[design]]
    return _stacked(table, design, lengths, halves[order], kept, None)
