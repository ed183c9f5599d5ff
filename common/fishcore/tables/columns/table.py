"""A table's columns, with the record of which were read and which rows were left out."""

import collections
import copy
import functools
import itertools
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Mask
from fishcore.errors import InputError, quoted
from fishcore.tables.account import LeftOut
from fishcore.tables.cells.grid import Grid
from fishcore.tables.columns import lookup
from fishcore.tables.columns.decimals import DecimalMark, decimal_mark
from fishcore.tables.names import is_garbled, key
from fishcore.tables.numbers import is_missing, stands_for_number
from fishcore.tables.options import TableOptions
from fishcore.tables.rows.headings import Heading
from fishcore.tables.rows.layout import Layout
from fishcore.tables.spare import Column

JOINER = " / "  # between the parts of a name that is joined from several columns
_ROW_NAME_HEADERS = frozenset({"", "x", "unnamed0", "index", "row", "rownames", "1"})
_SAMPLE_CELLS = 400


class CellError(InputError):
    """A fault in one row, which need not spoil the other groups of a table."""

    file: str
    line: int


class Table:
    """Rows are numbered from 0 among the data, and columns from 0; messages give lines and headers."""

    def __init__(self, grid: Grid, layout: Layout, options: TableOptions) -> None:
        self.grid, self.options, self.name = grid, options, grid.name
        self.lines = [row.number for row in layout.rows]
        self._columns = [*zip(*(row.cells for row in layout.rows))]
        self.has_header = layout.headings is not None
        self.headings = [*(layout.headings or [Heading("")] * len(self._columns))]
        self.headers = [heading.name for heading in self.headings]
        self._own_headers = tuple(self.headers)
        self.roles: dict[int, str] = {}  # of the columns read so far
        self.ignored: set[int] = set()
        self.missing_errors: Collection[str] = ()  # the Excel errors that its reader takes as missing
        self.whole = self  # with the rows that --where drops
        self.selecting: dict[int, Mask] = {}  # by --where's column, the rows of `whole` that pass
        self.parts: dict[int, list[int]] = {}  # of each column that was made as a+b or a/b
        self.ratios: dict[str, int] = {}  # the columns that were made as a/b, by what was typed
        self.ticked: set[str] = set()  # each NAME of a --column that was used, but not as a header
        self.left_out: dict[int, str] = {}  # the reason, by line
        self.warnings = list(layout.guesses)
        self.blanks_are_read = False  # whether it has counts or catches, for --blank to act on
        self._topics: set[str] = set()
        self._joined: dict[int, tuple[str, ...]] = {}
        by_doubt = collections.defaultdict(list)
        for line, (_, doubt) in sorted(layout.others.items()):
            if doubt:
                by_doubt[doubt].append(line)
        for doubt, lines in by_doubt.items():
            self.leave_out_lines(lines, doubt)

    def __len__(self) -> int:
        return len(self.lines)

    def cells(self, column: int) -> tuple[str, ...]:
        """A look at a column, which does not count as using it. `values.py` reads one."""
        if column not in self.parts:
            return self._columns[column]
        if column not in self._joined:
            self._joined[column] = tuple(map(JOINER.join, zip(*map(self.cells, self.parts[column]))))
        return self._joined[column]

    @functools.cached_property
    def numeric(self) -> list[int]:
        """The columns in which most of the cells that hold anything stand for numbers."""
        found = []
        for column, cells in enumerate(self._columns):
            filled = [cell for cell in spread_sample(cells) if not is_missing(cell)]
            filled = filled or [cell for cell in set(cells) if not is_missing(cell)]
            if filled and 2 * sum(map(stands_for_number, filled)) >= len(filled):
                found.append(column)
        return found

    @functools.cached_property
    def decimal(self) -> DecimalMark:
        """How its numbers are written."""
        columns = [self._columns[column] for column in self.numeric if column not in self.ignored]
        return decimal_mark(columns, self.grid.delimiter, self.options.decimal)

    def free_columns(self) -> list[int]:
        """The columns that have no role yet, and that --ignore does not name."""
        unread_ratios = set(self.ratios.values()) - set(self.roles)  # catch/effort leaves the catch its role
        parts = (each for column, each in self.parts.items() if column not in unread_ratios)
        taken = {*self.roles, *self.ignored, *itertools.chain(*parts)}
        return [column for column in self.own_columns() if column not in taken]

    def own_columns(self) -> range:
        """The file's columns. Those made as a+b follow them."""
        return range(len(self._own_headers))

    def roles_with_parts(self) -> dict[int, str]:
        """The role of each of the file's columns that was read, alone or as part of a+b."""
        of_parts = {part: role for each, role in self.roles.items() for part in self.parts.get(each, ())}
        of_parts |= {
            self.parts[each][1]: f"divisor of {self.roles[each]}"
            for each in self.ratios.values()
            if each in self.roles
        }
        return of_parts | {column: role for column, role in self.roles.items() if column not in self.parts}

    def tick(self, name: str) -> None:
        """Record that --column NAME=... was used, though it names no one column."""
        self.ticked.add(name)

    def is_row_names(self, column: int) -> bool:
        """Whether this is the index that R or pandas put first."""
        cells = self.cells(column)
        if column < self.grid.index_columns:
            return not self.headers[column]
        if column or not self.has_header or key(self.headers[0]) not in _ROW_NAME_HEADERS:
            return False
        counts = all(map(str.isdigit, cells)) and cells[0] in ("0", "1")
        return len(set(cells)) == len(cells) and (counts or not self.headers[0])

    # Rows that are not used

    def keep_whole(self) -> None:
        """Set a copy aside as `whole`. Reading its columns leaves no mark on this table's account."""
        whole = self.whole = copy.copy(self)
        whole.whole, whole.roles, whole.warnings, whole._topics = whole, {}, [], set()
        whole.left_out = dict(self.left_out)

    def drop_rows(self, kept: Mask) -> None:
        """Keep only these rows. Call this before any column is read."""
        keeps = kept.tolist()
        self.lines = [*itertools.compress(self.lines, keeps)]
        self._columns = [tuple(itertools.compress(cells, keeps)) for cells in self._columns]
        self._joined = {}
        for judged_on_every_row in ("numeric", "decimal"):
            vars(self).pop(judged_on_every_row, None)

    def leave_out(self, rows: Mask, reason: str, warn: bool = True, advice: str = "") -> None:
        """Record that these rows will not be used. Warn, with any advice, unless the user asked for that."""
        self.leave_out_lines([self.lines[row] for row in np.flatnonzero(rows)], reason, warn, advice)

    def leave_out_lines(self, lines: Iterable[int], reason: str, warn: bool = True, advice: str = "") -> None:
        """The same, by line. A line keeps the first reason that it is given."""
        new = [line for line in lines if line not in self.left_out]
        self.left_out |= dict.fromkeys(new, reason)
        if warn and new:
            subject = f"{self.grid.places(new)}: " + (f"{len(new)} rows " if len(new) > 1 else "")
            self.warnings.append(f"{subject}left out, as " + reason + ("; " + advice if advice else ""))

    def in_use(self) -> Mask:
        """Which rows have not been left out."""
        return ~np.isin(self.lines, list(self.left_out)) if self.left_out else np.ones(len(self), bool)

    def rows_left_out(self) -> list[LeftOut]:
        """Every line that was left out, in order."""
        return [LeftOut(*each) for each in sorted(self.left_out.items())]

    # Columns by name

    def find(self, header: str) -> int | None:
        """The column with this header or number. For a+b it is one more, whose cells join its parts'."""
        if header in self.ratios:
            return self.ratios[header]
        column = lookup.find_column(self.name, self._own_headers, header)
        if column is not None or not (parts := lookup.find_parts(self.name, self._own_headers, header)):
            return column
        if parts not in self.parts.values():
            self._add_column(header, parts)
        return next(column for column, each in self.parts.items() if each == parts)

    def allow_ratio(self, header: str) -> None:
        """Let `find` take this a/b for one more column, unless the table has such a header."""
        if self.find(header) is None and (parts := lookup.find_ratio(self.name, self._own_headers, header)):
            self.ratios[header] = len(self.headers)
            self._add_column(header, parts)

    def _add_column(self, header: str, parts: list[int]) -> None:
        self.parts[len(self.headers)] = parts
        self.headers.append(header.strip())
        self.headings.append(Heading(header.strip()))

    def require(self, header: str) -> int:
        """The column that an option names."""
        column = self.find(header)
        if column is None:
            header = lookup.unknown_part(self.name, self._own_headers, header)
            raise InputError(
                f"{self.name}: no column is headed {quoted(header)}; " + self.described([header])
            )
        return column

    # Wording

    def warn_once(self, topic: str, warning: str) -> None:
        """Add a warning, unless the table already has one on this topic."""
        if topic not in self._topics:
            self._topics.add(topic)
            self.warnings.append(warning)

    def title(self, column: int) -> str:
        """A column as messages give it after the word "column"."""
        return quoted(self.headers[column]) if self.headers[column] else str(column + 1)

    def word(self, *columns: int) -> str:
        """Columns as an option takes them, with commas between."""
        return ",".join(
            ("/" if column in self.ratios.values() else "+").join(
                lookup.word_for(self._own_headers, part) for part in self.parts.get(column, [column])
            )
            for column in columns
        )

    def named(self, column: int) -> Column:
        """A column as a warning names it."""
        return Column(self.title(column), self.word(column), column)

    def row_place(self, row: int) -> str:
        """The file and line of a row."""
        return self.grid.place(self.lines[row])

    def place(self, row: int, column: int) -> str:
        """The file, line and column of a cell."""
        return f"{self.row_place(row)}, column {self.title(column)}"

    def refuse(self, wrong: Mask, column: int, cause: str) -> None:
        """Raise an error about the first of the wrong rows that is in use, if there is one."""
        if wrong.any() and (rows := np.flatnonzero(wrong & self.in_use())).size:
            row = int(rows[0])
            raise self.cell_error(row, column, f"{quoted(self.cells(column)[row])} " + cause)

    def cell_error(self, row: int, column: int, cause: str) -> CellError:
        """The error about one cell."""
        error = CellError(f"{self.place(row, column)}: " + cause)
        error.file, error.line = self.name, self.lines[row]
        return error

    def described(self, wanted: Collection[str] = ()) -> str:
        """The headers, for an error."""
        if not self.has_header:
            return "the table has no header"
        headers = lookup.described(self._own_headers, wanted)
        if self.guessed_encoding and any(map(is_garbled, self._own_headers)):
            advice = "if they look garbled, name the code page, as in " + option("--encoding", "cp1251")
            return f"{headers} (" + advice + ")"
        return headers

    @property
    def guessed_encoding(self) -> str | None:
        """The file's code page, if it is not UTF-8 and the user named none."""
        encoding = self.grid.text.encoding if self.grid.text and not self.options.encoding else "utf-8"
        return None if encoding == "utf-8" else encoding


def spread_sample(cells: Sequence[str]) -> Sequence[str]:
    """A few hundred cells from all along a column."""
    return cells[:: 1 + len(cells) // _SAMPLE_CELLS]
