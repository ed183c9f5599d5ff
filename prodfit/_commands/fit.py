"""`prodfit fit`: read the series, fit every shape asked for, and deliver the results."""

from collections.abc import Sequence
from typing import Any

import click

from fishcore.command import options
from fishcore.command.options import Delivery
from fishcore.command.results import Report, deliver
from fishcore.errors import InputError, capped
from fishcore.tables.options import TableOptions
from prodfit._models.fitting import ESTIMATED, NO_PEAK, TooFewYears, fit_series, shape_option
from prodfit._models.result import Fit
from prodfit._models.series import Series, omissions
from prodfit._reports import fit_plot as plots
from prodfit._reports import fit_summary as report
from prodfit._tables.reader import Request, read_series


def _fit_all(series: Series, shapes: Sequence[float | str], weighted: bool) -> tuple[list[Fit], list[str]]:
    fits: list[Fit] = []
    warnings = []
    for m in shapes:
        try:
            fits.append(fit_series(series, m, weighted))
            # A comparison always includes m = 0, and its summary says what that means.
            doubts = [
                each for each in fits[-1].warnings if not (each == NO_PEAK and m == 0 and len(shapes) > 1)
            ]
        except TooFewYears as error:
            if not fits:
                raise
            doubts = [str(error)]
        warnings += [f"{report.fit_name(m)}: {doubt}" for doubt in doubts]
    return fits, warnings


def run_fit(
    file: str,
    m: str | None,
    year_classes: str | None,
    weighted: bool | None,
    data_set: int | None,
    table: TableOptions,
    delivery: Delivery,
) -> int:
    def make() -> Report:
        shapes: list[float | str] = [0, 1, 2, ESTIMATED] if m is None else [shape_option(m)]
        reading = read_series(file, Request(year_classes, data_set, table.columns), table)
        series = reading.series
        try:
            fits, doubts = _fit_all(series, shapes, reading.weighted if weighted is None else weighted)
        except InputError as error:
            raise InputError(f"{reading.name}: {error}") from None
        omitted = [f"{reading.name}: {each}" for each in omissions(series, fits[0].average_effort)]
        parts = "options", "values", "has_optimum"
        return Report(
            lambda: report.summary(reading, fits),
            lambda: {"fits": [{part: getattr(fit, part) for part in parts} for fit in fits]},
            lambda: report.year_rows(series, fits),
            lambda figure: plots.draw(figure, fits),
            capped(reading.warnings) + omitted + doubts,
        )

    return deliver("prodfit", make, [file], delivery)


@click.command("fit")
@click.argument("file")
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
@options.table_options
@options.result_options
def command(**arguments: Any) -> int:
    """Fit the production model to a table, exactly.

    FILE is text, .xlsx, a PRODFIT .PAR file, or - for standard input. Its columns are year, catch,
    and effort or cpue.
    """
    return run_fit(**arguments)
