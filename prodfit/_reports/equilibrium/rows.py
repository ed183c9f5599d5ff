"""The CSV of `prodfit fit`."""

from collections.abc import Sequence

from fishcore.reports.exports import Cell
from prodfit._models.equilibrium.fitting import EquilibriumFit
from prodfit._reports.equilibrium.stock_fits import StockFits


def _columns(fits: Sequence[EquilibriumFit], names_shapes: bool) -> dict[str, list[Cell]]:
    series = fits[0].series
    columns = {
        "year": series.year,
        "catch": series.catch,
        "effort": series.effort,
        "cpue": series.cpue,
        "average_effort": fits[0].average_effort,
    }
    for fit in fits:
        suffix = f"_m_{fit.choices.m}" if names_shapes else ""
        columns[f"fitted_cpue{suffix}"] = fit.fitted
        columns[f"residual{suffix}"] = fit.residuals
        columns[f"q{suffix}"] = fit.catchability.yearly
    return {name: column.tolist() for name, column in columns.items()}


def year_rows(stocks: Sequence[StockFits]) -> list[Sequence[Cell]]:
    """A header, then a row a stock and year. With several fits, each one's columns end with its m."""
    names_shapes = any(len(stock.fits) > 1 for stock in stocks)
    tables = [_columns(stock.fits, names_shapes) for stock in stocks]
    header = [*max(tables, key=len)]
    has_groups = stocks[0].group is not None
    rows: list[Sequence[Cell]] = [header + ["group"] * has_groups]
    for stock, columns in zip(stocks, tables):
        absent: list[Cell] = [None] * len(columns["year"])
        rows += [
            [*row, *[stock.group] * has_groups]
            for row in zip(*(columns.get(name, absent) for name in header))
        ]
    return rows
