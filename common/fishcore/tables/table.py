"""A table's columns, by name, as checked numbers or as labels."""

import functools
import re
import unicodedata
from collections.abc import Mapping

import numpy as np

from fishcore.arrays import Array
from fishcore.errors import InputError, listed, quoted
from fishcore.files.text import Text
from fishcore.tables import numbers
from fishcore.tables.grid import Grid, text_grid
from fishcore.tables.headers import ROW_NAMES, Role, key, words
from fishcore.tables.layout import find_layout


class Table:
    def __init__(self, source: Text | Grid, roles: Mapping[str, Role], decimal: str | None = None) -> None:
        self._grid = source if isinstance(source, Grid) else text_grid(source)
        self._roles, self._given_mark = roles, decimal
        self.name = source.name
        self.warnings: list[str] = []
        vocabulary = {each for role in roles.values() for each in role.keys}
        headers, rows, self.numeric = find_layout(self._grid, vocabulary, self.warnings)
        self.lines = [row.number for row in rows]
        self._columns = [*zip(*(row.cells for row in rows))]
        self.has_header = headers is not None
        self.headers = [" ".join(header.split()) for header in headers or [""] * len(self._columns)]

    def __len__(self) -> int:
        return len(self.lines)

    def title(self, column: int) -> str:
        return quoted(self.headers[column]) if self.headers[column] else str(column + 1)

    def row_place(self, row: int) -> str:
        return self._grid.place(self.lines[row])

    def place(self, row: int, column: int) -> str:
        return f"{self.row_place(row)}, column {self.title(column)}"

    def cells(self, column: int) -> tuple[str, ...]:
        return self._columns[column]

    def described(self) -> str:
        if not self.has_header:
            return "the table has no header"
        return "the headers are " + listed([quoted(header) for header in self.headers if header], 15)

    def renamed(self, columns: Mapping[str, int]) -> str:
        """Where each named quantity came from, if its header does not say so itself."""
        return ", ".join(
            f"{name} = {self.title(column)}"
            for name, column in columns.items()
            if self.has_header and key(self.headers[column]) != key(name)
        )

    def is_row_names(self, column: int) -> bool:
        """Whether this is the index that R or pandas put first."""
        cells = self._columns[column]
        if (
            column
            or not self.has_header
            or key(self.headers[0]) not in ROW_NAMES
            or len(set(cells)) < len(cells)
        ):
            return False
        return not self.headers[0] or (all(map(str.isdigit, cells)) and cells[0] in ("0", "1"))

    def find(self, header: str) -> int | None:
        """The column with this header, give or take case and units; or with this number."""
        for same in (str.strip, str.casefold, key):
            found = [i for i, each in enumerate(self.headers) if each and same(each) == same(header) != ""]
            if len(found) > 1:
                raise InputError(
                    f"{self.name}: columns {found[0] + 1} and {found[1] + 1} both match {quoted(header)}; "
                    "rename one, or give its number"
                )
            if found:
                return found[0]
        is_position = header.isascii() and header.isdigit() and len(header) < 6
        return int(header) - 1 if is_position and 0 < int(header) <= len(self.headers) else None

    def require(self, header: str) -> int:
        column = self.find(header)
        if column is None:
            raise InputError(f"{self.name}: no column is headed {quoted(header)}; {self.described()}")
        return column

    def assign(self, mapping: Mapping[str, str]) -> dict[str, int]:
        """The column of each role that the table has. `mapping` overrides the usual headers."""
        columns = {name: self.require(header) for name, header in mapping.items()}
        if len(set(columns.values())) < len(columns):
            raise InputError(f"{self.name}: --column gives one column two names")
        for loosely in (False, True):
            for name, role in self._roles.items():
                if name not in columns and (role.loose or not loosely):
                    columns.update(self._match(name, role, loosely, set(columns.values())))
        return columns

    def _match(self, name: str, role: Role, loosely: bool, taken: set[int]) -> dict[str, int]:
        free = [(column, words(header)) for column, header in enumerate(self.headers) if column not in taken]
        for wanted in role.keys[:1] if loosely else role.keys:
            found = [
                column for column, each in free if (wanted in each if loosely else "".join(each) == wanted)
            ]
            if len(found) > 1:
                raise InputError(
                    f"{self.name}: {name} could be column {found[0] + 1} ({self.title(found[0])}) or "
                    f"{found[1] + 1} ({self.title(found[1])}); choose with --column {name}={found[0] + 1}"
                )
            if found:
                return {name: found[0]}
        return {}

    def lacks(self, name: str, meaning: str = "") -> InputError:
        return InputError(
            f"{self.name}: no column holds {meaning or name}; {self.described()}. Name it with "
            f"--column {name}=HEADER"
        )

    @functools.cached_property
    def _mark(self) -> str | None:
        cells = (cell for column in self.numeric for cell in self._columns[column])
        return numbers.evident_mark(cells) or (
            "comma" if self._grid.delimiter == ";" and self._has_commas else None
        )

    @functools.cached_property
    def _has_commas(self) -> bool:
        return any("," in "".join(self._columns[column]) for column in self.numeric)

    def _value(self, row: int, column: int, allow_missing: bool) -> float:
        cell = self._columns[column][row]
        if numbers.is_missing(cell):
            if allow_missing:
                return np.nan
            raise InputError(
                f"{self.place(row, column)}: the value is missing" + (f" ({cell})" if cell else "")
            )
        mark = self._given_mark or self._mark
        in_doubt = mark is None if "," in cell else mark == "comma"
        if in_doubt and not self._given_mark and numbers.AMBIGUOUS.fullmatch(cell):
            raise InputError(
                f"{self.place(row, column)}: {quoted(cell)} could have decimals or thousands; "
                "give the decimal mark with --decimal point or --decimal comma"
            )
        value = numbers.parse(cell, mark or "point")
        if value is None:
            raise InputError(f"{self.place(row, column)}: {quoted(cell)} is not a number")
        if abs(value) > numbers.LARGEST:
            raise InputError(f"{self.place(row, column)}: {quoted(cell)} is too large")
        return value

    def numbers(self, column: int, allow_missing: bool = False, allow_negative: bool = False) -> Array:
        """The column's values, with NaN for any that may be missing."""
        cells = self._columns[column]
        values = None
        if self._given_mark != "comma" and not self._has_commas and "_" not in "".join(cells):
            try:
                values = np.array([*map(float, cells)])
            except ValueError:
                values = None
        if values is None or not (np.abs(values) <= numbers.LARGEST).all():
            values = np.array([self._value(row, column, allow_missing) for row in range(len(cells))])
        if not allow_negative:
            self.refuse(values < 0, column, "is negative")
        return values

    def refuse(self, wrong: Array, column: int, cause: str) -> None:
        """Raise an error about the first of the wrong rows, if there are any."""
        if wrong.any():
            row = int(wrong.argmax())
            raise InputError(f"{self.place(row, column)}: {quoted(self._columns[column][row])} {cause}")

    def labels(self, column: int) -> list[str | None]:
        """The column as names, None where one is missing. Names that differ only in case are merged."""
        spellings: dict[str, str] = {}
        labels: dict[str, str | None] = {}
        for cell in dict.fromkeys(self._columns[column]):
            name = unicodedata.normalize("NFC", " ".join(cell.replace("\u200b", "").split()))
            name = name.encode("utf-8", "replace").decode()
            # "ND" and "None" can be names.
            absent = numbers.is_missing(name) and name.casefold() not in ("nd", "none")
            labels[cell] = (
                None if absent else spellings.setdefault(unicodedata.normalize("NFKC", name).casefold(), name)
            )
            if labels[cell] not in (None, name):
                self.warnings.append(
                    f"{self.place(self._columns[column].index(cell), column)}: {quoted(name)} was "
                    "taken to be "
                    f"{quoted(labels[cell] or '')}"
                )
        self._doubt_encoding(column, list(labels))
        return [labels[cell] for cell in self._columns[column]]

    def _doubt_encoding(self, column: int, names: list[str]) -> None:
        """Western words seldom have four accented letters in a row; another script read as Western does."""
        encoding = self._grid.text.encoding if self._grid.text else "utf-8"
        garbled = next((name for name in names if re.search(r"[^\x00-\x7f]{4}", name)), None)
        if garbled and encoding != "utf-8":
            self.warnings.append(
                f"{self.place(self._columns[column].index(garbled), column)}: read as {encoding}, this is "
                f"{quoted(garbled)}; if that is wrong, name the code page with --encoding"
            )
