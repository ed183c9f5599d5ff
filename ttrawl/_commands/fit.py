"""`ttrawl fit`: read the table, fit every model asked for, and deliver the results."""

from typing import NamedTuple

import click

from fishcore.command import options
from fishcore.command.console import Progress
from fishcore.command.options import Delivery
from fishcore.command.results import Report, deliver
from fishcore.errors import InputError
from fishcore.tables.options import TableOptions
from ttrawl._commands import trial_options
from ttrawl._models.choices import curve_names, model_choices
from ttrawl._models.experiment import HaulPooling, Preparation
from ttrawl._models.groups import split_groups
from ttrawl._models.inference.resampling import Resampling
from ttrawl._models.trial import Plan, fit_trial
from ttrawl._reports.fit import data, plot, summary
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
    effort: list[float] | None
    by: str | None
    at: list[float] | None
    mls: float | None
    bootstrap: int
    seed: int
    legacy_input: bool


def _make_report(request: FitRequest, table: TableOptions) -> Report:
    """Read, fit, and say how to make each report."""
    wanted = CatchRequest(
        request.design,
        request.meshes,
        request.bin_width,
        request.fractions,
        request.by,
        request.effort,
        split_is_estimated=request.split == "estimated",
        legacy_input=request.legacy_input,
    )
    reading = read_catch(request.file, wanted, table)
    design = reading.catch.design
    choices = model_choices(design, request.curve, request.split, request.power)
    if request.mls and not reading.catch.is_trawl:
        raise InputError(f"--mls is for a covered or paired trial, and this design is {design}")
    with Progress("ttrawl: replicate") as progress:
        plan = Plan(
            _preparation(request, reading),
            choices,
            Resampling(request.bootstrap, request.seed, progress),
            request.at,
            request.mls,
        )
        try:
            trial = fit_trial(split_groups(reading.catch, reading.rows.groups), plan)
        except InputError as error:
            raise InputError(f"{reading.name}: {error}") from None
    return Report(
        summary=lambda: summary.summary(reading.name, trial),
        document=lambda: data.document(trial),
        rows=lambda: data.class_rows(trial, reading.rows.haul_goes_last),
        draw=lambda figure: plot.draw(figure, trial),
        warnings=trial.warnings,
        accounts=[reading.account],
    )


def _preparation(request: FitRequest, reading: Reading) -> Preparation:
    hauls = request.hauls
    if hauls is None and reading.catch.hauls is not None:
        hauls = "raised" if reading.rows.sums_hauls else "stacked"
    meshes = list(reading.catch.meshes) if request.meshes else None
    return Preparation(hauls, request.min_count, reading.rows.bin_width, meshes)


def _curve_help() -> str:
    trawl, two_mesh, gillnet = (", ".join(curve_names(each)) for each in ("covered", "two-mesh", "gillnet"))
    default = "[default: all but contact and bilognormal, ranked by AIC]"
    return f"covered, paired: {trawl}. two-mesh: {two_mesh}. gillnet: {gillnet}. Or all.  {default}"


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
@trial_options.fractions_option
@click.option("--min-count", type=click.IntRange(0), metavar="N", help="Leave out classes with fewer fish.")
@click.option(
    "--bin-width", type=float, metavar="H", help="Class width when a row is one fish.  [default: 1]"
)
@click.option(
    "--effort", type=options.NumberList(), metavar="E1,E2,...", help="Each mesh's effort, in column order."
)
@trial_options.by_option
@trial_options.at_option
@trial_options.mls_option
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
