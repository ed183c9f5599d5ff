"""A covered or paired trial with columns for each haul: a pair, or one with a block of rows a gear."""

from collections.abc import Mapping

import numpy as np

from fishcore.arrays import Floats, Labels
from fishcore.errors import InputError
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from ttrawl._models.catch import COMPARTMENTS, Catch
from ttrawl._tables import classes
from ttrawl._tables.request import CatchRequest, Rows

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
        blocks = f"--column {first}=top --column {second}=bottom"
        return f"if each column is a haul, and the top half of the rows is the {first}, give {blocks}"
    if len(numbers) % 2:
        return None
    lists = f"--column {first}={','.join(numbers[::2])} --column {second}={','.join(numbers[1::2])}"
    return f"if each pair of columns is a haul, with the {first} first, give {lists}"


def names_blocks(named: Mapping[str, str]) -> bool:
    """Whether --column gives the compartments the top and bottom halves of the table."""
    return sorted(named.values()) == sorted(_BLOCKS)


def lists_columns(table: Table, named: Mapping[str, str]) -> bool:
    """Whether --column gives the compartments lists of columns, as in test=2,4,6."""
    headers = [header.strip() for typed in named.values() for header in typed.split(",")]
    return len(headers) > len(named) and all(table.find(header) is not None for header in headers)


def _design(named: Mapping[str, str], request: CatchRequest) -> str:
    design = request.design or ("covered" if "cover" in named else "paired")
    if set(named) != set(COMPARTMENTS[design]):
        raise InputError(f"--column must name both the {' and the '.join(COMPARTMENTS[design])}")
    return design


def _length_column(table: Table, columns: Assignment) -> int:
    return 0 if "length" not in columns and not table.has_header else columns["length"]


def _stacked(table: Table, design: str, lengths: Floats, counts: Floats, groups: Labels | None) -> Rows:
    """`counts` is compartments x hauls x lengths."""
    hauls = counts.shape[1]
    haul = np.repeat(np.arange(1, hauls + 1), len(lengths)).astype(str)
    stacked = counts.reshape(2, -1)
    catch = Catch(design, np.tile(lengths, hauls), stacked, np.ones(stacked.shape), haul)
    classes.refuse_too_many(table, catch)
    return Rows(catch, None if groups is None else np.tile(groups, hauls))


def read_haul_pairs(
    table: Table, columns: Assignment, named: Mapping[str, str], request: CatchRequest
) -> Rows:
    """`named` lists each compartment's columns, in the order of the hauls."""
    design = _design(named, request)
    names = COMPARTMENTS[design]
    first, second = ([table.require(each.strip()) for each in named[name].split(",")] for name in names)
    if len(first) != len(second) or len({*first, *second}) < 2 * len(first):
        raise InputError(f"--column must give {' and '.join(names)} a different column for each haul")
    counts = classes.read_counts(table, [*first, *second], [name for name in names for _ in first])
    lengths = classes.read_lengths(table, _length_column(table, columns))
    groups = classes.rows_in_use(table, classes.read_groups(table, request))
    kept = table.in_use()
    return _stacked(table, design, lengths[kept], counts[:, kept].reshape(2, len(first), -1), groups)


def read_haul_blocks(
    table: Table, columns: Assignment, named: Mapping[str, str], request: CatchRequest
) -> Rows:
    """`named` says which compartment is the top half of the rows, and which the bottom."""
    design, length = _design(named, request), _length_column(table, columns)
    hauls = [column for column in table.free_columns() if column in table.numeric and column != length]
    if not _has_two_blocks(table, length) or not hauls or request.by:
        rule = "top and bottom need halves with the same lengths, a column a haul, and no --by"
        raise InputError(f"{table.name}: {rule}")
    counts = classes.read_counts(table, hauls, ["a haul's counts"] * len(hauls))
    lengths = classes.read_lengths(table, length)
    kept = np.asarray(table.in_use().reshape(2, -1).all(axis=0))
    table.leave_out(~np.tile(kept, 2), "the other half of the table has no counts at that length")
    halves = counts.reshape(len(hauls), 2, -1).swapaxes(0, 1)
    order = [_BLOCKS.index(named[name]) for name in COMPARTMENTS[design]]
    return _stacked(table, design, lengths[: len(kept)][kept], halves[order][:, :, kept], None)
