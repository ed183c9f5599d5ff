"""The JSON and the CSV of `prodfit dynamic`."""

from collections.abc import Sequence
from typing import NamedTuple

from fishcore.reports.exports import Cell
from prodfit._models.dynamic.result import StockFit, public_fit
from prodfit._reports.through_time.rows import grouped, table_of, year_records


class StockFits(NamedTuple):
    """One stock, with a fit for each shape."""

    group: str | None  # its value in the --by column
    fits: Sequence[StockFit]


def _entry(group: str | None, fit: StockFit) -> dict[str, object]:
    named = public_fit(fit)
    results = {"values": named.values, "has_optimum": named.has_optimum, "projections": named.projections}
    return {**grouped(group), "options": named.options, **results}


def document(stocks: Sequence[StockFits]) -> dict[str, object]:
    """Each fit, named as in the Python interface."""
    return {"fits": [_entry(group, fit) for group, fits in stocks for fit in fits]}


def year_rows(stocks: Sequence[StockFits]) -> list[Sequence[Cell]]:
    """A header, then a row for each fit and year."""
    return table_of(
        [
            grouped(group) | {"m": fit.model.m} | record
            for group, fits in stocks
            for fit in fits
            for record in year_records(fit)
        ]
    )
