"""The composition of a mixture, from one table or two."""

from dataclasses import KW_ONLY, dataclass
from functools import partial

from fishcore.command.console import Progress
from fishcore.reports.result import Report
from fishcore.requests import declare
from fishcore.requests.subcommand import subcommand
from fishcore.tables.cells.source import TableSource
from hisea._models.analysis import analyse
from hisea._models.bootstrap import Bootstrap
from hisea._models.checks.mixture import far_fish, far_fish_warnings
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.stocks import mixture_rows
from hisea._reports.fit.data import fish_rows, fit_document
from hisea._reports.fit.plot import draw_fit
from hisea._reports.fit.summary import fit_summary
from hisea._tables.fish import Fish
from hisea._tables.reader import read_fish
from hisea.run._known_fish import (
    BaselineRequest,
    baseline_warnings,
    declare_matrix,
    described_baseline,
    fit_classifier,
    text_page,
)


@dataclass(frozen=True)
class FitRequest(BaselineRequest):
    """What the user asked `hisea fit` to work out."""

    mixture: TableSource | None = declare.source(
        "The mixed fish. Without it, they are the baseline's fish that have no stock.", optional=True
    )
    _: KW_ONLY
    by: str | None = declare.text("COLUMN", "Fit a mixture for each value of this column, such as year.")
    bootstrap: int = declare.replicates("Replicates, for standard errors and 95% intervals.")
    seed: int = declare.seed()
    matrix: str = declare_matrix()


def _far_fish_warnings(evidence: Discriminant, mixed: Fish) -> list[str]:
    lines = [f"line {mixed.lines[row]}" for row in far_fish(evidence.classifier, evidence.points)]
    return [f"{mixed.name}: " + warning for warning in far_fish_warnings(lines)]


@subcommand("hisea", FitRequest)
def fit(request: FitRequest) -> Report:
    """Estimate the stock composition of a mixed sample, as `hisea fit` does."""
    wanted = request.fish._replace(by=request.by)
    reading, mixed = read_fish(request.baseline, request.mixture, wanted, request.table)
    baseline = described_baseline(reading, request.classifier, request.matrix)

    evidence = fit_classifier(baseline, mixed.values)
    groups = mixture_rows(mixed.labels, len(mixed.values))
    with Progress("hisea: replicate") as progress:
        result = analyse(evidence, groups, Bootstrap(request.bootstrap, request.seed), progress)

    return Report(
        page=partial(text_page, fit_summary(baseline, evidence.baseline.sizes, mixed, request.by, result)),
        document=partial(fit_document, baseline, result),
        rows=partial(fish_rows, mixed, result),
        draw=partial(draw_fit, evidence=evidence, fit=result),
        warnings=[
            *baseline_warnings(baseline, evidence, groups),
            *result.warnings,
            *_far_fish_warnings(evidence, mixed),
        ],
        accounts=reading.accounts,
    )
