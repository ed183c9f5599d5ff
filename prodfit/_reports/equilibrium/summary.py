"""The readable summary of `prodfit fit`."""

import math
from collections.abc import Sequence

from fishcore.errors import printable
from fishcore.reports.formatting import interval, number, text_table
from prodfit._models.dynamic.fitting import MsyRange
from prodfit._models.equilibrium.catchability import Catchability
from prodfit._models.equilibrium.estimates import Estimate
from prodfit._models.equilibrium.fitting import EquilibriumFit
from prodfit._models.series import Series, constant_year_classes
from prodfit._models.shape import ESTIMATED
from prodfit._reports.equilibrium.stock_fits import StockFits
from prodfit._reports.names import interval_words, model_name

_CAVEAT = "Equilibrium methods such as this tend to overestimate MSY for a declining stock."
_CHECKED = "The dynamic MSY does not assume equilibrium; 'prodfit dynamic' gives it in full."
_UNCHECKED = "This fit could not be checked against the dynamic model; 'prodfit dynamic' says why."
_MOST_YEARS_SHOWN = 80  # a longer table would push the answer far off the screen; the CSV has every year


def summary(file: str, stocks: Sequence[StockFits]) -> str:
    """Each stock in turn, and what its check means."""
    has_check = any(stock.dynamic for stock in stocks)
    parts = [_one_stock(file, stock, in_full=len(stocks) == 1) for stock in stocks]
    return "\n\n".join([*parts, f"{_CAVEAT}\n{_CHECKED if has_check else _UNCHECKED}"])


def _one_stock(file: str, stock: StockFits, in_full: bool) -> str:
    """The comparison first; then each fit, and the years if there is only one."""
    fits, first = stock.fits, stock.fits[0]
    paragraphs = [
        _heading(file if stock.group is None else f"{file}, {stock.group}", first),
        _comparison(stock),
    ]
    if in_full:
        paragraphs += [_details(fit) for fit in fits]
        if len(fits) == 1 and first.curve is not None and len(first.series.year) <= _MOST_YEARS_SHOWN:
            paragraphs.append(_years(first))
    return "\n\n".join(paragraphs)


def _heading(name: str, fit: EquilibriumFit) -> str:
    year = fit.series.year
    span = f"Years {year[0]:.0f} to {year[-1]:.0f}, {fit.years_fitted} fitted"
    weighting = "weighted" if fit.choices.weighted else "unweighted"
    lines = [
        f"Surplus production: {printable(name)}",
        f"{span}; {_averaging(fit.series)}; {weighting}",
    ]
    return "\n".join(lines)


def _averaging(series: Series) -> str:
    if series.already_averaged:
        return "effort averaged beforehand"
    year_classes = constant_year_classes(series)
    if year_classes == 1:
        return "effort not averaged (see --year-classes)"
    return f"effort averaged over {year_classes or 'varying'} year classes"


def _dynamic_cells(check: MsyRange | None) -> list[str]:
    if check is None:
        return ["-", "-"]
    if math.isnan(check.msy):
        return ["no optimum", "-" if math.isnan(check.upper) else interval_words(check.lower, check.upper, 4)]
    return [number(check.msy), interval_words(check.lower, check.upper, 4)]


def _comparison(stock: StockFits) -> str:
    rows = []
    for fit in stock.fits:
        msy = "no optimum" if fit.curve is None else number(fit.estimates.msy.value, 6)
        row = [model_name(fit.choices.m), msy, number(fit.estimates.fopt.value, 6), number(fit.ssq, 4)]
        rows.append(row + (_dynamic_cells(stock.dynamic.get(fit.choices.m)) if stock.dynamic else []))
    headers = ["Model", "MSY", "at effort", "sum of sq.", "dynamic MSY", "its 95% interval"]
    table = text_table(headers[: len(rows[0])], rows)
    if any(fit.choices.m == 0 for fit in stock.fits):
        return f"{table}\nAt m = 0 the yield never peaks: its MSY is the limit at infinite effort."
    return table


def _details(fit: EquilibriumFit) -> str:
    name = model_name(fit.choices.m)
    if fit.curve is None:
        return f"{name}: {fit.warnings[0]}."
    rows = [
        _estimate_row("MSY", fit.estimates.msy),
        _estimate_row("optimum effort", fit.estimates.fopt),
        _estimate_row("optimum CPUE", fit.estimates.uopt),
        _estimate_row("unfished CPUE", fit.estimates.umax),
    ]
    if fit.choices.m == ESTIMATED:
        rows.insert(0, _estimate_row("m", fit.estimates.m, digits=5))
    lines = [
        f"Fit: {name}",
        text_table(["", "estimate", "SE", "95% interval"], rows),
        f"Sum of squares {number(fit.ssq, 6)} on {fit.df} df.",
    ]
    if fit.catchability.known:
        lines.append(_catchability(fit.catchability))
    return "\n".join(lines)


def _estimate_row(label: str, estimate: Estimate, digits: int = 6) -> list[str]:
    limits = interval(estimate.lower, estimate.upper, lambda limit: number(limit, 4))
    return [label, number(estimate.value, digits), number(estimate.se, 3), limits]


def _catchability(q: Catchability) -> str:
    mean = f"Catchability: mean {number(q.mean, 3)} (SE {number(q.se, 3)})"
    signs = f"{q.negative} of {q.known} yearly values are negative"
    return f"{mean}; {signs}, so it is unreliable." if q.negative else f"{mean}; {signs}."


def _years(fit: EquilibriumFit) -> str:
    series = fit.series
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
    return text_table(headers, rows, labels=0)
