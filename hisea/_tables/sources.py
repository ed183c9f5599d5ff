"""Opens a file of fish, which may be an ordinary table or one of HISEA's own data files."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from fishcore.advice import option
from fishcore.errors import InputError
from fishcore.files.text import Text
from fishcore.tables.cells.grid import Grid, LimitError
from fishcore.tables.cells.source import Source
from fishcore.tables.columns.opening import open_table
from fishcore.tables.columns.roles import Role, vocabulary
from fishcore.tables.columns.table import Table
from fishcore.tables.options import TableOptions
from hisea._tables import legacy_files
from hisea._tables.fish import FishRequest
from hisea._tables.legacy_files import Converted
from hisea._tables.roles import STOCK
from hisea._tables.stocks import find_stock_column

_Read = TypeVar("_Read")
_IS_KNOWN = vocabulary({"stock": STOCK, "id": Role("the fish's names", ["id", "fishid"])})
# A fish with one of these has no value, and is left out with a warning. Excel's other errors are refused.
_NO_VALUE = ("#n/a", "#value!", "#div/0!", "#num!", "#ref!")


class Opened(NamedTuple):
    """A file of fish as a table."""

    table: Table
    legacy_width: int | None = None  # its number of variables, if it is a legacy file
    stock_column: int = -1  # of a baseline
    control: str | None = None

    @property
    def is_legacy(self) -> bool:
        """Whether its headers are ours."""
        return self.legacy_width is not None

    @property
    def is_named(self) -> bool:
        """Whether its headers are the user's."""
        return self.table.has_header and not self.is_legacy


def _either(first: Callable[[], _Read], second: Callable[[], _Read]) -> _Read:
    """The first reading that works; if neither does, the first one's error."""
    try:
        return first()
    except LimitError:
        raise
    except InputError as error:
        try:
            return second()
        except InputError:
            raise error from None


def _open(source: Source, options: TableOptions) -> Table:
    table = open_table(source, _IS_KNOWN, options)
    table.missing_errors = _NO_VALUE
    return table


def _open_converted(converted: Converted, options: TableOptions) -> Table:
    table = open_table(converted.grid, _IS_KNOWN, options._replace(decimal="point"), is_laid_out=True)
    table.warnings += converted.warnings
    table.leave_out_lines(converted.incomplete, "a value is missing")
    return table


def open_baseline(source: Source, request: FishRequest, options: TableOptions) -> Opened:
    """The baseline, with its column of stocks."""

    def as_table() -> Opened:
        table = _open(source, options)
        if request.control:
            cause = " describes HISEA's own data files, and this is read as a table"
            raise InputError(f"{table.name}: " + option("--control") + cause)
        spoken_for = [*filter(None, [request.report_by, request.match, request.average])]
        return Opened(table, stock_column=find_stock_column(table, request.stock, spoken_for))

    if isinstance(source, Grid) or request.stock is not None:
        return as_table()
    if request.control or legacy_files.has_legacy_name(source.name):
        return _either(lambda: _open_standards(source, request.control, options), as_table)
    return _either(as_table, lambda: _open_standards(source, None, options))


def _open_standards(text: Text, control: str | None, options: TableOptions) -> Opened:
    def described_by(heading: legacy_files.Heading) -> Opened:
        converted = legacy_files.convert(text, heading.variables, True, heading.stocks)
        return Opened(_open_converted(converted, options), converted.width, converted.width, heading.path)

    def alone() -> Opened:
        converted = legacy_files.convert(text, legacy_files.usual_width(text), True)
        return Opened(_open_converted(converted, options), converted.width, converted.width)

    if control:
        return described_by(legacy_files.read_heading(control))
    beside = legacy_files.heading_beside(text.name)
    return alone() if beside is None else _either(lambda: described_by(beside), alone)


def open_mixture(source: Source, baseline: Opened, request: FishRequest, options: TableOptions) -> Opened:
    """The mixture. Beside a legacy baseline it is a legacy file too, unless its name says otherwise."""
    if isinstance(source, Grid) or request.by or request.match:
        return Opened(_open(source, options))
    is_csv = source.name.casefold().endswith((".csv", ".tsv"))
    if not (legacy_files.has_legacy_name(source.name) or (baseline.is_legacy and not is_csv)):
        return Opened(_open(source, options))
    converted = legacy_files.convert(source, baseline.legacy_width or legacy_files.usual_width(source), False)
    return Opened(_open_converted(converted, options), converted.width)
