"""Values below a detection limit, and the values that a logarithm cannot take."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Mask
from fishcore.errors import InputError, counted, listed, quoted
from fishcore.tables import numbers
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import read_numbers
from hisea._tables.fish import Fish

# Stands for a value that is below a limit which the table does not give. It is no NaN, so its fish stays.
_UNSTATED = -np.inf
_NOT_DETECTED = re.compile(r"n\.? ?d\.?|not detected", re.IGNORECASE)
_REMEDY = "--below-limit half reads it as half the column's least value above 0"


class Sample(NamedTuple):
    """Some fish, with the table that they came from and its columns for the variables."""

    fish: Fish
    table: Table
    columns: Sequence[int]

    def cell(self, wrong: Mask, variable: int) -> str:
        """The place and the text of the first of the wrong fish's cells."""
        row, column = self.table.lines.index(self.fish.lines[int(wrong.argmax())]), self.columns[variable]
        return f"{self.table.place(row, column)}: {quoted(self.table.cells(column)[row])}"


def _half_the_limit(table: Table, cell: str) -> float | None:
    """None for a cell that is not below a limit."""
    if not (numbers.is_below_limit(cell) or _NOT_DETECTED.fullmatch(cell)):
        return None
    stated = cell.lstrip("<≤= ")
    limit = numbers.parse(stated, table.decimal.mark or ("comma" if "," in stated else "point"))
    return limit / 2 if limit is not None and 0 < limit <= numbers.LARGEST else _UNSTATED


def read_variable(table: Table, column: int, role: str) -> tuple[Floats, Mask]:
    """A column's values, and which of them are below a limit. `settle_limits` finishes those."""
    values = read_numbers(
        table,
        column,
        role,
        allow_negative=True,
        other_form=lambda cell: None if _half_the_limit(table, cell) is None else np.nan,
    )
    is_below = np.zeros(len(values), bool)
    cells = table.cells(column)
    for row in np.flatnonzero(np.isnan(values)).tolist():
        if (half := _half_the_limit(table, cells[row])) is not None:
            values[row], is_below[row] = half, True
    return values, is_below


def _settle_variable(samples: Sequence[Sample], variable: int, is_logged: bool, use_half: bool) -> None:
    stated = np.concatenate(
        [each.fish.values[:, variable] * (1 + each.fish.below_limit[:, variable]) for each in samples]
    )
    for sample in samples:
        values, is_below = sample.fish.values[:, variable], sample.fish.below_limit[:, variable]
        unstated, zero = values == _UNSTATED, (values == 0) & is_logged
        if is_logged and (negative := (values < 0) & ~unstated).any():
            remedy = "name only the concentrations in --log, and no delta values"
            raise InputError(
                f"{sample.cell(negative, variable)} is negative, so it has no logarithm; {remedy}"
            )
        if unstated.any() and not use_half:
            cause = "is below a detection limit that is not given"
            raise InputError(
                f"{sample.cell(unstated, variable)} {cause}; {_REMEDY}. If it means no value, use --missing"
            )
        if zero.any() and not use_half:
            raise InputError(f"{sample.cell(zero, variable)} has no logarithm; {_REMEDY}")
        if (unstated | zero).any():
            if not (stated > 0).any():
                raise InputError(
                    f"{sample.cell(unstated | zero, variable)} is in a column with nothing above 0"
                )
            values[unstated | zero], is_below[zero] = stated[stated > 0].min() / 2, True


def _count(sample: Sample, is_baseline: bool) -> str:
    """Such as "'Mn' 12 (North 11, South 1)"."""
    fish, parts = sample.fish, []
    for column, is_below in zip(sample.columns, fish.below_limit.T):
        if is_below.any():
            stocks = [stock for stock, below in zip(fish.labels or [], is_below) if below and is_baseline]
            by_stock = listed(
                [f"{stocks.count(stock)} of {quoted(stock)}" for stock in dict.fromkeys(stocks)], 4
            )
            parts.append(
                f"{is_below.sum()} in column {sample.table.title(column)}"
                + (f" ({by_stock})" if stocks else "")
            )
    return listed(parts, 8)


def settle_limits(samples: Sequence[Sample], logged: Sequence[int], use_half: bool) -> None:
    """Fill in each unstated limit, in place, and count them all in a warning. The baseline comes first.

    Low values belong to particular stocks, so neither the fish nor the column may be dropped.
    """
    for variable in range(len(samples[0].columns)):
        _settle_variable(samples, variable, variable in logged, use_half)
    for sample in samples:
        if count := int(sample.fish.below_limit.sum()):
            read_as = f"{counted(count, 'value')} below the detection limit, read as half of it"
            sample.table.warnings.append(
                f"{sample.table.name}: {read_as}: {_count(sample, sample is samples[0])}"
            )
