"""Whether a baseline's stocks can be told apart, and with what."""

from functools import partial

from fishcore.advice import remedy
from fishcore.command.console import Progress
from fishcore.errors import InputError
from fishcore.reports.result import Report
from fishcore.requests.subcommand import subcommand
from hisea._models.assessment import assess
from hisea._reports.assessment import data, page, plot
from hisea._tables.reader import read_baseline
from hisea.run._known_fish import (
    BaselineRequest,
    described_baseline,
    fit_classifier,
    places_of,
)


@subcommand("hisea", BaselineRequest)
def baseline(request: BaselineRequest) -> Report:
    """Find how well a baseline's stocks can be told apart, as `hisea baseline` does."""
    reading = read_baseline(request.baseline, request.fish, request.table)
    account, warnings = described_baseline(reading, request.classifier), []
    try:
        evidence = fit_classifier(account, reading.regions)
    except InputError:
        if "classifier" in request.given:
            raise
        # The question can still be answered; if not, this fails in the same way.
        account = described_baseline(reading, "shrinkage")
        evidence = fit_classifier(account, reading.regions)
        cause = f"{account.fish.name}: too few fish for lda"
        warnings.append(f"{cause}, so these figures are for " + remedy("--classifier", "shrinkage"))
    with Progress("hisea: subset") as progress:
        result = assess(evidence, places_of(account.fish), progress)
    assessed = data.Assessed(account, evidence, result)
    return Report(
        page=partial(page.page, assessed),
        document=partial(data.document, assessed),
        rows=partial(data.rows, assessed),
        draw=partial(plot.draw, assessed),
        warnings=[*warnings, *result.warnings],
        accounts=reading.accounts,
    )
