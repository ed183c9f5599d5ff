"""`ttrawl fit`: read the table, fit every model asked for, and deliver the results."""

import math
from typing import Any

import click

from fishcore.command import options
from fishcore.command.console import Progress
from fishcore.command.options import Delivery
from fishcore.command.results import Report, deliver
from fishcore.errors import InputError, capped
from fishcore.tables.options import TableOptions
from ttrawl._models.choices import models
from ttrawl._models.fitting import Experiment, Resampling, TooFewClasses
from ttrawl._models.result import Fit
from ttrawl._reports import fit_plot as plots
from ttrawl._reports import fit_summary as report
from ttrawl._tables.reader import Request, read_catch


def _fit_all(
    experiment: Experiment,
    wanted: list[tuple[str, dict[str, Any]]],
    bootstrap: int,
    seed: int,
    warnings: list[str],
) -> list[Fit]:
    """In order of AIC. A model with too many parameters is passed over, unless all have."""
    fits = []
    refusals = []
    for curve, chosen in wanted:
        name = report.fit_name(curve, chosen)
        try:
            with Progress(f"ttrawl: {name}: replicate") as progress:
                fits.append(experiment.fit(curve, chosen, Resampling(bootstrap, seed, progress)))
            warnings += [f"{name}: {warning}" for warning in fits[-1].warnings]
        except TooFewClasses as error:
            refusals.append(f"{name}: {error}")
    if not fits:
        raise InputError(refusals[0])
    warnings += refusals
    return sorted(fits, key=lambda fit: fit.values["aic"] if fit.has_maximum else math.inf)


def run_fit(
    file: str,
    design: str | None,
    curve: str | None,
    split: str | None,
    hauls: str | None,
    power: str | None,
    meshes: list[float] | None,
    fractions: list[float] | None,
    min_count: int | None,
    bin_width: float | None,
    bootstrap: int,
    seed: int,
    table: TableOptions,
    delivery: Delivery,
) -> int:
    def make() -> Report:
        request = Request(design, meshes, bin_width, fractions, table.columns)
        reading = read_catch(file, request, table)
        catch = reading.catch
        pooling = hauls or (None if catch.hauls is None else "stacked")
        given: dict[str, Any] = {"hauls": pooling, "min_count": min_count, "bin_width": reading.bin_width}
        given |= {"meshes": list(catch.meshes)} if meshes else {}
        settings = {name: value for name, value in given.items() if value is not None}
        wanted = [(each, options | settings) for each, options in models(catch.design, curve, split, power)]
        warnings = capped(reading.warnings)
        try:
            experiment = Experiment(catch, hauls == "raised", min_count or 1)
            fits = _fit_all(experiment, wanted, bootstrap, seed, warnings)
        except InputError as error:
            raise InputError(f"{reading.name}: {error}") from None
        parts = "design", "curve", "options", "values", "has_maximum"
        return Report(
            lambda: report.summary(reading, experiment.classes, fits),
            lambda: {"fits": [{part: getattr(fit, part) for part in parts} for fit in fits]},
            lambda: report.class_rows(experiment.classes, fits[0]),
            lambda figure: plots.draw(figure, experiment.catch, experiment.classes, fits),
            warnings,
        )

    return deliver("ttrawl", make, [file], delivery)


@click.command("fit")
@click.argument("file")
@click.option(
    "--design",
    type=click.Choice(["covered", "paired", "two-mesh", "gillnet"]),
    help="The experiment.  [default: from the columns]",
)
@click.option(
    "--curve",
    metavar="NAME",
    help="covered, paired: logit, probit, loglog, cloglog, richards. two-mesh: normal, logistic. "
    "gillnet: normal-fixed, normal, lognormal, gamma, binormal.  [default: all, ranked by AIC]",
)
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
@options.table_options
@options.result_options
def command(**arguments: Any) -> int:
    """Fit selection curves to a table, exactly.

    FILE is text, .xlsx, a TTRAWL data file, or - for standard input. Its columns:

    \b
      covered   length, codend, cover   [q_codend, q_cover, haul]
      paired    length, test, control   [q_test, q_control, haul]
      two-mesh  length, then a column for each mesh, headed by its size;
      gillnet   or mesh and length, with one row a fish
    """
    return run_fit(**arguments)
