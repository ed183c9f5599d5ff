"""`ttrawl fit`: read the table, fit every model asked for, and deliver the results."""

from typing import NamedTuple

import click

from fishcore.command import options
from fishcore.command.console import Progress
from fishcore.command.options import Delivery
from fishcore.command.results import Report, deliver
from fishcore.errors import InputError
from fishcore.tables.options import TableOptions
from ttrawl._models.choices import ModelChoice, curve_names, model_choices
from ttrawl._models.experiment import Experiment, HaulPooling, Preparation, prepare_experiment
from ttrawl._models.fitting import Fitter, ranked_by_aic
from ttrawl._models.inference.resampling import Resampling
from ttrawl._models.result import Fit
from ttrawl._models.search import TooFewClasses
from ttrawl._reports import fit_csv, fit_json, fit_plot, fit_summary
from ttrawl._reports.fit_results import FitResults
from ttrawl._tables.reader import read_catch
from ttrawl._tables.request import CatchRequest, Reading


class FitRequest(NamedTuple):
    """The options of `ttrawl fit`, beside the shared ones. None stands for an option not given."""

    file: str
    design: str | None
    curve: str | None
    split: str | None
    hauls: HaulPooling | None
    power: str | None
    meshes: list[float] | None
    fractions: list[float] | None
    min_count: int | None
    bin_width: float | None
    bootstrap: int
    seed: int
    legacy_input: bool


def _make_report(request: FitRequest, table: TableOptions) -> Report:
    """Read, fit, and say how to make each report."""
    reading = _read(request, table)
    choices = model_choices(reading.catch.design, request.curve, request.split, request.power)
    try:
        experiment = prepare_experiment(reading.catch, _preparation(request, reading))
        fits, warnings = _fit_each(experiment, choices, request)
    except InputError as error:
        raise InputError(f"{reading.name}: {error}") from None
    results = FitResults(reading, experiment, ranked_by_aic(fits))
    return Report(
        summary=lambda: fit_summary.summary(results),
        document=lambda: fit_json.document(results),
        rows=lambda: fit_csv.class_rows(results),
        draw=lambda figure: fit_plot.draw(figure, results),
        warnings=warnings,
        accounts=[reading.account],
    )


def _read(request: FitRequest, table: TableOptions) -> Reading:
    wanted = CatchRequest(
        request.design,
        request.meshes,
        request.bin_width,
        request.fractions,
        legacy_input=request.legacy_input,
    )
    return read_catch(request.file, wanted, table)


def _preparation(request: FitRequest, reading: Reading) -> Preparation:
    hauls = request.hauls
    if hauls is None and reading.catch.hauls is not None:
        hauls = "raised" if reading.rows.sums_hauls else "stacked"
    meshes = list(reading.catch.meshes) if request.meshes else None
    return Preparation(hauls, request.min_count, reading.rows.bin_width, meshes)


def _fit_each(
    experiment: Experiment, choices: list[ModelChoice], request: FitRequest
) -> tuple[list[Fit], list[str]]:
    """The fits and their warnings. A model with too many parameters is passed over, unless all have."""
    fitter = Fitter(experiment)
    fits, warnings, refusals = [], [], []
    for choice in choices:
        try:
            with Progress(f"ttrawl: {choice.name}: replicate") as progress:
                fit = fitter.fit(choice, Resampling(request.bootstrap, request.seed, progress))
        except TooFewClasses as error:
            refusals.append(f"{choice.name}: {error}")
        else:
            fits.append(fit)
            warnings += [f"{choice.name}: {warning}" for warning in fit.warnings]
    if not fits:
        raise InputError(refusals[0])
    return fits, warnings + refusals


def _curve_help() -> str:
    trawl, two_mesh, gillnet = (", ".join(curve_names(each)) for each in ("covered", "two-mesh", "gillnet"))
    return (
        f"covered, paired: {trawl}. two-mesh: {two_mesh}. gillnet: {gillnet}.  [default: all, ranked by AIC]"
    )


@click.command("fit")
@click.argument("file")
@click.option(
    "--design",
    type=click.Choice(["covered", "paired", "two-mesh", "gillnet"]),
    help="The experiment.  [default: from the columns]",
)
@click.option("--curve", metavar="NAME", help=_curve_help())
@click.option(
    "--split", metavar="0.5|estimated", help="paired: the test gear's share of the fish.  [default: both]"
)
@click.option(
    "--hauls",
    type=click.Choice(["stacked", "raised"]),
    help="Fit every haul's rows, or their raised sum.  [default: stacked]",
)
@click.option(
    "--power",
    type=click.Choice(["equal", "estimated", "mesh"]),
    help="Relative fishing power. two-mesh: estimated or equal [default: both]. "
    "gillnet: equal or mesh [default: equal].",
)
@click.option("--meshes", type=options.NumberList(), metavar="M1,M2,...", help="Mesh sizes, in column order.")
@click.option(
    "--fractions",
    type=options.NumberList(),
    metavar="Q1,Q2",
    help="Constant sampling fractions, in place of q columns.",
)
@click.option("--min-count", type=click.IntRange(0), metavar="N", help="Leave out classes with fewer fish.")
@click.option(
    "--bin-width", type=float, metavar="H", help="Class width when a row is one fish.  [default: 1]"
)
@options.bootstrap_options
@options.legacy_input_option
@options.table_options
@options.result_options
@options.gathered("request", FitRequest)
def command(request: FitRequest, table: TableOptions, delivery: Delivery) -> int:
    """Fit selection curves to a table, exactly.

    FILE is text, .xlsx, a TTRAWL data file, or - for standard input. Its columns:

    \b
      covered   length, codend, cover   [q_codend, q_cover, haul]
      paired    length, test, control   [q_test, q_control, haul]
                or length, gear, count  [q, haul]
      two-mesh  length, then a column for each mesh, headed by its size;
      gillnet   or mesh and length      [count, effort, haul]
    """
    return deliver("ttrawl", lambda: _make_report(request, table), [request.file], delivery)
