"""`hisea fit`: the composition of a mixture, from two tables."""

from typing import NamedTuple

import click

from fishcore.command import options
from fishcore.command.console import Progress
from fishcore.command.options import Delivery
from fishcore.command.results import Report, deliver
from fishcore.tables.options import TableOptions
from hisea._commands.baseline_options import (
    BaselineOptions,
    baseline_options,
    baseline_warnings,
    described_baseline,
    fit_classifier,
)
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


class FitRequest(NamedTuple):
    """What the user asked `hisea fit` to work out."""

    baseline: BaselineOptions
    mixture: str | None
    by: str | None
    bootstrap: int
    seed: int
    table: TableOptions


def _far_fish_warnings(evidence: Discriminant, mixed: Fish) -> list[str]:
    lines = [f"line {mixed.lines[row]}" for row in far_fish(evidence.classifier, evidence.points)]
    return [f"{mixed.name}: {warning}" for warning in far_fish_warnings(lines)]


def _report(request: FitRequest) -> Report:
    """Read the tables, fit the model, and say how each output is made."""
    wanted = request.baseline.fish_request._replace(by=request.by)
    reading, mixed = read_fish(request.baseline.baseline_path, request.mixture, wanted, request.table)
    baseline = described_baseline(reading, request.baseline)

    evidence = fit_classifier(baseline, mixed.values)
    groups = mixture_rows(mixed.labels, len(mixed.values))
    with Progress("hisea: replicate") as progress:
        fit = analyse(evidence, groups, Bootstrap(request.bootstrap, request.seed), progress)

    return Report(
        summary=lambda: fit_summary(baseline, evidence.baseline.sizes, mixed, request.by, fit),
        document=lambda: fit_document(baseline, fit),
        rows=lambda: fish_rows(mixed, fit),
        draw=lambda figure: draw_fit(figure, evidence, fit),
        warnings=[
            *baseline_warnings(baseline, evidence, groups),
            *fit.warnings,
            *_far_fish_warnings(evidence, mixed),
        ],
        accounts=reading.accounts,
    )


@click.command("fit")
@baseline_options
@click.argument("mixture", required=False)
@click.option("--by", metavar="COLUMN", help="Fit a mixture for each value of this column, such as year.")
@options.bootstrap_options
@options.table_options
@options.result_options
@options.gathered("request", FitRequest)
def command(request: FitRequest, delivery: Delivery) -> int:
    """Estimate a mixture's composition from tables, exactly.

    BASELINE has a row for each fish of known stock: its stock and its measurements. MIXTURE has the
    same measurements for the mixed fish. Each is text, .xlsx, a legacy HISEA data file, or - for
    standard input. Without MIXTURE, the mixed fish are those of BASELINE whose stock is blank.
    """
    inputs = [*request.baseline.paths, *([request.mixture] if request.mixture else [])]
    return deliver("hisea", lambda: _report(request), inputs, delivery)
