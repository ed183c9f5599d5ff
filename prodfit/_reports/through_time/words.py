"""Wording, tables and citations for a stock's status."""

import math
from collections.abc import Sequence

from fishcore.reports.formatting import fixed, interval, percent
from fishcore.reports.page import Table
from prodfit._models.dynamic.stock import Stock
from prodfit._models.status import Projection

PELLA_TOMLINSON = (
    "Pella, J. J. and Tomlinson, P. K. 1969. A generalized stock production model. Inter-American "
    "Tropical Tuna Commission Bulletin 13: 419-496."
)
MOHN = (
    "Mohn, R. 1999. The retrospective problem in sequential population analysis: an investigation using "
    "cod fishery and simulated data. ICES Journal of Marine Science 56: 473-488."
)
STOCKS_CAPTION = "Each stock's biomass relative to Bmsy, and its status in its last year."
DETAILS = "The JSON and the CSV have each stock's details."


def unit_of(stock: Stock) -> str:
    """The catches' unit with a blank before it, or nothing."""
    return f" {stock.catch_unit}".rstrip()


def titled(quantity: str, stock: Stock) -> str:
    """A heading for something that is in the catches' unit: "MSY (t)"."""
    return f"{quantity} ({stock.catch_unit})" if stock.catch_unit else quantity


def chance(share: float) -> str:
    """A percentage that never claims certainty."""
    if math.isnan(share) or 0.01 <= share <= 0.99:
        return percent(share)
    return "<1%" if share < 0.01 else ">99%"


def data_sentence(stock: Stock) -> str:
    """For a methods paragraph: what was fitted."""
    count, names = len(stock.names), ", ".join(stock.names)
    indices = f"one index of abundance ({names})" if count == 1 else f"{count} indices of abundance ({names})"
    late = ", one or more of which reach a year further" if stock.index_years > len(stock.year) else ""
    return f"The data were the catches of {stock.year[0]:.0f} to {stock.last_year} and {indices}{late}."


def without_empty_columns(
    headers: Sequence[str], rows: Sequence[Sequence[str]]
) -> tuple[list[str], list[list[str]]]:
    """The headers and rows of the columns that hold more than dashes."""
    kept = [column for column in range(len(headers)) if any(row[column] != "-" for row in rows)]
    return [headers[each] for each in kept], [[row[each] for each in kept] for row in rows]


def final_outlook(named: Sequence[tuple[str, Projection]], heading: str, notes: Sequence[str] = ()) -> Table:
    """Where each projection ends. Each comes with the name of its stock or model, under `heading`."""
    rows = []
    for name, (catch, year, (middle, limits), chances, _) in named:
        band = (
            "-" if limits is None else interval(limits[0, -1], limits[1, -1], lambda value: fixed(value, 2))
        )
        ends = [chance(each[-1]) for each in chances] if chances else ["-", "-"]
        rows.append(
            [
                name,
                f"{catch:.10g}",
                str(year[-1]),
                fixed(middle[-1], 2) if middle[-1] else "collapse",
                band,
                *ends,
            ]
        )
    headers = [heading, "catch", "start of", "B/Bmsy", "95% band", "above Bmsy", "collapse"]
    return Table(*without_empty_columns(headers, rows), title="Under a constant catch", notes=notes)
