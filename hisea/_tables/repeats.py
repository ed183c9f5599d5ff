"""Finds fish that have several rows in a baseline, such as one for each laser spot."""

import re

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import counted, quoted
from fishcore.tables.columns.table import Table
from fishcore.tables.names import key
from fishcore.tables.numbers import is_missing
from hisea._tables.fish import Fish

_FISH_NAMES = re.compile(
    r"(fish|specimen|individual|ind|otolith|oto|tag|sample)(id|no|nr|num|number|code|name)?|id"
)
_LEAST_REPEATED_SHARE = 0.05  # of the rows; fewer cannot flatter the success by much
# Numbering that starts again each year repeats too, but then a name's rows are no more alike than others.
_LEAST_LIKENESS = 2.0


def _likeness(fish: Fish, names: list[tuple[str, str]]) -> float:
    """The variance between names over that within them, for the median variable."""

    def squares_within(labels: list[str] | list[tuple[str, str]]) -> Floats:
        numbered = {label: number for number, label in enumerate(dict.fromkeys(labels))}
        group = np.array([numbered[label] for label in labels])
        means = np.array([np.bincount(group, each) / np.bincount(group) for each in fish.values.T]).T
        return np.asarray(((fish.values - means[group]) ** 2).sum(axis=0))

    stocks = fish.labels or []
    within = squares_within(names)
    between_df, within_df = len(set(names)) - len(set(stocks)), len(names) - len(set(names))
    with np.errstate(all="ignore"):
        ratios = (squares_within(stocks) - within) / between_df / (within / within_df)
    return float(np.sort(np.nan_to_num(ratios))[len(ratios) // 2]) if between_df else 0.0


def doubt_repeated_fish(table: Table, fish: Fish) -> None:
    """Leave-one-out keeps a fish's other rows in the rule, and so flatters it."""
    row_of = {line: row for row, line in enumerate(table.lines)}
    for column in table.free_columns():
        if not _FISH_NAMES.fullmatch(key(table.headers[column])):
            continue
        cells = [table.cells(column)[row_of[line]] for line in fish.lines]
        names = [
            (stock, f"line {line}" if is_missing(cell) else cell)
            for stock, cell, line in zip(fish.labels or [], cells, fish.lines)
        ]
        repeats = len(names) - len(set(names))
        if repeats >= _LEAST_REPEATED_SHARE * len(names) and _likeness(fish, names) > _LEAST_LIKENESS:
            first = {name: row for row, name in reversed(list(enumerate(names)))}
            row = next(row for row, name in enumerate(names) if first[name] < row)
            fault = f"{quoted(cells[row])} is a repeated identifier, as on {counted(repeats, 'row')} in all"
            effect = "leave-one-out keeps a fish's other rows, which flatters the success and the intervals"
            remedy = "give each fish one row, with its mean"
            table.warnings.append(
                f"{table.place(row_of[fish.lines[row]], column)}: {fault}; {effect}; {remedy}"
            )
            return
