"""The JSON and the CSV of `prodfit dynamic`."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from fishcore.reports.exports import Cell
from prodfit._models.dynamic.result import DynamicFit
from prodfit._models.dynamic.stock import Stock


class Assessment(NamedTuple):
    """One stock, with a fit for each shape."""

    group: str | None  # its value in the --by column
    stock: Stock
    fits: list[DynamicFit]


def document(assessments: Sequence[Assessment]) -> dict[str, Any]:
    """Each fit, named as in the Python interface."""
    entries = [
        ({} if group is None else {"group": group})
        | {"options": fit.options, "values": fit.values, "has_optimum": fit.has_optimum}
        | {"projections": fit.projections}
        for group, _, fits in assessments
        for fit in fits
    ]
    return {"fits": entries}


def _records(stock: Stock, fit: DynamicFit) -> Iterator[dict[str, Cell]]:
    columns = {"catch": stock.catch, "biomass": fit.biomass, "b_bmsy": fit.b_bmsy, "f_fmsy": fit.f_fmsy}
    for name, index, fitted, residuals in zip(stock.names, stock.indices, fit.fitted, fit.residuals):
        columns |= {
            f"index_{name}": index[: len(fitted)],
            f"fitted_{name}": fitted,
            f"residual_{name}": residuals,
        }
    for name, (lower, upper) in fit.bands.items():
        columns |= {f"lower_{name}": lower, f"upper_{name}": upper}
    for row, year in enumerate([*stock.year, stock.year[-1] + 1]):
        yield {"year": int(year)} | {
            name: float(each[row]) for name, each in columns.items() if row < len(each)
        }
    for projection in fit.projections:
        yearly = {name: each for name, each in projection.items() if name != "catch"}
        for values in zip(*yearly.values()):
            yield dict(zip(yearly, values)) | {"projected_catch": projection["catch"]}


def year_rows(assessments: Sequence[Assessment]) -> list[Sequence[Cell]]:
    """A header, then a row for each fit and year, with the projected years after the fitted ones."""
    records = [
        ({} if group is None else {"group": group}) | {"m": fit.options["m"]} | record
        for group, stock, fits in assessments
        for fit in fits
        for record in _records(stock, fit)
    ]
    header = list(dict.fromkeys(name for record in records for name in record))
    return [header, *([record.get(name) for name in header] for record in records)]
