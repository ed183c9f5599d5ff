"""The CSV: a row for each year, with the projected years after the fitted ones."""

from collections.abc import Iterator, Sequence

from fishcore.reports.exports import Cell
from prodfit._models.dynamic.result import named_projection
from prodfit._models.status import Reconstruction

Record = dict[str, Cell]  # a row, by its headers


def year_records(fit: Reconstruction) -> Iterator[Record]:
    """One fit's rows."""
    stock, trajectory = fit.stock, fit.trajectory
    bands = dict(zip(trajectory._fields, trajectory))
    columns = {"catch": stock.catch} | {name: band.middle for name, band in bands.items()}
    for values, index in zip(stock.indices, fit.indices):
        parts = {"index": values, "fitted": index.fitted.middle, "residual": index.residuals}
        columns |= {f"{part}_{index.name}": each[: stock.index_years] for part, each in parts.items()}
    for name, band in bands.items():
        if band.limits is not None:
            columns |= {f"lower_{name}": band.limits[0], f"upper_{name}": band.limits[1]}
    for row, year in enumerate(stock.biomass_year):
        yield {"year": int(year)} | {
            name: float(each[row]) for name, each in columns.items() if row < len(each)
        }
    for projection in fit.projections:
        yearly = {name: each for name, each in named_projection(projection).items() if name != "catch"}
        for cells in zip(*yearly.values()):
            yield dict(zip(yearly, cells)) | {"projected_catch": projection.catch}


def grouped(group: str | None) -> Record:
    """The first column of a run with several stocks."""
    return {} if group is None else {"group": group}


def table_of(records: Sequence[Record]) -> list[Sequence[Cell]]:
    """A header with every name that the records have, and then their rows."""
    header = list(dict.fromkeys(name for record in records for name in record))
    return [header, *([record.get(name) for name in header] for record in records)]
