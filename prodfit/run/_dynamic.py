"""`prodfit dynamic`: read each stock, and fit each shape through time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from fishcore.command.console import Progress
from fishcore.reports.result import Report
from fishcore.requests import declare
from fishcore.requests.subcommand import subcommand
from prodfit._models.dynamic import choices
from prodfit._models.dynamic.choices import Extras, checked_model
from prodfit._models.dynamic.fitting import fit_stock
from prodfit._models.shape import FOX, SCHAEFER
from prodfit._reports.dynamic import data, plot, summary
from prodfit._reports.dynamic.data import StockFits
from prodfit.run._stocks import StockRequest, Subject, each_stock, subject


@dataclass(frozen=True, kw_only=True)
class DynamicRequest(StockRequest):
    """The options of `prodfit dynamic`. None stands for one that was not given."""

    m: float | str | None = declare.text(
        "NUMBER|estimated", "The shape: 1 is Fox, 2 is Schaefer.  [default: 2 and 1]"
    )
    initial: float | str = declare.text(
        "NUMBER|estimated", "The first year's biomass, as a share of the unfished biomass.", "1"
    )
    process_ratio: float = declare.real(
        "X", "Let the stock vary by chance (process error), with an SD of X times the indices' SD.", 0.0
    )
    retrospective: int = declare.whole(
        0, choices.MAX_PEELS, "Refit without the last 1 to N years, for Mohn's rho.", 0
    )
    project: Sequence[float] | None = declare.numbers(
        "C1,C2,...", "Project these constant catches.", choices.MAX_PROJECTIONS
    )
    years: int | None = declare.whole(
        1, choices.MAX_PROJECTED_YEARS, "How many years to project.  [default: 10]", needs="project"
    )
    bootstrap: int = declare.replicates("Bootstrap replicates, for intervals and bands.")
    seed: int = declare.seed()


@subcommand("prodfit", DynamicRequest)
def dynamic(request: DynamicRequest) -> Report:
    """Fit the production model through time by maximum likelihood, without priors."""
    shapes: list[float | str] = [SCHAEFER, FOX] if request.m is None else [request.m]
    models = [checked_model(m, request.initial, request.process_ratio) for m in shapes]
    catches, years = tuple(request.project or ()), request.years or Extras().years
    extras = Extras(request.retrospective, catches, years, request.bootstrap, request.seed)

    def fit_shapes(each: Subject) -> tuple[StockFits, list[str]]:
        with Progress("prodfit: replicate") as progress:
            fits = [fit_stock(each.stock, model, extras, each.number, progress) for model in models]
        warnings = [f"{subject(each.group, fit.model.m)}: " + doubt for fit in fits for doubt in fit.warnings]
        return StockFits(each.group, fits), warnings

    stocks = each_stock(request, fit_shapes)
    return Report(
        page=partial(summary.page, stocks.name, stocks.fitted),
        document=partial(data.document, stocks.fitted),
        rows=partial(data.year_rows, stocks.fitted),
        draw=partial(plot.draw, stocks=stocks.fitted),
        warnings=stocks.warnings,
        accounts=stocks.accounts,
    )
