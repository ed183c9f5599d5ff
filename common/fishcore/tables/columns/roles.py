"""Roles, which each program declares as data, and how they find their columns."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from fishcore.advice import joined, option, remedy
from fishcore.errors import InputError, quoted
from fishcore.shell import command_line
from fishcore.tables.cells.source import sheet_advice
from fishcore.tables.columns.table import Table, spread_sample
from fishcore.tables.names import key, word_parts, words
from fishcore.tables.numbers import is_text
from fishcore.tables.options import TableOptions, column_pairs
from fishcore.tables.rows.headings import Heading


class Role(NamedTuple):
    """One thing that a column can hold."""

    meaning: str  # for messages: "the lengths"
    names: Sequence[str]  # whole headers, as `key` spells them, the best first
    words: Collection[str] = ()  # failing those, a header that has one of these as a word
    unless: str | None = None  # a pattern that rules a header out, as `spoken` spells it
    values: Callable[[Table, int], bool] | None = None  # what the cells must look like


Roles = Mapping[str, Role]


def spoken(heading: Heading) -> str:
    """A heading and its unit as lower-case words between single spaces: ` catch kg per trip `."""
    return " " + " ".join(word_parts(f"{heading.name} {heading.below}".replace("/", " per "))) + " "


def vocabulary(roles: Roles) -> Callable[[str], bool]:
    """A test of whether a cell could be the header of one of these roles."""
    known = {name for role in roles.values() for name in (*role.names, *role.words)}
    return lambda cell: key(cell) in known or not known.isdisjoint(words(cell)[:1])


def role_name(typed: str) -> str:
    """The NAME of a --column, as roles are spelt."""
    return typed.casefold().replace("-", "_")


def headers_by_role(options: TableOptions, roles: Roles) -> dict[str, list[str]]:
    """Every header that --column gives for each role."""
    headers: dict[str, list[str]] = {}
    for name, header in column_pairs(options):
        if role_name(name) not in roles:
            cause = f" {quoted(f'{name}={header}')}: NAME must be one of {', '.join(roles)}"
            raise InputError(option("--column") + cause)
        if header not in headers.setdefault(role_name(name), []):
            headers[role_name(name)].append(header)
    return headers


def named_columns(options: TableOptions, roles: Roles) -> dict[str, str]:
    """The last header that --column gives for each role. `close_tables` warns of another that is not read."""
    return {name: headers[-1] for name, headers in headers_by_role(options, roles).items()}


def _rank(role: Role, heading: Heading) -> tuple[int, int] | None:
    """How well a heading suits a role; lower is better."""
    if role.unless and re.search(role.unless, spoken(heading)):
        return None
    whole = f"{heading.above} {heading.name} {heading.below}"
    if key(heading.name) in role.names:
        return 0, role.names.index(key(heading.name))
    if any(word in role.words for word in words(heading.name)):
        return 1, 0
    for text in (whole, f"{heading.above} {heading.name}", f"{heading.name} {heading.below}"):
        if key(text) in role.names:
            return 2, role.names.index(key(text))
    return (3, 0) if any(word in role.words for word in word_parts(whole)) else None


def suitors(table: Table, role: Role, columns: Sequence[int]) -> dict[int, tuple[int, int]]:
    """Those of the columns that could have this role, each with its rank."""
    found = {}
    for column in columns:
        rank = _rank(role, table.headings[column])
        if rank is not None and (role.values is None or role.values(table, column)):
            found[column] = rank
    return found


class Assignment:
    """The column of each role. A tie is an error only when the reader asks for that role's column."""

    def __init__(self, table: Table, roles: Roles, named: Mapping[str, str]) -> None:
        """`named` gives headers that override the usual ones. Otherwise the best matches are made first."""
        self._table, self._roles, self.named = table, roles, named
        self._columns = {name: [table.require(header)] for name, header in named.items()}
        taken = {column for (column,) in self._columns.values()}
        if len(taken) < len(self._columns):
            raise InputError(f"{table.name}: " + option("--column") + " gives one column two names")
        free = table.free_columns()
        offers = [
            (rank[0], order, rank[1], name, column)
            for order, (name, role) in enumerate(roles.items())
            if name not in named
            for column, rank in suitors(table, role, free).items()
        ]
        best: dict[str, tuple[int, int]] = {}
        for tier, _, position, name, column in sorted(offers):
            if column not in taken and best.setdefault(name, (tier, position)) == (tier, position):
                self._columns.setdefault(name, []).append(column)
                taken.add(column)

    def __contains__(self, name: str) -> bool:
        return name in self._columns

    def __getitem__(self, name: str) -> int:
        self.require(name)
        first, *others = self._columns[name]
        if others:
            table = self._table
            either = (
                f"column {first + 1} ({table.title(first)}) or {others[0] + 1} ({table.title(others[0])})"
            )
            choice = remedy("--column", f"{name}={table.word(first)}")
            raise InputError(f"{table.name}: {name} could be {either}; choose one, as with " + choice)
        return first

    def candidates(self, name: str) -> list[int]:
        """Every column that suits the role best."""
        return self._columns.get(name, [])

    def give(self, name: str, column: int) -> None:
        """Give a role to a column that its header did not single out."""
        self._columns[name] = [column]

    def withdraw(self, name: str) -> None:
        """Take back a role that a header proposed, and the values do not bear out."""
        self._columns.pop(name, None)

    def require(self, *names: str) -> None:
        """Name every one of these roles that has no column, in one error."""
        absent = [name for name in names if name not in self._columns]
        if absent:
            raise lacks(self._table, {name: self._roles[name].meaning for name in absent})


def column_option(name: str, header: str) -> str:
    """The option as it can be typed. PowerShell would cut `"Sr core"=HEADER` in two."""
    pair = f"{name}={header}"
    return option("--column", command_line([pair.replace('"', "")]))


def lacks(
    table: Table, meanings: Mapping[str, str], other_remedy: str = "", wanted: Collection[str] = ()
) -> InputError:
    """The error for roles without a column. `meanings` says what each should hold."""
    what = ", or ".join(meanings.values())
    naming = joined(" ", (column_option(name, "HEADER") for name in meanings))
    them = "it" if len(meanings) == 1 else "them"
    cause = f"no column holds {what}; " + table.described(wanted or meanings)
    for column in table.free_columns():
        text = next(filter(is_text, spread_sample(table.cells(column))), None)
        if text and key(table.headers[column]) in meanings and column not in table.numeric:
            cause += f". Column {table.title(column)} holds text, such as {quoted(text)}"
    return InputError(
        f"{table.name}: "
        + cause
        + f". Name {them} with "
        + naming
        + other_remedy
        + sheet_advice(table.grid, table.options)
    )


def holds_numbers(table: Table, column: int) -> bool:
    """A `Role.values` for measurements."""
    return all(part in table.numeric for part in table.parts.get(column, [column]))


def holds_no_names(table: Table, column: int) -> bool:
    """A `Role.values` for counts. A column that is empty or damaged passes, so that its fault is named."""
    filled = [cell for cell in spread_sample(table.cells(column)) if cell]
    return not filled or not all(map(is_text, filled))
