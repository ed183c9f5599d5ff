"""Decides which table and which columns hold the effort or the indices."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from fishcore.advice import option, remedy
from fishcore.errors import InputError
from fishcore.tables.columns.roles import Assignment, headers_by_role, lacks, named_columns
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import is_headed
from prodfit._tables.columns.fleets import fleet_column
from prodfit._tables.columns.headers import assign, place_by_position, plain_indices, possible_indices
from prodfit._tables.history import HistoryRequest
from prodfit._tables.roles import ROLES


class Layout(NamedTuple):
    """One table, and what its columns hold."""

    table: Table
    columns: Assignment
    fleet: int | None  # in a long table, the column that says whose each row is


class Choice(NamedTuple):
    """Where a history's parts are. With one table, both layouts are the same."""

    catches: Layout
    rates: Layout
    effort: int | None
    indices: list[int]
    fleets: Sequence[str] = ()  # those that --index picks from a long table


def _share_out(tables: Sequence[Table], request: HistoryRequest) -> list[dict[str, str]]:
    """--column for each table. A year or a fleet goes to all that have its header, and a rate to the last."""
    named = named_columns(tables[0].options, ROLES)
    if request.year_classes is not None and request.constant_classes is None:
        named["year_classes"] = request.year_classes
    shares: list[dict[str, str]] = [{} for _ in tables]
    for name, header in named.items():
        holders = [number for number, table in enumerate(tables) if table.find(header) is not None]
        if name in ("catch", "year_classes"):
            holders = [0]
        elif name not in ("year", "fleet"):
            holders = holders[-1:]
        for number in holders or [0 if name in ("year", "effort") else -1]:
            shares[number][name] = header
    return shares


def _layout(table: Table, named: dict[str, str], by_position: tuple[str, ...], by: str | None) -> Layout:
    columns = assign(table, named)
    place_by_position(table, columns, by_position)
    return Layout(table, columns, fleet_column(table, columns, by, has_catch="catch" in by_position))


def _names(typed: Sequence[str], whole_names: Collection[str]) -> list[str]:
    """The names in lists such as A,B. One of `whole_names` may hold a comma."""
    lists = ([each] if each in whole_names else each.split(",") for each in typed)
    return [name.strip() for names in lists for name in names]


def _named_indices(layout: Layout, typed: Sequence[str]) -> tuple[list[int], list[str]]:
    """The columns that --index and every --column cpue= name; and the fleets, in a long table."""
    table, _, fleet = layout
    names = _names(typed, {*table.headers, *(() if fleet is None else table.cells(fleet))})
    fleets = [] if fleet is None else [each for each in names if each.isdigit() or table.find(each) is None]
    headers = [each for each in names if each not in fleets]
    headers += headers_by_role(table.options, ROLES).get("cpue", [])
    return [*dict.fromkeys(map(table.require, headers))], fleets


def _only_one(layout: Layout, indices: list[int]) -> list[int]:
    """The index of an equilibrium fit."""
    table = layout.table
    if "cpue" in layout.columns:
        return [layout.columns["cpue"]]
    if len(indices) > 1:
        cause = f"{table.name}: the index could be any of {', '.join(map(table.title, indices))}"
        raise InputError(
            f"{cause}; choose one, as with " + remedy("--column", f"cpue={table.word(indices[0])}")
        )
    return indices


def _doubt_nominal(table: Table, indices: list[int]) -> None:
    """A standardised CPUE is made from the nominal one, to be fitted in its place."""
    nominal = [each for each in indices if is_headed(table, each, " (nom|nominal|raw|unstandardi[sz]ed) ")]
    if nominal and (others := [each for each in indices if each not in nominal]):
        doubt = f"{table.title(nominal[0])} was fitted as an index beside {table.title(others[0])}"
        advice = remedy("--index", table.word(*others), "--ignore", table.word(*nominal))
        table.warnings.append(
            f"{table.name}: {doubt}; if one was standardised from the other, give " + advice
        )


def _choose_rates(catches: Layout, rates: Layout, request: HistoryRequest) -> Choice:
    table, columns, fleet = rates
    has_effort, has_catch = "effort" in columns, "catch" in catches.columns
    indices, fleets = _named_indices(rates, request.indices)
    is_named = bool(indices)
    if not is_named:
        indices = plain_indices(table, columns)
        if rates is not catches and not indices and not has_effort:
            indices = possible_indices(table, columns, fleet)
        indices = [each for each in indices if each != fleet]
    prefers_indices = bool(indices) and (is_named or request.through_time) and "effort" not in columns.named
    if has_effort and has_catch and not prefers_indices and not request.indices:
        return Choice(catches, rates, columns["effort"], [], fleets)
    if not request.through_time:
        indices = _only_one(rates, indices)
    elif not is_named:
        _doubt_nominal(table, indices)
    return Choice(
        catches, rates, columns["effort"] if has_effort and not has_catch else None, indices, fleets
    )


def _require_every_part(choice: Choice, through_time: bool) -> None:
    """One error names everything that a history lacks."""
    has_rate = choice.effort is not None or bool(choice.indices)
    has_catch = "catch" in choice.catches.columns or (choice.effort is not None and bool(choice.indices))
    present = {"year": "year" in choice.rates.columns, "catch": has_catch}
    meanings = {name: ROLES[name].meaning for name, is_present in present.items() if not is_present}
    if not has_rate:
        several = "; for several indices, " + option("--index", "A,B") if through_time else ""
        others = " (for effort, " + option("--column", "effort=HEADER") + several + ")"
        second_file = ", or give a second file of indices" if choice.rates is choice.catches else ""
        raise lacks(choice.rates.table, meanings | {"cpue": "effort or CPUE"}, others + second_file)
    if meanings:
        raise lacks(choice.rates.table, meanings)


def choose(tables: Sequence[Table], request: HistoryRequest) -> Choice:
    """The first table holds the catches. A second, if there is one, holds the indices or the effort."""
    for header in headers_by_role(tables[-1].options, ROLES).get("cpue", []):
        tables[-1].allow_ratio(header)
    named = _share_out(tables, request)
    if len(tables) == 1:
        order = ("year", "catch", "effort", "year_classes")
        catches = rates = _layout(tables[0], named[0], order, request.by)
    else:
        catches = _layout(tables[0], named[0], ("year", "catch"), request.by)
        rates = _layout(tables[1], named[1], ("year", "cpue"), request.by)
        catches.columns.require("year", "catch")
    choice = _choose_rates(catches, rates, request)
    _require_every_part(choice, request.through_time)
    return choice
