"""Checks the arrays given to the Python functions, and lines up labelled columns by name."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import Floats, as_floats, as_labels, checked, same_length, whole_number
from fishcore.errors import InputError, listed, quoted
from hisea._models.measurements import Measurements
from hisea._models.stocks import LEAST_STOCKS, MAX_STOCKS, sort_stocks

Log = str | Sequence[int | str] | None


class Columns(NamedTuple):
    """An argument with a row a fish."""

    argument: str  # its name, for errors
    values: Floats
    labels: tuple[str, ...] | None  # of its columns, if it came as a data frame

    @property
    def names(self) -> tuple[str, ...] | None:
        """The labels, unless they are only the numbers that pandas gives to unnamed columns."""
        return None if self.labels == tuple(map(str, range(self.width))) else self.labels

    @property
    def width(self) -> int:
        return int(self.values.shape[1])

    def lined_up_with(self, wanted: Sequence[str] | None, whose: str) -> Floats:
        """The values, with the columns in the order of the wanted names. Unnamed ones stay as they are."""
        labels = self.labels
        if labels is None or wanted is None or labels == tuple(wanted):
            return self.values
        if len(set(labels)) == len(labels) and sorted(labels) == sorted(wanted):
            return np.ascontiguousarray(self.values[:, [labels.index(name) for name in wanted]])
        if self.names is None:
            return self.values
        ours, theirs = (listed([*map(quoted, each)]) for each in (labels, wanted))
        raise InputError(
            f"the columns of {self.argument} ({ours}) do not match {whose} ({theirs}). "
            "Give them the same names, or pass plain arrays to pair them by position"
        )

    def lined_up_with_columns_of(self, other: "Columns") -> Floats:
        """The same, for the columns of another argument."""
        is_reordered = self.labels and other.labels and sorted(self.labels) == sorted(other.labels)
        values = self.lined_up_with(other.labels if is_reordered else other.names, f"{other.argument}'s")
        if self.width != other.width:
            raise InputError(
                f"{other.argument} has {other.width} variables and {self.argument} has {self.width}"
            )
        return values


def _column_labels(table: object) -> tuple[str, ...] | None:
    labels = getattr(table, "columns", None)
    return None if labels is None else tuple(map(str, labels))


def measured(values: ArrayLike, argument: str) -> Columns:
    """Fish x variables. A plain list is one variable."""
    table = as_floats(values, argument)
    table = checked(table, argument, dimensions=1 if table.ndim == 1 else 2, allow_negative=True)
    if not table.size:
        raise InputError(f"{argument} is empty")
    return Columns(argument, table.reshape(len(table), -1), _column_labels(values))


def log_likelihoods(values: ArrayLike, argument: str, are_logs: bool) -> Columns:
    """Fish x stocks, with -inf where a stock cannot produce a fish."""
    cells = as_floats(values, argument)
    impossible = cells == (-np.inf if are_logs else 0)
    # A 1 stands in for those cells, so that they pass the check and have a logarithm.
    table = checked(np.where(impossible, 1.0, cells), argument, dimensions=2, allow_negative=are_logs)
    fish, stocks = table.shape
    if not fish or not LEAST_STOCKS <= stocks <= MAX_STOCKS:
        allowed = f"{LEAST_STOCKS} to {MAX_STOCKS}"
        raise InputError(f"{argument} needs a row a fish, and a column for each of {allowed} stocks")
    from_no_stock = impossible.all(axis=1)
    if from_no_stock.any():
        raise InputError(f"{argument}[{from_no_stock.argmax()}] has no likelihood above 0")
    logs = np.where(impossible, -np.inf, table if are_logs else np.log(table))
    return Columns(argument, logs, _column_labels(values))


def row_labels(values: ArrayLike, argument: str, table: Floats) -> list[str]:
    """A label for each row of the table, as text."""
    labels = as_labels(values, argument)
    same_length(**{"the table": list(table), argument: labels})
    return labels


def column_names(given: Sequence[str], argument: str, columns: int) -> tuple[str, ...]:
    """A different name for each column, as text."""
    names = tuple(map(str, given)) if isinstance(given, Iterable) else ()
    if len(names) != columns or len(set(names)) < len(names):
        raise InputError(f"{argument} must be {columns} different names, one a column")
    return names


def shares_by_name(
    composition: Mapping[str, float] | ArrayLike, stocks: Sequence[str]
) -> Mapping[str, float] | ArrayLike:
    """A pandas Series that is labelled by stock, as a mapping. Other shares stay as they are."""
    if isinstance(composition, Mapping) or not hasattr(composition, "items"):
        return composition
    labels = [label for label, _ in composition.items()]
    if not any(isinstance(label, str) for label in labels) and {*map(str, labels)} != set(stocks):
        return composition
    if len(set(labels)) < len(labels):
        raise InputError("the composition names a stock twice")
    return {str(label): share for label, share in composition.items()}


def _variable_names(known: Columns, given: Sequence[str] | None) -> tuple[str, ...]:
    own = known.names if known.names and len(set(known.names)) == known.width else None
    if given is None:
        return own or tuple(f"column {index}" for index in range(known.width))
    names = column_names(given, "variables", known.width)
    # A name that is one of the frame's own labels must not move to another column.
    if own and any(name in own and name != label for name, label in zip(names, own)):
        known.lined_up_with(names, "variables")
        return own
    return names


def _logged(log: Log, variables: Sequence[str]) -> tuple[int, ...]:
    if log is None:
        return ()
    if isinstance(log, str) and log == "all":
        return tuple(range(len(variables)))
    if isinstance(log, str):  # as our advice gives them
        log = [log] if log in variables else log.split(",")
    if not isinstance(log, Iterable):
        raise InputError("log must be 'all' or a list of columns, named or numbered from 0")
    columns = set()
    for each in log:
        if isinstance(each, str) and each not in variables:
            raise InputError(
                f"log names {quoted(each)}; give 'all', or some of {listed([*map(quoted, variables)])}"
            )
        number = variables.index(each) if isinstance(each, str) else each
        columns.add(whole_number(number, "a column in log", most=len(variables) - 1))
    return tuple(sorted(columns))


def measurements(
    baseline: ArrayLike,
    stock: ArrayLike,
    mixture: Columns | None,
    log: Log,
    variables: Sequence[str] | None = None,
) -> Measurements:
    """The baseline and any mixture, on the same variables."""
    known = measured(baseline, "baseline")
    mixed = known.values[:0] if mixture is None else mixture.lined_up_with_columns_of(known)
    stocks = sort_stocks(row_labels(stock, "stock", known.values))
    names = _variable_names(known, variables)
    logged = _logged(log, names)
    for argument, table in (("baseline", known.values), ("mixture", mixed)):
        for row, place in np.argwhere(table[:, logged] <= 0).tolist():
            column = repr(names[logged[place]]) if known.names else logged[place]
            raise InputError(f"{argument}[{row}, {column}] is not above 0, so it has no logarithm")
    return Measurements(stocks, known.values, mixed, names, logged)
