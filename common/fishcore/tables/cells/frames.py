"""Takes the cells of a DataFrame, a dict of columns or a structured array. pandas is never imported."""

import re
from collections.abc import Callable, Iterable, Mapping, Set
from typing import Any, NamedTuple, Protocol

import numpy as np

from fishcore.errors import InputError, counted, quoted
from fishcore.files.text import MAX_LINES
from fishcore.tables.cells.grid import MAX_COLUMNS, Grid, LimitError, Line, cell_text, float_text

_PANDAS_PLACEHOLDER = re.compile(r"Unnamed: [0-9]+_level_[0-9]+")
_QUICK_WRITERS: dict[type, Callable[[Any], str]] = {float: float_text, int: str, str: str.strip}


class NamedColumns(Protocol):
    """A table in memory, which gives a column for its name."""

    def __getitem__(self, name: Any, /) -> Any: ...


class _Column(NamedTuple):
    header: str
    cells: list[str]


def _items(frame: Any, name: str) -> list[tuple[Any, Any]]:
    """Each column with its name."""
    if fields := getattr(getattr(frame, "dtype", None), "names", None):
        return [(field, frame[field]) for field in fields]
    if hasattr(frame, "items") and not hasattr(frame, "dtype") or _is_pandas_frame(frame):
        return list(frame.items())
    for attribute in ("column_names", "columns"):  # Arrow's and polars' tables
        if hasattr(frame, attribute):
            return [(header, frame[header]) for header in getattr(frame, attribute)]
    wanted = "a file's path, a DataFrame or a dict of columns"
    raise InputError(f"{name}: this {type(frame).__name__} has no named columns; give {wanted}")


def _is_pandas_frame(frame: object) -> bool:
    """A DataFrame answers to the name of any of its columns, even `dtype`."""
    return hasattr(type(frame), "iterrows")


def _header(label: object) -> str:
    """The levels of a header are joined, as two rows of a file's header are."""
    parts = label if isinstance(label, tuple) else (label,)
    texts = (
        repr(float(part)).removesuffix(".0") if isinstance(part, float) else _text(part) for part in parts
    )
    return " ".join(" ".join(text for text in texts if not _PANDAS_PLACEHOLDER.fullmatch(text)).split())


def _text(value: object) -> str:
    if type(value).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return ""
    if isinstance(value, np.datetime64 | np.timedelta64):
        return "" if np.isnat(value) else str(value).replace("T", " ")
    if isinstance(value, np.generic):
        value = value.item()
    return cell_text(value.decode("utf-8", "replace") if isinstance(value, bytes) else value)


def _cells(values: Any, where: str) -> list[str]:
    if isinstance(values, Mapping):  # as from DataFrame.to_dict()
        values = values.values()
    elif isinstance(values, str | bytes | Set) or not isinstance(values, Iterable):
        raise InputError(f"{where} must be a list or an array, with a value for each row")
    if getattr(values, "ndim", 1) != 1:
        raise InputError(f"{where} has {counted(values.ndim, 'dimension')}, and must have one")
    if hasattr(values, "to_pylist"):
        values = values.to_pylist()
    elif hasattr(values, "tolist") and not (isinstance(values, np.ndarray) and values.dtype.kind in "mM"):
        values = values.tolist()
    values = list(values)
    kinds = set(map(type, values))
    write = _QUICK_WRITERS.get(kinds.pop(), _text) if len(kinds) == 1 else _text
    return [*map(write, values)]


def _row_labels(values: Any) -> Any:
    """The index of a Series, or the keys of a dict. A list has none."""
    if isinstance(values, Mapping):
        return list(values)
    return values.index if hasattr(type(values), "reindex") else None


def _shared_index(items: list[tuple[Any, Any]], name: str) -> Any:
    """Columns are paired by position, so those that label their rows must label them alike."""
    labelled = [(label, index) for label, values in items if (index := _row_labels(values)) is not None]
    for label, index in labelled[1:]:
        if index is not labelled[0][1] and [*map(str, index)] != [*map(str, labelled[0][1])]:
            both = f"columns {quoted(_header(labelled[0][0]))} and {quoted(_header(label))}"
            raise InputError(f"{name}: {both} have different indexes; join them in a DataFrame first")
    return labelled[0][1] if labelled else None


def _index_columns(index: Any, name: str) -> list[_Column]:
    """A column for each level. An index that only counts the rows from 0 says nothing."""
    if index is None:
        return []
    if isinstance(index, list):
        levels = [_Column("", _cells(index, name))]
    else:
        levels = [
            _Column(_header(label), _cells(index.get_level_values(level), f"{name}: the index"))
            for level, label in enumerate(index.names)
        ]
    counting = _Column("", [*map(str, range(len(index)))])
    return [] if levels == [counting] else levels


def _refuse_wrong_size(columns: list[_Column], name: str) -> None:
    if not columns:
        raise InputError(f"{name}: it has no columns")
    first = columns[0]
    for column in columns:
        if len(column.cells) != len(first.cells):
            one, other = (
                f"column {quoted(each.header)} has {counted(len(each.cells), 'value')}"
                for each in (first, column)
            )
            raise InputError(f"{name}: {one}, but {other}")
    if len(columns) > MAX_COLUMNS or len(first.cells) > MAX_LINES:
        raise LimitError(f"{name}: more than the limit of {MAX_COLUMNS:,} columns or {MAX_LINES:,} rows")


def frame_grid(frame: NamedColumns, name: str) -> Grid:
    """The header as line 0, and then the rows from 1. A frame's index comes first, as in its CSV."""
    items = _items(frame, name)
    columns = [
        _Column(_header(label), _cells(values, f"{name}: column {quoted(_header(label))}"))
        for label, values in items
    ]
    _refuse_wrong_size(columns, name)
    if all(isinstance(label, int) and label == place for place, (label, _) in enumerate(items)):
        columns = [column._replace(header="") for column in columns]  # pandas numbers them for want of names
    index = frame.index if _is_pandas_frame(frame) else _shared_index(items, name)  # type: ignore[attr-defined]
    levels = _index_columns(index, name)
    kept = [level for level in levels if level not in columns]
    rows = enumerate(zip(*(column.cells for column in kept + columns)), 1)
    lines = [Line(number, cells) for number, cells in rows if any(cells[len(kept) :])]
    if not lines:
        raise InputError(f"{name}: it has no rows of data")
    labels: Any = () if index is None else range(len(index))
    if levels:
        labels = [*map(", ".join, zip(*(level.cells for level in levels)))]
    header = Line(0, [column.header for column in kept + columns])
    return Grid(name, [header, *lines], is_frame=True, row_labels=labels, index_columns=len(kept))
