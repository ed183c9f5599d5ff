"""The composition of a mixture, from one table or two."""

from dataclasses import KW_ONLY, dataclass
from functools import partial

from fishcore.command.console import Progress
from fishcore.reports.result import Report
from fishcore.requests import declare
from fishcore.requests.subcommand import subcommand
from fishcore.tables.cells.source import TableSource
from hisea._models.analysis import FitPlan, analyse
from hisea._models.cohorts import Cohorts, analyse_cohorts
from hisea._models.stocks import mixture_rows
from hisea._reports.fit import data, page, plot
from hisea._tables.reader import read_fish
from hisea.run._known_fish import (
    BaselineRequest,
    declare_matrix,
    described_baseline,
    fit_classifier,
    places_of,
)


@dataclass(frozen=True)
class FitRequest(BaselineRequest):
    """What the user asked `hisea fit` to work out."""

    mixture: TableSource | None = declare.source(
        "The mixed fish. Without it, they are the baseline's fish that have no stock.", optional=True
    )
    _: KW_ONLY
    by: str | None = declare.text("COLUMN", "Fit a mixture for each value of this column, such as year.")
    match: str | None = declare.text(
        "COLUMN", "Fit the mixed fish of each value, such as a cohort, against the baseline's of that value."
    )
    keep_incomplete: bool = declare.flag("Score a mixed fish that lacks some variables on those that it has.")
    unsampled: bool = declare.flag("Also fit a stock that the baseline lacks, and test for it.")
    bootstrap: int | None = declare.replicates(
        "Replicates for plain percentile intervals, or 0 for no bootstrap.  "
        "[default: 100 to 1000, by the size of the job, with intervals that allow for bias]",
        default=None,
    )
    seed: int = declare.seed()
    matrix: str = declare_matrix()


@subcommand("hisea", FitRequest)
def fit(request: FitRequest) -> Report:
    """Estimate the stock composition of a mixed sample, as `hisea fit` does."""
    wanted = request.fish._replace(
        by=request.by, match=request.match, keep_incomplete=request.keep_incomplete
    )
    reading, mixed = read_fish(request.baseline, request.mixture, wanted, request.table)
    baseline = described_baseline(reading, request.classifier, request.matrix)

    evidence = fit_classifier(baseline, reading.regions, mixed.values)
    known, places = baseline.fish, places_of(baseline.fish, mixed)
    plan = FitPlan(request.bootstrap, request.seed, request.unsampled)
    with Progress("hisea: replicate") as progress:
        if request.match and known.cohorts and mixed.cohorts:
            cohorts = Cohorts(request.match, known.cohorts, mixed.cohorts, mixed.labels)
            result = analyse_cohorts(evidence, cohorts, plan, places, progress)
            unfitted = set(range(len(mixed.lines))).difference(*(each.rows for each in result.mixtures))
            reading = reading.without_mixed(mixed.only(sorted(unfitted)), "its cohort has no usable baseline")
        else:
            result = analyse(evidence, mixture_rows(mixed.labels, len(mixed.values)), plan, places, progress)

    by = request.by if mixed.labels else None
    fitted = data.Fitted(baseline, evidence, mixed, result, by, request.match, request.average)
    return Report(
        page=partial(page.page, fitted),
        document=partial(data.document, fitted),
        rows=partial(data.rows, fitted),
        draw=partial(plot.draw, fitted),
        warnings=result.warnings,
        accounts=reading.accounts,
    )
