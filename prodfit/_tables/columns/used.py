"""The columns that a history was read from, to hold an unused one against."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import peek_numbers


class Used(NamedTuple):
    """Each array has an entry for each row in use, in order of series and then of year."""

    table: Table
    lines: list[int]
    series: Indices  # the number of each row's stock, or of its fleet
    catch: Floats | None
    effort: Floats | None
    indices: list[Floats]

    @property
    def cpues(self) -> list[Floats]:
        """The indices, or else catch / effort."""
        if self.indices or self.catch is None or self.effort is None:
            return self.indices
        with np.errstate(all="ignore"):
            return [np.where(self.effort > 0, self.catch / self.effort, np.nan)]

    def word(self, role: str) -> str:
        """The columns with this role, as an option names them."""
        return self.table.word(*with_role(self.table, role))


def with_role(table: Table, *roles: str) -> list[int]:
    """The columns that were read so. A sum of columns stands for its parts."""
    sums = set(table.roles) - set(table.ratios.values())
    parts = {part for column in sums for part in table.parts.get(column, ())}
    return [column for column, role in table.roles.items() if role in roles and column not in parts]


def used_columns(table: Table) -> Used:
    """Call this when the table has been read."""
    labels = [[cell.casefold() for cell in table.cells(each)] for each in with_role(table, "group", "fleet")]
    numbers: dict[tuple[str, ...], int] = {}
    series = np.array([numbers.setdefault(each, len(numbers)) for each in zip([""] * len(table), *labels)])
    years = [peek_numbers(table, column) for column in with_role(table, "year")]
    order = np.lexsort([*years, series])
    order = order[table.in_use()[order]]

    def values(role: str) -> list[Floats]:
        return [peek_numbers(table, column)[order] for column in with_role(table, role)]

    catch, effort = (next(iter(values(role)), None) for role in ("catch", "effort"))
    return Used(table, [table.lines[row] for row in order], series[order], catch, effort, values("cpue"))
