"""`ttrawl compare`: read the hauls, and compare the two gears in each group."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial

from fishcore.advice import message_of
from fishcore.command.console import Progress
from fishcore.errors import InputError
from fishcore.reports.result import Report
from fishcore.requests import declare
from fishcore.requests.subcommand import subcommand
from fishcore.tables.cells.source import TableSource
from ttrawl._models.comparison.comparing import DEFAULT_DEGREE, Plan, compare_groups
from ttrawl._models.comparison.curves import CURVES, MAX_DEGREE, CurveName
from ttrawl._models.experiment import HaulPooling
from ttrawl._models.groups import split_groups
from ttrawl._models.inference.resampling import Resampling
from ttrawl._reports.compare import data, plot, summary
from ttrawl._tables.reader import read_catch
from ttrawl._tables.request import CatchRequest
from ttrawl.run._trial import TrialRequest

_USUAL_REPLICATES = 1000  # without a band, nothing can be said of where the gears differ


@dataclass(frozen=True)
class CompareRequest(TrialRequest):
    """The options of `ttrawl compare`. None stands for one that was not given."""

    file: TableSource = declare.source("The two gears' catches at length.")
    _: KW_ONLY
    effort: Sequence[float] | None = declare.numbers(
        "E1,E2", "The effort of the test gear and the control, such as their numbers of pots."
    )
    curve: CurveName = declare.choice(
        CURVES, "The catch ratio's shape. average blends polynomials of degree 0 to 4.", "average"
    )
    degree: int | None = declare.whole(
        0, MAX_DEGREE, f"The degree of a polynomial curve.  [default: {DEFAULT_DEGREE}]"
    )
    hauls: HaulPooling = declare.choice(
        ["raised", "stacked"], "Fit the hauls' raised sum, or every haul's rows.", "raised"
    )
    bootstrap: int = declare.replicates("Bootstrap replicates, for intervals; 0 for none.", _USUAL_REPLICATES)
    permutations: int = declare.replicates(
        "Permute the hauls N times, to test whether the gears differ, and whether that depends on length."
    )


@subcommand("ttrawl", CompareRequest)
def compare(request: CompareRequest) -> Report:
    """Compare the catches of two selective gears, by length."""
    wanted = CatchRequest(
        "paired", fractions=request.fractions, by=request.by, effort=request.effort, comparing=True
    )
    reading = read_catch(request.file, wanted, request.table)
    plan = Plan(request.curve, request.degree, request.hauls, request.at, request.mls, request.permutations)
    catches = split_groups(reading.catch, reading.rows.groups)
    with Progress("ttrawl: replicate") as progress:
        try:
            results = compare_groups(catches, plan, Resampling(request.bootstrap, request.seed, progress))
        except InputError as error:
            raise InputError(f"{reading.name}: " + message_of(error)) from None
    names = {group: reading.names_of(group) for group in results.groups}
    return Report(
        page=partial(summary.page, reading.name, results, names),
        document=partial(data.document, results),
        rows=partial(data.length_rows, results),
        draw=partial(plot.draw, results=results, names=names),
        warnings=results.warnings,
        accounts=[reading.account],
    )
