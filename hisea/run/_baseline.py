"""Whether a baseline's stocks can be told apart, and with what."""

from functools import partial

from fishcore.advice import remedy
from fishcore.command.console import Progress
from fishcore.errors import InputError
from fishcore.reports.result import Report
from fishcore.requests.subcommand import subcommand
from hisea._models.assessment import assess
from hisea._reports.assessment import data, plot, summary
from hisea._tables.reader import read_baseline
from hisea.run._known_fish import (
    BaselineRequest,
    baseline_warnings,
    described_baseline,
    fit_classifier,
    text_page,
)


@subcommand("hisea", BaselineRequest)
def baseline(request: BaselineRequest) -> Report:
    """Find how well a baseline's stocks can be told apart, as `hisea baseline` does."""
    reading = read_baseline(request.baseline, request.fish, request.table)
    account, warnings = described_baseline(reading, request.classifier), []
    try:
        evidence = fit_classifier(account)
    except InputError:
        if "classifier" in request.given:
            raise
        # The question can still be answered; if not, this fails in the same way.
        account = described_baseline(reading, "shrinkage")
        evidence = fit_classifier(account)
        cause = f"{account.fish.name}: too few fish for lda"
        warnings.append(f"{cause}, so these figures are for " + remedy("--classifier", "shrinkage"))
    with Progress("hisea: subset") as progress:
        result = assess(evidence, baseline_warnings(account, evidence), progress)
    return Report(
        page=partial(text_page, summary.summary(account, evidence.baseline.sizes, result)),
        document=partial(data.document, account, result),
        rows=partial(data.fish_rows, account.fish, result),
        draw=partial(plot.draw, evidence=evidence, result=result),
        warnings=[*warnings, *result.warnings],
        accounts=reading.accounts,
    )
