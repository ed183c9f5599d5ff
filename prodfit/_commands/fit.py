"""`prodfit fit`: read the series, fit every shape asked for, and deliver the results."""

from collections.abc import Sequence
from typing import NamedTuple

import click

from fishcore.command import options
from fishcore.command.options import Delivery
from fishcore.command.results import Report, deliver
from fishcore.errors import InputError
from fishcore.tables.options import TableOptions
from prodfit._models.equilibrium.doubts import NO_PEAK
from prodfit._models.equilibrium.fitting import Choices, EquilibriumFit, TooFewYears, fit_series
from prodfit._models.series import Series, omissions
from prodfit._models.shape import ESTIMATED, FOX, SCHAEFER, Shape, shape_option
from prodfit._reports.equilibrium.document import document
from prodfit._reports.equilibrium.plot import draw
from prodfit._reports.equilibrium.rows import year_rows
from prodfit._reports.equilibrium.summary import summary
from prodfit._reports.names import shape_name
from prodfit._tables.history import HistoryRequest
from prodfit._tables.reader import read_history, with_unfitted_years

_COMPARED_SHAPES: tuple[Shape, ...] = (0, FOX, SCHAEFER, ESTIMATED)


class FitRequest(NamedTuple):
    """The command's own options, with None for one that was not given."""

    file: str
    index_file: str | None
    m: str | None
    year_classes: str | None  # a number or a header
    weighted: bool | None
    data_set: int | None
    legacy_input: bool


@click.command("fit")
@click.argument("file")
@click.argument("index_file", required=False)
@click.option(
    "--m",
    metavar="NUMBER|estimated",
    help="The shape: 1 is Fox, 2 is Schaefer.  [default: 0, 1, 2 and estimated]",
)
@click.option(
    "--year-classes",
    metavar="K",
    help="Average effort over K years; or the header of a column of K.  "
    "[default: a year_classes column, or 1]",
)
@click.option(
    "--weighted/--unweighted",
    default=None,
    help="Minimise relative or absolute errors in CPUE.  [default: weighted, or as a .PAR file says]",
)
@click.option(
    "--data-set", type=click.IntRange(1), metavar="N", help="Which data set of a .PAR file.  [default: 1]"
)
@options.legacy_input_option
@options.table_options
@options.result_options
@options.gathered("request", FitRequest)
def command(request: FitRequest, table: TableOptions, delivery: Delivery) -> int:
    """Fit the production model to a table, exactly.

    FILE is text, .xlsx, a PRODFIT .PAR file, or - for standard input. Its columns are year, catch,
    and effort or cpue. The index may be in INDEX_FILE instead, which is joined to it by year.
    """
    inputs = [path for path in (request.file, request.index_file) if path]
    return deliver("prodfit", lambda: _report(request, table), inputs, delivery)


def _report(request: FitRequest, table: TableOptions) -> Report:
    """Read, fit, and say how to show the results."""
    shapes = _COMPARED_SHAPES if request.m is None else [shape_option(request.m)]
    wanted = HistoryRequest(request.year_classes, request.data_set, legacy_input=request.legacy_input)
    reading = with_unfitted_years(read_history(request.file, request.index_file, wanted, table))
    series = reading.histories[0].series()
    weighted = reading.weighted if request.weighted is None else request.weighted
    try:
        fits, doubts = _fit_shapes(series, shapes, weighted)
    except InputError as error:
        raise InputError(f"{reading.name}: {error}") from None
    omitted = [f"{reading.name}: {each}" for each in omissions(series, fits[0].average_effort)]
    return Report(
        summary=lambda: summary(reading, fits),
        document=lambda: document(fits),
        rows=lambda: year_rows(fits),
        draw=lambda figure: draw(figure, fits),
        warnings=omitted + doubts,
        accounts=reading.accounts,
    )


def _fit_shapes(
    series: Series, shapes: Sequence[Shape], weighted: bool
) -> tuple[list[EquilibriumFit], list[str]]:
    """The fits and their warnings. A later shape that needs more years is left out, with a warning."""
    fits: list[EquilibriumFit] = []
    warnings = []
    for m in shapes:
        try:
            fit = fit_series(series, Choices(m, weighted))
        except TooFewYears as error:
            if not fits:
                raise
            warnings.append(f"{shape_name(m)}: {error}")
            continue
        fits.append(fit)
        doubts = fit.warnings
        if m == 0 and len(shapes) > 1:  # every comparison includes m = 0, and its summary explains it
            doubts = [doubt for doubt in doubts if doubt != NO_PEAK]
        warnings += [f"{shape_name(m)}: {doubt}" for doubt in doubts]
    return fits, warnings
