"""The readable summary of `prodfit fit`."""

import math
from collections.abc import Sequence

from fishcore.advice import option
from fishcore.reports.formatting import interval, number, short_names
from fishcore.reports.page import Block, Page, Table
from fishcore.reports.plotting import with_unit
from prodfit._models.dynamic.fitting import MsyRange
from prodfit._models.equilibrium.catchability import Catchability
from prodfit._models.equilibrium.doubts import NO_PEAK
from prodfit._models.equilibrium.estimates import Estimate
from prodfit._models.equilibrium.fitting import EquilibriumFit
from prodfit._models.shape import ESTIMATED
from prodfit._reports.equilibrium import answer
from prodfit._reports.equilibrium.plot import caption
from prodfit._reports.equilibrium.stock_fits import StockFits, Units
from prodfit._reports.names import interval_words, model_name

_MOST_YEARS_SHOWN = 80  # a longer table would fill several screens; the CSV has every year
_MOST_ANSWERS = 6  # for more stocks, the table answers


def page(file: str, stocks: Sequence[StockFits], units: Units) -> Page:
    """The answer and its doubts, the shapes side by side, and for one stock each fit in full."""
    title, blocks = f"Equilibrium surplus production: {file}", [_comparison(stocks, units)]
    if len(stocks) == 1:
        (stock,) = stocks
        title += "" if stock.group is None else f", {stock.group}"
        answers, doubts = [answer.answer(stock, units)], answer.doubts(stock, units)
        blocks += [_details(fit, units) for fit in stock.fits]
        blocks += [_years(stock.fits[0])] if len(stock.fits) == 1 else []
    elif len(stocks) <= _MOST_ANSWERS:
        answers = [f"{stock.group}: {answer.answer(stock, units)}" for stock in stocks]
        doubts = [
            f"{each.group}: {doubt}" for each in stocks for doubt in answer.doubts(each, units) if doubt
        ]
    else:
        answers, doubts = [f"The table gives the equilibrium MSY of each of {len(stocks):,} stocks."], []
    doubts.append(answer.caveat(stocks))
    return Page(title, answers, doubts, blocks, caption(stocks), answer.methods(stocks), answer.CITATIONS)


def _data_used(stocks: Sequence[StockFits]) -> str:
    fit = stocks[0].fits[0]
    effort = " or ".join(dict.fromkeys(answer.averaging(stock.fits[0].series) for stock in stocks))
    see = " (see " + option("--year-classes") + ")" if effort == "not averaged" else ""
    errors = "relative" if fit.choices.weighted else "absolute"
    choices = f"Effort is {effort}{see}, and the fit minimises {errors} errors in CPUE."
    if len(stocks) > 1:
        return choices
    first, last = fit.series.year[[0, -1]]
    return f"Of the years {first:.0f} to {last:.0f}, {fit.years_fitted} are fitted. {choices}"


def _dynamic_cells(check: MsyRange | None) -> list[str]:
    if check is None:
        return ["-", "-"]
    if math.isnan(check.msy):
        return ["no optimum", "-" if math.isnan(check.upper) else interval_words(check.lower, check.upper, 4)]
    return [number(check.msy), interval_words(check.lower, check.upper, 4)]


def _comparison(stocks: Sequence[StockFits], units: Units) -> Block:
    """A row for each stock and shape."""
    is_checked, has_groups = any(stock.dynamic for stock in stocks), len(stocks) > 1
    rows = []
    for name, stock in zip(short_names([stock.group or "" for stock in stocks], 16), stocks):
        for fit in stock.fits:
            msy = "no optimum" if fit.curve is None else number(fit.estimates.msy.value, 6)
            row = [model_name(fit.choices.m), msy, number(fit.estimates.fopt.value, 6), number(fit.ssq, 4)]
            check = _dynamic_cells(stock.dynamic.get(fit.choices.m)) if is_checked else []
            rows.append([name] * has_groups + row + check)
    headers = ["Model", with_unit("MSY", units.catch), "at effort", "sum of sq."]
    headers = ["Stock"] * has_groups + headers + ["dynamic MSY", "its 95% interval"] * is_checked
    notes = [_data_used(stocks)]
    if is_checked:
        notes.append("The dynamic MSY is that of 'prodfit dynamic', whose interval leaves out process error.")
    if any(fit.choices.m == 0 for fit in stocks[0].fits):
        notes.append("At m = 0 the yield never peaks: its MSY is the limit at infinite effort.")
    return Table(headers, rows, labels=1 + has_groups, notes=notes)


def _details(fit: EquilibriumFit, units: Units) -> Block:
    name = model_name(fit.choices.m)
    if fit.curve is None:
        return f"{name}: {fit.warnings[0]}."
    rows = [
        _estimate_row(with_unit("MSY", units.catch), fit.estimates.msy),
        _estimate_row(with_unit("optimum effort", units.effort), fit.estimates.fopt),
        _estimate_row(with_unit("optimum CPUE", units.cpue), fit.estimates.uopt),
        _estimate_row(with_unit("unfished CPUE", units.cpue), fit.estimates.umax),
    ]
    if fit.choices.m == ESTIMATED:
        rows.insert(0, _estimate_row("m", fit.estimates.m, digits=5))
    notes = [f"Sum of squares {number(fit.ssq, 6)} on {fit.df} df."]
    if fit.catchability.known:
        notes.append(_catchability(fit.catchability))
    notes += [f"Take care: {doubt}." for doubt in fit.warnings if doubt != NO_PEAK]
    return Table(["", "estimate", "SE", "95% interval"], rows, title=f"Fit: {name}", notes=notes)


def _estimate_row(label: str, estimate: Estimate, digits: int = 6) -> list[str]:
    limits = interval(estimate.lower, estimate.upper, lambda limit: number(limit, 4))
    return [label, number(estimate.value, digits), number(estimate.se, 3), limits]


def _catchability(q: Catchability) -> str:
    mean = f"Catchability: mean {number(q.mean, 3)} (SE {number(q.se, 3)})"
    signs = f"{q.negative} of {q.known} yearly values are negative"
    return f"{mean}; {signs}, so it is unreliable." if q.negative else f"{mean}; {signs}."


def _years(fit: EquilibriumFit) -> Block:
    series = fit.series
    if fit.curve is None or len(series.year) > _MOST_YEARS_SHOWN:
        return ""
    rows = [
        [
            f"{year:.0f}",
            number(series.catch[row], 4),
            number(series.effort[row], 4),
            number(fit.average_effort[row], 4),
            number(series.cpue[row], 4),
            number(fit.fitted[row], 4),
            number(fit.residuals[row], 2),
            number(fit.catchability.yearly[row], 2),
        ]
        for row, year in enumerate(series.year)
    ]
    headers = ["year", "catch", "effort", "average effort", "CPUE", "fitted", "residual", "q"]
    return Table(headers, rows, labels=0)
