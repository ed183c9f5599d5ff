"""A covered or paired trial with a pair of columns for each haul."""

from collections.abc import Mapping

import numpy as np

from fishcore.errors import InputError
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from ttrawl._models.catch import COMPARTMENTS, Catch
from ttrawl._tables import classes
from ttrawl._tables.request import CatchRequest, Rows


def pairs_remedy(table: Table, design: str = "paired") -> str | None:
    """The options that would read a table without a header as length, then a pair of columns a haul."""
    numbers = [str(column + 1) for column in table.numeric[1:]]
    if table.has_header or len(numbers) < 4 or len(numbers) % 2:
        return None
    first, second = COMPARTMENTS[design]
    lists = f"--column {first}={','.join(numbers[::2])} --column {second}={','.join(numbers[1::2])}"
    return f"if each pair of columns is a haul, with the {first} first, give {lists}"


def lists_columns(table: Table, named: Mapping[str, str]) -> bool:
    """Whether --column gives the compartments lists of columns, as in test=2,4,6."""
    headers = [header.strip() for typed in named.values() for header in typed.split(",")]
    return len(headers) > len(named) and all(table.find(header) is not None for header in headers)


def read_haul_columns(
    table: Table, columns: Assignment, named: Mapping[str, str], request: CatchRequest
) -> Rows:
    """`named` gives each compartment's columns, in the order of the hauls."""
    design = request.design or ("covered" if "cover" in named else "paired")
    names = COMPARTMENTS[design]
    lists = [
        [table.require(each.strip()) for each in named.get(name, "").split(",") if each] for name in names
    ]
    hauls = len(lists[0])
    if not hauls or len(lists[1]) != hauls or len({*lists[0], *lists[1]}) < 2 * hauls:
        raise InputError(f"--column must give {' and '.join(names)} a different column for each haul")
    if "length" not in columns and not table.has_header:
        columns.give("length", 0)
    roles = [name for name in names for _ in range(hauls)]
    counts = classes.read_counts(table, [*lists[0], *lists[1]], roles)
    lengths = classes.read_lengths(table, columns["length"])
    groups = classes.rows_in_use(table, classes.read_groups(table, request))

    kept = table.in_use()
    stacked = counts[:, kept].reshape(2, -1)
    haul = np.repeat(np.arange(1, hauls + 1), kept.sum()).astype(str)
    catch = Catch(design, np.tile(lengths[kept], hauls), stacked, np.ones(stacked.shape), haul)
    classes.refuse_too_many(table, catch)
    return Rows(catch, None if groups is None else np.tile(groups, hauls))
