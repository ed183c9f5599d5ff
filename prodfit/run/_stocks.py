"""What `fit`, `dynamic` and `assess` share: the options for reading stocks, and the loop over them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Generic, NamedTuple, TypeVar

from fishcore.advice import message_of, option, remedy
from fishcore.errors import InputError, quoted
from fishcore.requests import declare
from fishcore.requests.kinds import Texts
from fishcore.requests.request import TableRequest
from fishcore.tables.account import Account
from fishcore.tables.cells.source import TableSource
from prodfit._models.dynamic.stock import Stock
from prodfit._models.resemblance import copied_indices, copy_warning
from prodfit._models.shape import Shape
from prodfit._reports.names import shape_name
from prodfit._tables.history import History, HistoryRequest, Reading
from prodfit._tables.reader import open_sources, read_history
from prodfit._tables.stocks import effortless_years, stock_of, timings_asked

Fitted = TypeVar("Fitted")


@dataclass(frozen=True)
class HistoryOptions(TableRequest):
    """The files of a catch history, and how to find its stocks in them."""

    file: TableSource = declare.source("Each year's catch, with the effort or the indices of abundance.")
    index_file: TableSource | None = declare.source("The indices, if they are kept apart.", optional=True)
    _: KW_ONLY
    by: str | None = declare.text("COLUMN", "Fit each stock of a long table.")
    data_set: int | None = declare.whole(1, None, "Which data set of a .PAR file.  [default: 1]")
    legacy_input: bool = declare.legacy_input()


@dataclass(frozen=True, kw_only=True)
class StockRequest(HistoryOptions):
    """The same, for a model through time."""

    index: Sequence[str] = declare.texts(
        "A,B",
        "The indices' headers, or their fleets in a long table.  [default: all that are plainly indices]",
    )
    timing: Sequence[str | float] | Mapping[str, float] | float = declare.texts(
        "NAME=FRACTION", "When an index is taken: 0.5 is mid-year.  [default: as the table says, or 0]"
    )


class Subject(NamedTuple):
    """One stock of a run."""

    group: str | None  # its value in the --by column
    number: int  # its place among the stocks, which sets its random numbers apart
    stock: Stock


@dataclass(frozen=True)
class Stocks(Generic[Fitted]):
    """What became of a run's stocks."""

    name: str  # of the first file, as messages give it
    fitted: list[Fitted]  # never empty
    warnings: list[str]
    accounts: list[Account]


def subject(group: str | None, m: Shape) -> str:
    """How a warning names its fit."""
    return shape_name(m) if group is None else f"{quoted(group)}, {shape_name(m)}"


def each_history(reading: Reading, fit: Callable[[History, int], tuple[Fitted, list[str]]]) -> Stocks[Fitted]:
    """Fit each stock. One that is at fault is named and left out, unless no other is left."""
    fitted, warnings, refusals = [], [], dict(reading.refusals)
    for number, history in enumerate(reading.histories):
        try:
            result, doubts = fit(history, number)
        except InputError as error:
            is_placed = message_of(error).startswith(tuple(account.file for account in reading.accounts))
            refusals[history.group] = ("" if is_placed else f"{reading.name}: ") + message_of(error)
            continue
        fitted.append(result)
        warnings += doubts
    left_out = [
        cause if group is None else f"{quoted(group)} is not fitted: " + cause
        for group, cause in refusals.items()
    ]
    if not fitted:
        raise InputError(left_out[0])
    return Stocks(reading.name, fitted, left_out + warnings, reading.accounts)


def _copies(stock: Stock, group: str | None, request: StockRequest) -> list[str]:
    copies = copied_indices(stock.names, stock.indices)
    if not copies:
        return []
    where = "" if group is None else f"{quoted(group)}: "
    others = [name for name in stock.names if name not in copies]
    advice = remedy("--index", ",".join(others)) + " counts it once"
    if request.index or group is not None or any(each.startswith("cpue=") for each in request.table.columns):
        advice = "name only one of them in " + option("--index")
    return [f"{where}{copy_warning(copy, original)}; " + advice for copy, original in copies.items()]


def each_stock(
    request: StockRequest, fit: Callable[[Subject], tuple[Fitted, list[str]]], with_cvs: bool = False
) -> Stocks[Fitted]:
    """Read the request's stocks, and `fit` each: that gives its result and its warnings."""
    wanted = HistoryRequest(
        data_set=request.data_set,
        by=request.by,
        through_time=True,
        with_cvs=with_cvs,
        indices=request.index,
        timing=Texts().read(request.timing),
        legacy_input=request.legacy_input,
    )
    sources = open_sources(request.file, request.index_file, request.table)
    reading = read_history(sources, wanted, request.table)
    timings = timings_asked(reading, wanted)

    def fit_history(history: History, number: int) -> tuple[Fitted, list[str]]:
        stock = stock_of(history, reading.catch_unit, timings)
        result, doubts = fit(Subject(history.group, number, stock))
        if history.catch is not None and history.effort is not None:
            doubts = effortless_years(history.catch, history.effort.values, history.places) + doubts
        return result, _copies(stock, history.group, request) + doubts

    return each_history(reading, fit_history)
