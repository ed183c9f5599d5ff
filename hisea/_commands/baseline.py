"""`hisea baseline`: whether a baseline's stocks can be told apart, and with what."""

import click

from fishcore.command import options
from fishcore.command.console import Progress
from fishcore.command.options import Delivery
from fishcore.command.results import Report, deliver
from fishcore.errors import InputError
from fishcore.tables.options import TableOptions
from hisea._commands.baseline_options import (
    BaselineOptions,
    baseline_warnings,
    described_baseline,
    fit_classifier,
    held_out_options,
)
from hisea._models.assessment import assess
from hisea._reports.assessment import data, plot, summary
from hisea._tables.reader import read_baseline


def _report(given: BaselineOptions, table: TableOptions, may_fall_back: bool) -> Report:
    reading = read_baseline(given.baseline_path, given.fish_request, table)
    baseline, warnings = described_baseline(reading, given), []
    try:
        evidence = fit_classifier(baseline)
    except InputError:
        if not may_fall_back:
            raise
        # The question can still be answered; if not, this fails in the same way.
        baseline = described_baseline(reading, given._replace(classifier="shrinkage"))
        evidence = fit_classifier(baseline)
        warnings.append(
            f"{baseline.fish.name}: too few fish for lda, so these figures are for --classifier shrinkage"
        )
    with Progress("hisea: subset") as progress:
        result = assess(evidence, warnings + baseline_warnings(baseline, evidence), progress)
    return Report(
        summary=lambda: summary.summary(baseline, evidence.baseline.sizes, result),
        document=lambda: data.document(baseline, result),
        rows=lambda: data.fish_rows(baseline.fish, result),
        draw=lambda figure: plot.draw(figure, evidence, result),
        warnings=list(result.warnings),
        accounts=reading.accounts,
    )


@click.command("baseline")
@held_out_options
@options.table_options
@options.result_options
def command(baseline: BaselineOptions, table: TableOptions, delivery: Delivery) -> int:
    """Check whether a baseline's stocks can be told apart.

    BASELINE has a row for each fish of known stock: its stock and its measurements. Each fish is
    classified by a rule fitted without it, for each classifier and for subsets of the variables.
    """
    source = click.get_current_context().get_parameter_source("classifier")
    may_fall_back = source is click.core.ParameterSource.DEFAULT
    return deliver("hisea", lambda: _report(baseline, table, may_fall_back), baseline.paths, delivery)
