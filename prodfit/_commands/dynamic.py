"""`prodfit dynamic`: read each stock, fit each shape through time, and deliver the results."""

from collections.abc import Sequence
from typing import NamedTuple

import click

from fishcore.command import options
from fishcore.command.console import Progress
from fishcore.command.options import Delivery
from fishcore.command.results import Report, deliver
from fishcore.errors import InputError, quoted
from fishcore.tables.options import TableOptions
from prodfit._commands.history_options import file_arguments, reading_options, subject
from prodfit._models.dynamic import choices
from prodfit._models.dynamic.choices import Extras, Model, checked_model
from prodfit._models.dynamic.fitting import fit_stock
from prodfit._models.dynamic.result import public_fit
from prodfit._models.dynamic.stock import TooShort
from prodfit._models.shape import FOX, SCHAEFER
from prodfit._reports.dynamic import data, plot, summary
from prodfit._reports.dynamic.data import Assessment
from prodfit._tables.history import History, HistoryRequest
from prodfit._tables.reader import open_sources, read_history
from prodfit._tables.stocks import effortless_years, stock_of


class DynamicRequest(NamedTuple):
    """The command's own options, with None for one that was not given."""

    file: str
    index_file: str | None
    m: str | None
    initial: str
    indices: str | None
    process_ratio: float
    retrospective: int
    project: list[float] | None
    years: int | None
    bootstrap: int
    seed: int
    by: str | None
    data_set: int | None
    legacy_input: bool


@click.command("dynamic")
@file_arguments
@click.option(
    "--m", metavar="NUMBER|estimated", help="The shape: 1 is Fox, 2 is Schaefer.  [default: 2 and 1]"
)
@click.option(
    "--initial", default="1", metavar="NUMBER|estimated", help="The first year's B/K.  [default: 1]"
)
@click.option(
    "--index", "indices", metavar="A,B", help="The indices' headers.  [default: all that are plainly indices]"
)
@click.option(
    "--process-ratio",
    type=float,
    default=0.0,
    metavar="X",
    help="Allow process error, with X times the indices' SD.",
)
@click.option(
    "--retrospective",
    type=click.IntRange(0, choices.MAX_PEELS),
    default=0,
    metavar="N",
    help="Refit without the last 1 to N years, for Mohn's rho.",
)
@click.option(
    "--project", type=options.NumberList(), metavar="C1,C2,...", help="Project these constant catches."
)
@click.option(
    "--years",
    type=click.IntRange(1, choices.MAX_PROJECTED_YEARS),
    metavar="N",
    help="How far to project.  [default: 10]",
)
@options.bootstrap_options
@reading_options
@options.result_options
@options.gathered("request", DynamicRequest)
def command(request: DynamicRequest, table: TableOptions, delivery: Delivery) -> int:
    """Fit the production model through time, without assuming equilibrium.

    FILE is text, .xlsx, a PRODFIT .PAR file, or - for standard input. Its columns are year, catch,
    and effort or one or more indices. They may be in INDEX_FILE instead, which is joined to it by year.
    """
    if request.years and not request.project:
        raise click.UsageError("--years needs --project, with the catches to project")
    if len(request.project or ()) > choices.MAX_PROJECTIONS:
        raise click.UsageError(f"--project takes at most {choices.MAX_PROJECTIONS} catches")
    inputs = [path for path in (request.file, request.index_file) if path]
    return deliver("prodfit", lambda: _report(request, table), inputs, delivery)


def _report(request: DynamicRequest, table: TableOptions) -> Report:
    shapes: list[float | str] = [SCHAEFER, FOX] if request.m is None else [request.m]
    models = [checked_model(m, request.initial, request.process_ratio) for m in shapes]
    wanted = HistoryRequest(
        data_set=request.data_set,
        by=request.by,
        every_index=True,
        indices=request.indices,
        legacy_input=request.legacy_input,
    )
    reading = read_history(open_sources(request.file, request.index_file, table), wanted, table)
    assessments, warnings, refusals = [], [], []
    for number, history in enumerate(reading.histories):
        try:
            assessments.append(_assess(history, number, models, request))
        except TooShort as error:  # one short series should not hold up the other stocks
            refusals.append(error)
            warnings.append(f"{quoted(history.group or '')} is not fitted: {error}")
            continue
        warnings += effortless_years(history)
        for model, fit in zip(models, assessments[-1].fits):
            warnings += [f"{subject(history.group, model.m)}: {warning}" for warning in fit.warnings]
    if not assessments:
        raise InputError(str(refusals[0]))
    return Report(
        summary=lambda: summary.summary(reading.name, assessments),
        document=lambda: data.document(assessments),
        rows=lambda: data.year_rows(assessments),
        draw=lambda figure: plot.draw(figure, assessments),
        warnings=warnings,
        accounts=reading.accounts,
    )


def _assess(history: History, number: int, models: Sequence[Model], request: DynamicRequest) -> Assessment:
    stock = stock_of(history)
    extras = Extras(
        request.retrospective,
        tuple(request.project or ()),
        request.years or Extras().years,
        request.bootstrap,
        request.seed,
    )
    with Progress("prodfit: replicate") as progress:
        try:
            fits = [public_fit(fit_stock(stock, model, extras, number, progress)) for model in models]
        except TooShort as error:
            raise TooShort(f"{history.places[0]}: {error}") from None
    return Assessment(history.group, stock, fits)
