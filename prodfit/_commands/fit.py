"""`prodfit fit`: read the series, fit every shape asked for, and deliver the results."""

from collections.abc import Sequence
from typing import NamedTuple

import click

from fishcore.command import options
from fishcore.command.options import Delivery
from fishcore.command.results import Report, deliver
from fishcore.errors import InputError, quoted
from fishcore.tables.options import TableOptions
from prodfit._commands import fit_check
from prodfit._commands.history_options import file_arguments, reading_options, subject
from prodfit._models.equilibrium.doubts import NO_PEAK
from prodfit._models.equilibrium.fitting import Choices, EquilibriumFit, TooFewYears, fit_series
from prodfit._models.series import Series, omissions
from prodfit._models.shape import ESTIMATED, FOX, SCHAEFER, Shape, shape_option
from prodfit._reports.equilibrium.document import document
from prodfit._reports.equilibrium.plot import draw
from prodfit._reports.equilibrium.rows import year_rows
from prodfit._reports.equilibrium.stock_fits import StockFits
from prodfit._reports.equilibrium.summary import summary
from prodfit._tables.history import HistoryRequest
from prodfit._tables.reader import open_sources, read_history, with_unfitted_years

_COMPARED_SHAPES: tuple[Shape, ...] = (0, FOX, SCHAEFER, ESTIMATED)


class FitRequest(NamedTuple):
    """The command's own options, with None for one that was not given."""

    file: str
    index_file: str | None
    m: str | None
    year_classes: str | None  # a number or a header
    weighted: bool | None
    by: str | None
    data_set: int | None
    legacy_input: bool


@click.command("fit")
@file_arguments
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
@reading_options
@options.result_options
@options.gathered("request", FitRequest)
def command(request: FitRequest, table: TableOptions, delivery: Delivery) -> int:
    """Fit the production model to a table, exactly.

    FILE is text, .xlsx, a PRODFIT .PAR file, or - for standard input. Its columns are year, catch,
    and effort or cpue. The index may be in INDEX_FILE instead, which is joined to it by year.
    """
    inputs = [path for path in (request.file, request.index_file) if path]
    return deliver("prodfit", lambda: _report(request, inputs, table), inputs, delivery)


def _report(request: FitRequest, paths: Sequence[str], table: TableOptions) -> Report:
    """Read, fit, check, and say how to show the results."""
    shapes = _COMPARED_SHAPES if request.m is None else [shape_option(request.m)]
    wanted = HistoryRequest(
        request.year_classes, request.data_set, request.by, legacy_input=request.legacy_input
    )
    sources = open_sources(request.file, request.index_file, table)
    reading = with_unfitted_years(read_history(sources, wanted, table))
    weighted = reading.weighted if request.weighted is None else request.weighted
    rivals = fit_check.rivals(paths, sources, wanted, table)
    stocks, warnings, refusals = [], [], []
    for history in reading.histories:
        group, series = history.group, history.series()
        where = reading.name if group is None else f"{reading.name}, {quoted(group)}"
        try:
            fits, doubts = _fit_shapes(group, series, shapes, weighted)
        except InputError as error:
            refusals.append(f"{where}: {error}")
            continue
        warnings += [f"{where}: {each}" for each in omissions(series, fits[0].average_effort)] + doubts
        ranges = {}
        if group in rivals:
            ranges = fit_check.dynamic_ranges(rivals[group].stock, fits)
            warnings += fit_check.overestimate(group, fits, ranges, rivals[group].words)
        stocks.append(StockFits(group, fits, ranges))
    if not stocks:
        raise InputError(refusals[0])
    return Report(
        summary=lambda: summary(reading.name, stocks),
        document=lambda: document(stocks),
        rows=lambda: year_rows(stocks),
        draw=lambda figure: draw(figure, stocks),
        warnings=warnings + [f"{each}, so it is not fitted" for each in refusals],
        accounts=reading.accounts,
    )


def _fit_shapes(
    group: str | None, series: Series, shapes: Sequence[Shape], weighted: bool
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
            warnings.append(f"{subject(group, m)}: {error}")
            continue
        fits.append(fit)
        doubts = fit.warnings
        if m == 0 and len(shapes) > 1:  # every comparison includes m = 0, and its summary explains it
            doubts = [doubt for doubt in doubts if doubt != NO_PEAK]
        warnings += [f"{subject(group, m)}: {doubt}" for doubt in doubts]
    return fits, warnings
