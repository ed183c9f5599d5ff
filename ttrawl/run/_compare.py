"""`ttrawl compare`: read the hauls, and compare the two gears in each group."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from functools import partial

from fishcore.command.console import Progress
from fishcore.errors import InputError, counted, quoted
from fishcore.reports.result import Report
from fishcore.requests import declare
from fishcore.requests.subcommand import subcommand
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
from ttrawl.run._trial import TrialRequest, text_page

_USUAL_REPLICATES = 1000  # without a band, nothing can be said of where the gears differ


@dataclass(frozen=True)
class CompareRequest(TrialRequest):
    """The options of `ttrawl compare`. None stands for one that was not given."""

    file: str = declare.source("The two gears' catches at length.")
    _: KW_ONLY
    curve: CurveName = declare.choice(CURVES, "The average is of polynomials of degree 0 to 4.", "average")
    degree: int | None = declare.whole(0, MAX_DEGREE, f"The polynomial's.  [default: {DEFAULT_DEGREE}]")
    hauls: HaulPooling = declare.choice(
        ["raised", "stacked"], "Fit the hauls' raised sum, or every haul's rows.", "raised"
    )
    bootstrap: int = declare.replicates("Replicates for the bands; 0 for none.", _USUAL_REPLICATES)
    permutations: int = declare.replicates("Test for a difference, and for a length effect, with N.")


def _uncounted_hauls(name: str | None, catches: Mapping[str | None, Catch]) -> list[str]:
    """Unpaired hauls are averaged, so one that caught none of a species must still be listed for it."""
    hauls = {group: set(catch.hauls.tolist()) for group, catch in catches.items() if catch.hauls is not None}
    absent = {haul for others in hauls.values() if others & hauls[name] for haul in others - hauls[name]}
    if not absent:
        return []
    return [f"{counted(len(absent), 'haul')} of other groups went uncounted; list any empty ones with a 0"]


@subcommand("ttrawl", CompareRequest)
def compare(request: CompareRequest) -> Report:
    """Compare the catches of two selective gears, by length."""
    wanted = CatchRequest("paired", fractions=request.fractions, by=request.by, comparing=True)
    reading = read_catch(request.file, wanted, request.table)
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
        page=partial(text_page, partial(summary.summary, reading.name, results, request.at is not None)),
        document=partial(data.document, results),
        rows=partial(data.length_rows, results),
        draw=partial(plot.draw, results=results),
        warnings=warnings + refusals,
        accounts=[reading.account],
    )
