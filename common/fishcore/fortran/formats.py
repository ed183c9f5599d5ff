"""FORMAT statements: records, repeat counts, groups, reversion and tabbing.

Carriage control stays in column 1, as the originals wrote it to their files.
"""

import functools
import re
from collections.abc import Sequence
from typing import NamedTuple

from fishcore.fortran.fields import Dialect, exponent_field, fixed_field, general_field, integer_field

Value = float | int | str

_TOKEN = r"""(?x) [ ,]* (?:
    ' ( (?:[^']|'')* ) '                        # a literal, in which '' is an apostrophe
  | (\d*) ( \( | \) | / | TL | [IFEDGAX] )      # or a repeat count and a code,
    (?: (?<![()/X]) (\d+) (?:\.(\d+))? )?       # with the width and decimals of those that take them
)"""
_CARRIAGE_CONTROLS = ("0", "1", "-", "+")  # skip a line, a page, two lines; overprint


class _Edit(NamedTuple):
    """One edit descriptor. A literal has an apostrophe for its code."""

    code: str
    width: int = 0
    decimals: int = 0
    text: str = ""


@functools.cache
def _parse(specification: str) -> tuple[list[_Edit], int]:
    """The descriptors with every repeat written out, and where reversion resumes among them."""
    edits: list[_Edit] = []
    open_groups: list[tuple[int, int]] = []  # where each starts among the edits, and its repeat count
    reversion = position = 0
    token = re.compile(_TOKEN)
    while position < len(specification):
        match = token.match(specification, position)
        if match is None:
            raise ValueError(f"bad FORMAT at {specification[position:]!r}")
        position = match.end()
        literal, count, code, width, decimals = match.groups()
        repeat = int(count or 1)
        if literal is not None:
            edits.append(_Edit("'", text=literal.replace("''", "'")))
        elif code == "(":
            open_groups.append((len(edits), repeat))
        elif code == ")":
            reversion, repeat = open_groups.pop()
            edits[reversion:] *= repeat
        elif code == "X":
            edits.append(_Edit("X", repeat))
        else:
            edits += [_Edit(code, int(width or 0), int(decimals or 0))] * repeat
    return edits, reversion


def _field(edit: _Edit, value: Value, dialect: Dialect) -> str:
    code, width, decimals, _ = edit
    if isinstance(value, str):
        return value[:width].rjust(width) if width else value
    if code == "I":
        return integer_field(int(value), width)
    if code == "F":
        return fixed_field(value, width, decimals, dialect)
    if code == "G":
        return general_field(value, width, decimals, dialect)
    return exponent_field(value, width, decimals, dialect, code)


def format_records(specification: str, values: Sequence[Value], dialect: Dialect) -> str:
    """What one WRITE prints. The specification comes without its outer parentheses."""
    edits, reversion = _parse(specification)
    records: list[str] = []
    record = ""
    column = used = index = 0
    while index < len(edits) or used < len(values):
        if index == len(edits):  # reversion: values are left, so repeat the last group on a new record
            edit, index = _Edit("/"), reversion
        else:
            edit, index = edits[index], index + 1
        if edit.code == "/":
            records.append(record)
            record, column = "", 0
        elif edit.code == "X":  # only moves the position, so a trailing X writes nothing
            column += edit.width
        elif edit.code == "TL":
            column = max(column - edit.width, 0)
        else:
            text = edit.text
            if edit.code != "'":
                if used == len(values):  # output ends at the first descriptor that has no value
                    break
                text = _field(edit, values[used], dialect)
                used += 1
            # After a TL, this overwrites what was there.
            record = record[:column].ljust(column) + text + record[column + len(text) :]
            column += len(text)
    return "\n".join([*records, record, ""])


class Listing:
    """An output unit that collects what is written to it."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._parts: list[str] = []

    def write(self, specification: str, *values: Value) -> None:
        """One WRITE statement, with its FORMAT given without the outer parentheses."""
        self._parts.append(format_records(specification, values, self._dialect))

    def lines(self, *records: str) -> None:
        """Write fixed text, one record an argument."""
        self._parts += [record + "\n" for record in records]

    @property
    def text(self) -> str:
        """Everything written so far, with a line feed after each record."""
        return "".join(self._parts)


def without_carriage_control(lines: Sequence[str]) -> list[str]:
    """The lines as a line printer showed them, apart from its blank lines and page throws."""
    return [" " + line[1:] if line[:1] in _CARRIAGE_CONTROLS else line for line in lines]
