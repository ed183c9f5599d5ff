"""Under --by, a bad cell costs only its own group."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from fishcore.advice import message_of
from fishcore.errors import quoted
from fishcore.tables.columns.table import CellError, Table
from fishcore.tables.columns.values import comparable
from fishcore.tables.numbers import is_missing

_Read = TypeVar("_Read")
# Each bad group costs another reading. A fault that comes more often than this is the whole table's.
_MOST_BAD_GROUPS = 20


def _drop_groups(table: Table, column: int, faults: dict[str, CellError]) -> None:
    names = {comparable(group): group for group in faults}
    for each in dict.fromkeys([table, table.whole]):
        group_of = {cell: names.get(comparable(cell)) for cell in set(each.cells(column))}
        groups = np.array([group_of[cell] for cell in each.cells(column)], object)
        for group in faults:
            each.leave_out(
                groups == group, f"group {quoted(group)} has a value that cannot be used", warn=False
            )
        kept = np.array([group is None for group in groups])
        each.drop_rows(kept)
    table.selecting = {selector: passes[kept] for selector, passes in table.selecting.items()}
    table.warnings += [
        f"{quoted(group)} is not fitted: " + message_of(fault) for group, fault in faults.items()
    ]


def read_sparing_groups(opened: Callable[[], Table], by: str | None, read: Callable[[Table], _Read]) -> _Read:
    """Read a table, less each `by` group with a bad cell. If none is left, the first is an error."""
    faults: dict[str, CellError] = {}
    while True:
        table = opened()
        if by is not None and faults:
            _drop_groups(table, table.require(by), faults)
        try:
            return read(table)
        except CellError as fault:
            if by is None or fault.file != table.name or fault.line not in table.lines:
                raise
            cells = table.cells(table.require(by))
            group = cells[table.lines.index(fault.line)]
            if is_missing(group):
                raise
            faults[group] = fault
            if len(faults) > _MOST_BAD_GROUPS or len({*map(comparable, set(cells))}) == 1:
                raise next(iter(faults.values())) from None
