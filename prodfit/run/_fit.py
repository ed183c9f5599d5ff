"""`prodfit fit`: read each stock, fit every shape at equilibrium, and check the result."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from fishcore.advice import command
from fishcore.errors import quoted
from fishcore.reports.result import Report
from fishcore.requests import declare
from fishcore.requests.kinds import as_text
from fishcore.requests.subcommand import subcommand
from prodfit._models.equilibrium.fitting import Choices, EquilibriumFit, TooFewYears, fit_series
from prodfit._models.series import Series, omissions
from prodfit._models.shape import ESTIMATED, FOX, SCHAEFER, Shape, shape_option
from prodfit._reports.equilibrium.document import document
from prodfit._reports.equilibrium.plot import draw
from prodfit._reports.equilibrium.rows import year_rows
from prodfit._reports.equilibrium.stock_fits import StockFits, Units
from prodfit._reports.equilibrium.summary import page
from prodfit._tables.history import History, HistoryRequest
from prodfit._tables.reader import open_sources, read_history, with_unfitted_years
from prodfit.run._fit_check import Rival, dynamic_ranges, overestimate, rivals
from prodfit.run._stocks import HistoryOptions, each_history, subject

_COMPARED_SHAPES: tuple[Shape, ...] = (0, FOX, SCHAEFER, ESTIMATED)


@dataclass(frozen=True, kw_only=True)
class FitRequest(HistoryOptions):
    """The options of `prodfit fit`. None stands for one that was not given."""

    m: float | str | None = declare.text(
        "NUMBER|estimated", "The shape: 1 is Fox, 2 is Schaefer.  [default: 0, 1, 2 and estimated]"
    )
    year_classes: int | str | None = declare.text(
        "K",
        "Average effort over K years, or name a column of K.  [default: a year_classes column, or 1]",
    )
    weighted: bool | None = declare.flag(
        "Minimise relative or absolute errors in CPUE.  [default: weighted, or as a .PAR file says]",
        opposite="--unweighted",
    )


def _fit_shapes(
    group: str | None, series: Series, shapes: Sequence[Shape], weighted: bool
) -> tuple[list[EquilibriumFit], list[str]]:
    """The fits and their warnings. A later shape that needs more years is left out, with a warning."""
    fits: list[EquilibriumFit] = []
    warnings = []
    for m in shapes:
        try:
            fit = fit_series(series, Choices(m, weighted))
        except TooFewYears as error:
            if not fits:
                raise
            warnings.append(f"{subject(group, m)}: {error}")
            continue
        fits.append(fit)
        if m != 0 or len(shapes) == 1:  # m = 0 never answers a comparison, so its doubts stay in its table
            warnings += [f"{subject(group, m)}: {doubt}" for doubt in fit.warnings]
    return fits, warnings


def _too_high(stock: StockFits, rival: Rival, request: FitRequest) -> list[str]:
    warning = overestimate(stock.fits, stock.dynamic)
    if warning is None:
        return []
    reading = request.words(["file", "index_file", "by", "data_set", "legacy_input"])
    assess = command(["prodfit", "assess", *reading, *rival.options.as_words()])
    return [("" if stock.group is None else f"{quoted(stock.group)}, ") + f"{warning}. Run: " + assess]


@subcommand("prodfit", FitRequest)
def fit(request: FitRequest) -> Report:
    """Fit PRODFIT's equilibrium production model exactly. To assess a stock, use `assess`."""
    shapes = _COMPARED_SHAPES if request.m is None else [shape_option(request.m)]
    year_classes = None if request.year_classes is None else as_text(request.year_classes)
    wanted = HistoryRequest(year_classes, request.data_set, request.by, legacy_input=request.legacy_input)
    sources = open_sources(request.file, request.index_file, request.table)
    reading = with_unfitted_years(read_history(sources, wanted, request.table))
    weighted = reading.weighted if request.weighted is None else request.weighted
    through_time = rivals(sources, wanted, request.table, len(reading.histories))

    def fit_history(history: History, _: int) -> tuple[StockFits, list[str]]:
        group, series, rival = history.group, history.series(), through_time.get(history.group)
        fits, doubts = _fit_shapes(group, series, shapes, weighted)
        stock = StockFits(group, fits, dynamic_ranges(rival.stock, fits) if rival else {})
        where = reading.name if group is None else f"{reading.name}, {quoted(group)}"
        gaps = [f"{where}: {each}" for each in omissions(series, fits[0].average_effort)]
        return stock, gaps + doubts + (_too_high(stock, rival, request) if rival else [])

    stocks = each_history(reading, fit_history)
    rates = reading.accounts[-1]
    units = Units(reading.catch_unit, rates.unit("effort") or "", rates.unit("cpue") or "")
    return Report(
        page=partial(page, reading.name, stocks.fitted, units),
        document=partial(document, stocks.fitted),
        rows=partial(year_rows, stocks.fitted),
        draw=partial(draw, stocks=stocks.fitted, units=units),
        warnings=stocks.warnings,
        accounts=stocks.accounts,
    )
