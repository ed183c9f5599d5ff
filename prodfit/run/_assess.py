"""`assess`: read each stock, sample its posterior, and judge the result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from fishcore.command.console import Progress
from fishcore.errors import quoted
from fishcore.reports.result import Report
from fishcore.requests import declare
from fishcore.requests.kinds import Texts
from fishcore.requests.subcommand import subcommand
from prodfit._models.assess.fitting import assess_stock
from prodfit._models.dynamic import choices
from prodfit._reports.assess import data, plot, summary, verdicts
from prodfit._reports.assess.data import Assessed
from prodfit.run._priors import RESILIENCE, checked_priors
from prodfit.run._stocks import StockRequest, Subject, each_stock


@dataclass(frozen=True, kw_only=True)
class AssessRequest(StockRequest):
    """The options of `prodfit assess`."""

    prior: Sequence[str] | Mapping[str, str | float | Sequence[float]] = declare.texts(
        "NAME=MEDIAN,SD",
        "A lognormal prior on r, fmsy, k, m, initial, process or sigma. "
        "NAME=LOW..HIGH gives its 95% range, and NAME=VALUE fixes it.",
    )
    resilience: str | None = declare.choice([*RESILIENCE], "FishBase's class, as a prior on r.")
    retrospective: int = declare.whole(
        0, choices.MAX_PEELS, "Refit without the last 1 to N years, for Mohn's rho and the hindcast.", 0
    )
    project: Sequence[float] | None = declare.numbers(
        "C1,C2,...", "Project these constant catches.", most=choices.MAX_PROJECTIONS
    )
    years: int = declare.whole(1, choices.MAX_PROJECTED_YEARS, "How far to project.", 10, needs="project")
    seed: int = declare.seed()


@subcommand("prodfit", AssessRequest)
def assess(request: AssessRequest) -> Report:
    """Assess a stock from its catches and indices, with process error and priors.

    The result's `to_frame("draws")` has the draws from the posterior.
    """
    priors = checked_priors(Texts().read(request.prior), request.resilience)
    catches = tuple(request.project or ())
    extras = choices.Extras(request.retrospective, catches, request.years, seed=request.seed)

    def fit(subject: Subject) -> tuple[Assessed, list[str]]:
        where = "" if subject.group is None else f"{quoted(subject.group)}: "
        with Progress(f"prodfit: {where}sampling, step") as progress:
            result = assess_stock(subject.stock, priors, extras, subject.number, progress)
        return Assessed(subject.group, result), [where + each for each in verdicts.warnings(result)]

    stocks = each_stock(request, fit, with_cvs=True)
    return Report(
        page=partial(summary.page, stocks.name, stocks.fitted),
        document=partial(data.document, stocks.fitted),
        rows=partial(data.year_rows, stocks.fitted),
        draw=partial(plot.draw, stocks=stocks.fitted),
        warnings=stocks.warnings,
        accounts=stocks.accounts,
        other_tables={"draws": partial(data.draw_rows, stocks.fitted)},
    )
