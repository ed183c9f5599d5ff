"""Applies --where: reads each condition, and drops the rows that fail it."""

import collections
import math
import operator
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Mask
from fishcore.errors import InputError, listed, printable, quoted
from fishcore.tables import numbers
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import comparable, peek_numbers

_ORDERINGS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OTHER_SPELLINGS = {
    "==": "=",
    "<>": "!=",
    "=!": "!=",
    "≠": "!=",
    "=<": "<=",
    "≤": "<=",
    "=>": ">=",
    "≥": ">=",
}
_SIGN = re.compile("|".join(sorted(["=", "!=", *_ORDERINGS, *_OTHER_SPELLINGS], key=len, reverse=True)))
# Headers are matched without their punctuation, so one of these must not be passed over as such.
_SYMBOLS = frozenset("!=<>~^*+|&≠≤≥")
_ISO_DATE = re.compile(r"[0-9]{4}-[01][0-9](?:-[0-3][0-9](?:[ T][0-9:.]+)?)?")


class Condition(NamedTuple):
    """One --where, as it applies to one table."""

    column: int
    sign: str
    value: str


def _form_error(typed: str) -> InputError:
    form = "write it as COLUMN=VALUE, or with !=, <, <=, > or >= and between double quotes"
    return InputError(option("--where") + f" {quoted(typed)}: {form}")


def _splits(typed: str) -> list[tuple[str, str, str]]:
    """Each way to cut a condition at a sign, since a header or a value may hold one too."""
    found = [(typed[: at.start()].strip(), at[0], typed[at.end() :].strip()) for at in _SIGN.finditer(typed)]
    found = [split for split in found if all(split)]
    if not found:
        raise _form_error(typed)
    return found


def header_in(typed: str) -> str:
    """The likeliest header of a condition, for an error."""
    return _splits(typed)[0][0]


def values_in(where: Sequence[str]) -> set[str]:
    """In lower case, the values that the conditions name."""
    return {value.casefold() for typed in where for _, _, value in _splits(typed)}


def _holds(table: Table, column: int, value: str) -> bool:
    return bool(_equal_cells(table, column, value))


def _equal_cells(table: Table, column: int, value: str) -> set[str]:
    """The cells that are this value. NA stands for any missing one, unless some cell says just that."""
    cells = set(table.whole.cells(column))
    wanted = comparable(value)
    found = {cell for cell in cells if comparable(cell) == wanted}
    if not found and value.casefold() in ("na", "nan"):
        return set(filter(numbers.is_missing, cells))
    if not found and column in table.whole.numeric and table.whole.decimal.mark == "comma":
        return {cell for cell in cells if numbers.parse(cell, "comma") == wanted}
    return found


def condition_on(table: Table, typed: str) -> Condition | None:
    """What a --where asks of this table; None if the table lacks its column."""
    splits = _splits(typed)
    headers = {header.casefold() for header in table.headers}
    left, sign, value = next((split for split in splits if split[0].casefold() in headers), splits[0])
    column = table.find(left)
    if column is None:
        return None
    if column in table.parts:
        raise InputError(option("--where") + f" {quoted(typed)}: give each column a condition of its own")
    strays = (_SYMBOLS & set(left) | set("/:-%?") & {left[-1]}) - set(table.headers[column])
    if strays:
        raise _form_error(typed)
    rest = typed[typed.index(sign, typed.index(left) + len(left)) + 1 :].strip()
    if len(sign) > 1 and sign[0] == "=" and _holds(table, column, rest):
        return Condition(column, "=", rest)  # size=<20 picks the class "<20"
    if value[0] in "=<>!~" and not _holds(table, column, value):
        raise _form_error(typed)
    return Condition(column, _OTHER_SPELLINGS.get(sign, sign), value)


def _conditions(table: Table) -> list[Condition]:
    return [*filter(None, (condition_on(table, typed) for typed in table.options.where))]


def columns_with_chosen_values(table: Table) -> set[int]:
    """The columns whose values the user picked one by one."""
    return {each.column for each in _conditions(table) if each.sign == "="}


def absence(table: Table, condition: Condition) -> str | None:
    """Says so if no row has the value of an = or a != condition."""
    column, sign, value = condition
    if sign in _ORDERINGS or _holds(table, column, value):
        return None
    found = listed([*map(quoted, dict.fromkeys(table.whole.cells(column)))])
    return f"{table.name}: no row has {quoted(value)} in column {table.title(column)}, which holds {found}"


def _rows_equal(table: Table, column: int, value: str) -> Mask:
    equal = _equal_cells(table, column, value)
    return np.array([cell in equal for cell in table.cells(column)])


def _limit(table: Table, condition: Condition) -> float:
    """The number in a comparison. It takes a decimal point whatever the table's mark, or else a comma."""
    value = condition.value
    if "," in value and numbers.AMBIGUOUS.fullmatch(value):
        either = f"{value.replace(',', '')} or {value.replace(',', '.')}"
        raise InputError(option("--where") + f": {quoted(value)} could be {either}; write one of those")
    limit = numbers.parse(value, "point")
    limit = numbers.parse(value, "comma") if limit is None else limit
    if limit is None or not math.isfinite(limit):
        cause = f"{condition.sign} needs a number, or a date such as 2021-06-30, and not {quoted(value)}"
        raise InputError(f"{table.name}: in " + option("--where") + f", {cause}")
    return limit


def _rows_in_order(table: Table, condition: Condition) -> tuple[Mask, Mask]:
    """The rows that pass a comparison, and those that have no value to compare."""
    column, sign, value = condition
    compare, cells = _ORDERINGS[sign], table.cells(column)
    if _ISO_DATE.fullmatch(value):
        blank = np.array([*map(numbers.is_missing, cells)])
        is_date = [_ISO_DATE.fullmatch(cell) is not None and len(cell) >= len(value) for cell in cells]
        table.refuse(~np.array(is_date) & ~blank, column, f"is not a date like {value}, to compare with it")
        dates = [cell.replace("T", " ")[: len(value)] for cell in cells]
        return np.array([compare(date, value.replace("T", " ")) for date in dates]) & ~blank, blank
    limit = _limit(table, condition)
    lowest, highest = (peek_numbers(table, column, strictly=True, other_form=end) for end in _CLASS_ENDS)
    passes = compare(lowest, limit)
    table.refuse(passes != compare(highest, limit), column, f"is a class on both sides of {value}")
    return passes, np.isnan(lowest)


def _lower_end(cell: str) -> float | None:
    limits = numbers.class_limits(cell)
    return None if limits is None else limits[0]


def _upper_end(cell: str) -> float | None:
    """Just below it, since 20-22 is followed by 22-24."""
    limits = numbers.class_limits(cell)
    return None if limits is None else math.nextafter(limits[1], 0)


_CLASS_ENDS = _lower_end, _upper_end


def _passing(table: Table, conditions: list[Condition]) -> tuple[Mask, Mask]:
    """The rows of one column that have any of its = values and pass its other conditions; and the blank."""
    chosen = [each for each in conditions if each.sign == "="]
    if cause := next(filter(None, (absence(table, each) for each in chosen)), None):
        raise InputError(cause)
    passes, blank = np.full(len(table), not chosen), np.zeros(len(table), bool)
    for column, _, value in chosen:
        passes |= _rows_equal(table, column, value)
    for condition in conditions:
        if condition.sign == "!=":
            passes &= ~_rows_equal(table, condition.column, condition.value)
        elif condition.sign in _ORDERINGS:
            in_order, blank = _rows_in_order(table, condition)
            passes &= in_order
    return passes, blank


def _in_words(table: Table, conditions: list[Condition]) -> str:
    chosen = " or ".join(each.value for each in conditions if each.sign == "=")
    others = [f"{each.sign} {each.value}" for each in conditions if each.sign != "="]
    column = conditions[0].column
    return f"{table.headers[column] or column + 1} " + " and ".join([f"= {chosen}"] * bool(chosen) + others)


def select_rows(table: Table) -> None:
    """Drop the rows that --where rules out. `table.whole` keeps them."""
    by_column = collections.defaultdict(list)
    for condition in _conditions(table):
        by_column[condition.column].append(condition)
    if not by_column:
        return
    outcomes = {column: _passing(table, conditions) for column, conditions in by_column.items()}
    table.selecting = {column: passes for column, (passes, _) in outcomes.items()}
    kept = np.logical_and.reduce([*table.selecting.values()])
    if not kept.any():
        wanted = " and ".join(_in_words(table, conditions) for conditions in by_column.values())
        raise InputError(
            f"{table.name}: no row has {printable(wanted)}, so " + option("--where") + " leaves none"
        )
    table.keep_whole()
    undecided = np.logical_and.reduce([passes | blank for passes, blank in outcomes.values()])
    for column, (passes, blank) in outcomes.items():
        table.leave_out(blank & undecided, f"column {table.title(column)} has no value to compare")
        reason = option("--where") + f" keeps only {_in_words(table, by_column[column])}"
        table.leave_out(~passes & ~(blank & undecided), reason, warn=False)
    table.drop_rows(kept)
