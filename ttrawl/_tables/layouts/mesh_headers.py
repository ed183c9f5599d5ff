"""Finds the meshes of a table that has a column for each."""

import collections
import re
from collections.abc import Sequence

from fishcore.advice import joined, option
from fishcore.errors import InputError, counted, listed
from fishcore.fortran.list_input import plain_digits
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import is_headed
from fishcore.tables.columns.values import peek_numbers
from fishcore.tables.names import key
from fishcore.tables.numbers import is_number
from ttrawl._models.screening.groups import is_constant_within
from ttrawl._tables.layouts.haul_columns import hauls_remedy
from ttrawl._tables.roles import EFFORT_WORDS, SAMPLING_WORDS
from ttrawl._tables.values.lengths import lacks_lengths, runs_of_lengths

_SIZE = re.compile(r"[0-9]+(?:[.,][0-9]+)?(?:[eE]\+[0-9]{1,2}|e0\b)?")
# The letters that may stand beside a size, as in `M102`, `X40` and `80 mm mesh`.
_MESH_LETTERS = re.compile(r"(?:mesh|size|net|panel|catch|count|inch(?:es)?|in|cm|[mnx])*")
_OTHER_WORDS = r" (total|sum|lat\w*|lon\w*|depth|temp\w*|id|weight) "


def mesh_size(text: str) -> float | None:
    """The one number in a header or a label."""
    found = _SIZE.findall(plain_digits(text))
    return float(found[0].replace(",", ".")) if len(found) == 1 else None


def _letters(header: str) -> str:
    return re.sub(r"[\W\d_]", "", _SIZE.sub("", header).casefold())


def _sized_columns(table: Table, free: list[int]) -> list[int]:
    """The columns headed by a size. `Temp at 10 m` is not worded like the others, so it is no mesh."""
    sized = [column for column in free if mesh_size(table.headers[column]) is not None]
    sized = [column for column in sized if not is_headed(table, column, f"{EFFORT_WORDS}|{SAMPLING_WORDS}")]
    plain = [column for column in sized if _MESH_LETTERS.fullmatch(_letters(table.headers[column]))]
    if len(plain) > 1:
        return plain
    wordings = collections.Counter(_letters(table.headers[column]) for column in sized)
    alike = [
        column for column in sized if wordings[_letters(table.headers[column])] == max(wordings.values())
    ]
    return [column for column in alike if column in table.numeric or len(alike) == 2]


def _could_hold_counts(table: Table, column: int, columns: Assignment) -> bool:
    """A year or a station keeps one value, other than 0, while the lengths rise."""
    is_other = is_headed(table, column, "|".join([_OTHER_WORDS, EFFORT_WORDS, SAMPLING_WORDS]))
    if column not in table.numeric or is_other or key(table.headers[column]) == "n":
        return False
    if "length" not in columns:
        return True
    values, runs = peek_numbers(table, column), runs_of_lengths(peek_numbers(table, columns["length"]))
    return not (values.any() and is_constant_within(values, runs))


def _no_lengths(table: Table) -> InputError:
    cause = "no column holds the lengths: the numbers in column 1 look like counts"
    return InputError(f"{table.row_place(0)}: {cause}; put a column of lengths before the counts")


def _unclear(table: Table, columns: Assignment) -> InputError:
    test, control, mesh, gear, length = (
        option("--column", f"{role}=HEADER") for role in ("test", "control", "mesh", "gear", "length")
    )
    advice: list[str] = [
        "If a column gives each row's mesh or gear, name it with " + mesh + " or " + gear,
        "If each gear has a column, name them with " + test + " " + control + " (or codend and cover)",
        "If each mesh has a column, give their sizes with " + option("--meshes"),
    ]
    if "length" not in columns:
        advice.append("Name the lengths with " + length)
    if layout := hauls_remedy(table):
        advice.append("Or " + layout)
    return InputError(
        f"{table.name}: the design is not clear: " + table.described() + ". " + joined(". ", advice)
    )


def _find_lengths(table: Table, columns: Assignment, given: Sequence[float] | None) -> None:
    """A first column without a header holds the lengths, unless line 1 is nothing but mesh sizes."""
    is_pandas_index = table.has_header and table.cells(0)[0] in ("0", "1")
    if "length" in columns or table.headers[0] or is_pandas_index:
        return
    if not table.has_header:
        top = [peek_numbers(table, column)[0] for column in table.numeric]
        if lacks_lengths(table) or (given and len(top) > 2 and top[-len(given) :] == list(given) and top[0]):
            raise _no_lengths(table)
    columns.give("length", 0)


def find_meshes(
    table: Table, columns: Assignment, given: Sequence[float] | None
) -> tuple[list[int], list[float]]:
    """The columns of counts and their sizes, which --meshes may give. Also settles the length's column."""
    _find_lengths(table, columns, given)
    taken = {*columns.candidates("length"), *columns.candidates("haul")}
    free = [
        column for column in table.free_columns() if column not in taken and not table.is_row_names(column)
    ]
    counts = _sized_columns(table, free)
    if given is None:
        sizes = [mesh_size(table.headers[column]) or 0.0 for column in counts]
        are_serial_numbers = sizes[:2] == [1, 2] and not any(map(is_number, table.headers))
        if len(sizes) < 2 or are_serial_numbers:
            raise _unclear(table, columns)
        return counts, sizes
    flag = option("--meshes")
    if len(counts) != len(given):
        counts = [column for column in free if column in counts or _could_hold_counts(table, column, columns)]
    if set(counts) & set(columns.candidates("mesh")):
        raise InputError(
            f"{table.name}: column {table.title(columns['mesh'])} gives the meshes, so leave out " + flag
        )
    if len(counts) != len(given):
        found = f"{counted(len(counts), 'column')} of counts ({listed([*map(table.title, counts)])})"
        advice = "; " + option("--ignore") + " drops a column" if len(counts) > len(given) else ""
        raise InputError(
            f"{table.name}: " + flag + f" gives {counted(len(given), 'size')} for {found}" + advice
        )
    return counts, list(given)


def effort_columns(table: Table, counts: list[int]) -> list[int] | None:
    """A column such as `effort_40` for each column of counts, if all have one."""
    efforts = {
        mesh_size(table.headers[column]): column
        for column in table.free_columns()
        if is_headed(table, column, " effort ")
    }
    sizes = [mesh_size(table.headers[column]) for column in counts]
    return [efforts[size] for size in sizes] if None not in sizes and set(sizes) <= set(efforts) else None
