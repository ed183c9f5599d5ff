"""`ttrawl compare`: read the hauls, compare the two gears in each group, and deliver the results."""

from collections.abc import Mapping
from typing import NamedTuple

import click

from fishcore.command import options
from fishcore.command.console import Progress
from fishcore.command.options import Delivery
from fishcore.command.results import Report, deliver
from fishcore.errors import InputError, counted, quoted
from fishcore.tables.options import TableOptions
from ttrawl._commands import trial_options
from ttrawl._models.catch import Catch
from ttrawl._models.comparison.comparing import DEFAULT_DEGREE, Plan, compare_gears
from ttrawl._models.comparison.curves import CURVES, MAX_DEGREE, CurveName
from ttrawl._models.comparison.result import Comparison
from ttrawl._models.experiment import HaulPooling
from ttrawl._models.groups import split_groups
from ttrawl._models.inference.resampling import Resampling
from ttrawl._reports.compare import data, plot, summary
from ttrawl._tables.reader import read_catch
from ttrawl._tables.request import CatchRequest

_USUAL_REPLICATES = 1000  # without a band, nothing can be said of where the gears differ


class CompareRequest(NamedTuple):
    """The options of `ttrawl compare`, beside the shared ones. None stands for an option not given."""

    file: str
    curve: CurveName
    degree: int | None
    hauls: HaulPooling
    fractions: list[float] | None
    by: str | None
    at: list[float] | None
    mls: float | None
    bootstrap: int
    permutations: int
    seed: int


def _uncounted_hauls(name: str | None, catches: Mapping[str | None, Catch]) -> list[str]:
    """Unpaired hauls are averaged, so one that caught none of a species must still be listed for it."""
    hauls = {group: set(catch.hauls.tolist()) for group, catch in catches.items() if catch.hauls is not None}
    absent = {haul for others in hauls.values() if others & hauls[name] for haul in others - hauls[name]}
    if not absent:
        return []
    return [f"{counted(len(absent), 'haul')} of other groups went uncounted; list any empty ones with a 0"]


def _make_report(request: CompareRequest, table: TableOptions) -> Report:
    """A group that cannot be compared is left out, with a warning, unless all are."""
    wanted = CatchRequest("paired", fractions=request.fractions, by=request.by, comparing=True)
    reading = read_catch(request.file, wanted, table)
    plan = Plan(request.curve, request.degree, request.hauls, request.at, request.mls, request.permutations)
    catches = split_groups(reading.catch, reading.rows.groups)
    results: dict[str | None, Comparison] = {}
    warnings, refusals = [], []
    for number, (name, catch) in enumerate(catches.items()):
        prefix = "" if name is None else f"{quoted(name)}: "
        try:
            with Progress("ttrawl: replicate") as progress:
                result = compare_gears(
                    catch, plan, Resampling(request.bootstrap, request.seed, progress, number)
                )
        except InputError as error:
            refusals.append(f"{reading.name}: {prefix}{error}")
            continue
        results[name] = result
        uncounted = [] if result.options["paired"] else _uncounted_hauls(name, catches)
        warnings += [prefix + each for each in (*result.warnings, *uncounted)]
    if not results:
        raise InputError(refusals[0])
    return Report(
        summary=lambda: summary.summary(reading.name, results, asked_at=request.at is not None),
        document=lambda: data.document(results),
        rows=lambda: data.length_rows(results),
        draw=lambda figure: plot.draw(figure, results),
        warnings=warnings + refusals,
        accounts=[reading.account],
    )


@click.command("compare")
@click.argument("file")
@click.option(
    "--curve",
    type=click.Choice(CURVES),
    default="average",
    show_default=True,
    help="The average is of polynomials of degree 0 to 4.",
)
@click.option(
    "--degree",
    type=click.IntRange(0, MAX_DEGREE),
    metavar="N",
    help=f"The polynomial's.  [default: {DEFAULT_DEGREE}]",
)
@click.option(
    "--hauls",
    type=click.Choice(["raised", "stacked"]),
    default="raised",
    show_default=True,
    help="Fit the hauls' raised sum, or every haul's rows.",
)
@trial_options.fractions_option
@trial_options.by_option
@trial_options.at_option
@trial_options.mls_option
@options.replicates_option("--bootstrap", "Replicates for the bands; 0 for none.", _USUAL_REPLICATES)
@options.replicates_option("--permutations", "Test for a difference, and for a length effect, with N.")
@options.seed_option
@options.table_options
@options.result_options
@options.gathered("request", CompareRequest)
def command(request: CompareRequest, table: TableOptions, delivery: Delivery) -> int:
    """Compare the catches of two selective gears, by length.

    FILE is text, .xlsx, or - for standard input. Its columns:

    \b
      paired hauls    haul, length, test, control  [q_test, q_control]
      any hauls       haul, gear, length, count    [q]
    """
    return deliver("ttrawl", lambda: _make_report(request, table), [request.file], delivery)
