"""Closes a table's account, and warns of each unused column that could change the answer."""

import re
from collections.abc import Callable, Sequence

from fishcore.advice import remedy
from fishcore.errors import listed, quoted
from fishcore.tables.account import Account
from fishcore.tables.columns.labels import doubt_encoding, is_name
from fishcore.tables.columns.roles import Role, spoken, suitors
from fishcore.tables.columns.table import Table, spread_sample
from fishcore.tables.numbers import is_missing, is_number
from fishcore.tables.spare import unused_warning
from fishcore.tables.units import is_measure, unit_in_cells, unit_of

# Says why an unused column could change the answer, and what would use it; or returns None.
Suspicion = Callable[[Table, int], str | None]

_MOST_UNITS = 8


def is_headed(table: Table, column: int, pattern: str) -> bool:
    """Whether the column's heading, as `spoken` spells it, has this pattern."""
    return re.search(pattern, spoken(table.headings[column])) is not None


def levels(table: Table, column: int) -> list[str]:
    """The column's different values, in order, without regard to case."""
    cells = table.cells(column)
    spellings = {cell.casefold(): cell for cell in dict.fromkeys(cells)}
    return [cell for cell in spellings.values() if not is_missing(cell) or is_name(cell, cells)]


def follows_from(table: Table, column: int, others: Sequence[int]) -> bool:
    """Whether rows that agree in the other columns always agree in this one."""
    keys = [table.cells(other) for other in others]
    return len(set(zip(*keys, table.cells(column)))) == len(set(zip(*keys)))


def rival_for(name: str, role: Role) -> Suspicion:
    """Suspects a column that could have had a role in place of the one that was chosen."""

    def suspicion(table: Table, column: int) -> str | None:
        if column in table.numeric and suitors(table, role, [column]):
            advice = remedy("--column", f"{name}={table.word(column)}")
            return f"it too could hold {role.meaning}; " + advice + " uses it"
        return None

    return suspicion


def _numbers_without_header(table: Table, column: int) -> str | None:
    cells = table.cells(column)
    if table.headers[column] or table.is_row_names(column) or not any(map(is_number, set(cells))):
        return None
    numbers_the_rows = all(cell == str(number) for number, cell in enumerate(cells, 1))
    return None if numbers_the_rows else "it holds numbers and has no header"


def _changing_units(table: Table, column: int) -> str | None:
    """Each fleet or group may have a unit of its own, but not two."""
    sample = {cell for cell in spread_sample(table.cells(column)) if not is_missing(cell)}
    if column in table.numeric or (sample and not any(map(is_measure, sample))):
        return None  # most columns end here, without a pass over every row
    units = levels(table, column)
    if not 1 < len(units) <= _MOST_UNITS or not all(map(is_measure, units)):
        return None
    owners = [each for each, role in table.roles.items() if role in ("fleet", "group")]
    if follows_from(table, column, owners):
        return None
    return f"it holds different units ({listed([*map(quoted, units)])}); convert the values to one of them"


def _unused_warnings(table: Table, unused: list[int], suspicions: Sequence[Suspicion]) -> list[str]:
    """A warning for each cause that the suspicions find among these columns."""
    causes: dict[str, list[int]] = {}
    for_any_table = _numbers_without_header, _changing_units
    for column in unused:
        if column not in table.ignored:
            found = (suspicion(table, column) for suspicion in (*suspicions, *for_any_table))
            if cause := next(filter(None, found), None):
                causes.setdefault(cause, []).append(column)
    return [
        unused_warning(table.name, [*map(table.named, columns)], cause) for cause, columns in causes.items()
    ]


def _column_names(table: Table) -> list[str]:
    return [
        header if header and table.headers.count(header) == 1 else f"column {column} {header}".strip()
        for column, header in enumerate(table.headers, 1)
    ]


def account_of(table: Table, suspicions: Sequence[Suspicion] = ()) -> Account:
    """The account of a table whose reader has finished with it."""
    roles = dict.fromkeys(table.selecting, "selects rows") | table.roles_with_parts()
    others = [column for column in table.own_columns() if column not in roles]
    unused = [column for column in others if table.headers[column] or any(table.cells(column))]
    doubt_encoding(table, (table.headers[column] for column in table.roles), table.name)
    names = _column_names(table)
    units = {
        names[column]: unit_in_cells(table.cells(column)) or unit_of(table.headings[column])
        for column in sorted(roles)
    }
    return Account(
        table.name,
        {names[column]: roles[column] for column in sorted(roles)},
        [names[column] for column in unused],
        int(table.in_use().sum()),
        table.rows_left_out(),
        [*table.warnings, *_unused_warnings(table, unused, suspicions)],
        {name: unit for name, unit in units.items() if unit},
    )
