"""The page of `prodfit dynamic`. It leads with MSY, and where the stock stands."""

import math
from collections.abc import Sequence

from fishcore.advice import option
from fishcore.errors import counted, listed, quoted
from fishcore.reports.formatting import fixed, number, short_names, shortened
from fishcore.reports.page import Block, Items, Page, Table
from prodfit._models.diagnostics import TOO_FEW_RUNS
from prodfit._models.dynamic.choices import Model
from prodfit._models.dynamic.result import StockFit
from prodfit._models.shape import ESTIMATED
from prodfit._models.status import Estimate
from prodfit._reports.dynamic import methods
from prodfit._reports.dynamic.data import StockFits
from prodfit._reports.names import interval_words, model_name
from prodfit._reports.through_time import words

_CLEARLY_WORSE = 2.0  # in log-likelihood, between models with as many parameters
_MATERIAL = 0.1  # a relative difference in MSY


def page(file: str, stocks: Sequence[StockFits]) -> Page:
    """With several stocks, one table of them all; else the answer, then the details."""
    title = f"Dynamic surplus production: {file}"
    blocks: list[Block]
    if len(stocks) > 1:
        answer, doubts = [_overview(stocks)], [_shape_matters(stocks)]
        blocks = [_stocks(stocks), _projections(stocks)]
    else:
        ((group, fits),) = stocks
        title += "" if group is None else f", {group}"
        lead, *others = _ranked(fits)
        answer, doubts = [_answer(lead)], [_comparison(lead, other) for other in others]
        fitted = [fit for fit in fits if fit.has_optimum]
        blocks = [_cautions(lead), *map(_estimates, fitted), _projections(stocks)]
        blocks += [_parameters(fitted), _indices(fitted)]
    blocks.append(_assumptions(stocks[0].fits[0].model))
    return Page(title, answer, doubts, blocks, *methods.described(stocks))


def _ranked(fits: Sequence[StockFit]) -> list[StockFit]:
    """In their own order, but with those that fit clearly worse, or not at all, last."""
    best = max((fit.loglik for fit in fits if fit.has_optimum), default=math.nan)
    return sorted(fits, key=lambda fit: not fit.loglik > best - _CLEARLY_WORSE)


def _interval_name(model: Model) -> str:
    return "95% interval" + ("" if model.process_ratio else " without process error")


def _limits(estimate: Estimate, digits: int) -> str:
    return interval_words(estimate.lower, estimate.upper, digits)


def _side(ratio: Estimate) -> str:
    """Which side of 1 a ratio is on, and whether its interval agrees."""
    is_above = ratio.value > 1
    is_clear = ratio.lower > 1 if is_above else ratio.upper < 1
    return ("" if is_clear else "probably ") + ("above" if is_above else "below")


def _finding(fit: StockFit) -> str:
    msy = f"{number(fit.msy.value, 4)}{words.unit_of(fit.stock)} a year"
    standing = f"the stock is {_side(fit.b_bmsy)} Bmsy, and fishing is {_side(fit.f_fmsy)} Fmsy"
    return f"MSY is {msy} ({_interval_name(fit.model)}: {_limits(fit.msy, 4)}); {standing}."


def _answer(fit: StockFit) -> str:
    if not fit.has_optimum:
        return f"With {model_name(fit.model.m)} there is {fit.warnings[0]}."
    is_open = math.isnan(fit.msy.lower + fit.msy.upper)
    return "These data do not settle MSY. " * is_open + f"With {model_name(fit.model.m)}, {_finding(fit)}"


def _cautions(fit: StockFit) -> Items:
    """The warnings about the fit that answers. Without an optimum, the answer has said it all."""
    return Items(f"Take care with {model_name(fit.model.m)}:", fit.warnings if fit.has_optimum else ())


def _disagree(one: StockFit, other: StockFit) -> bool:
    """Whether the two fit about as well, and yet differ in MSY or in the stock's status."""
    if not abs(one.loglik - other.loglik) < _CLEARLY_WORSE:
        return False
    sides = [(fit.b_bmsy.value > 1, fit.f_fmsy.value > 1) for fit in (one, other)]
    return sides[0] != sides[1] or abs(other.msy.value / one.msy.value - 1.0) > _MATERIAL


def _comparison(lead: StockFit, other: StockFit) -> str:
    """What another shape makes of the same data."""
    name = model_name(other.model.m)
    if not other.has_optimum:
        is_repeat = other.warnings == lead.warnings
        return f"The same is true of {name}." if is_repeat else _answer(other)
    if other.loglik <= lead.loglik - _CLEARLY_WORSE:
        gap = lead.loglik - other.loglik
        return f"With {name} the fit is worse, by {gap:.1f} in log-likelihood: {_finding(other)}"
    if _disagree(lead, other):
        return (
            f"The answer depends on the shape. With {name} the fit is about as good, but {_finding(other)} "
            "Report both, or use prodfit assess, which allows for the doubt about the shape."
        )
    return f"With {name} the fit and the answer are much the same: {_finding(other)}"


def _estimates(fit: StockFit) -> Table:
    last, notes = fit.stock.last_year, []
    rows = [
        [words.titled("MSY", fit.stock), number(fit.msy.value), _limits(fit.msy, 4)],
        [f"B/Bmsy, start of {last + 1}", number(fit.b_bmsy.value, 3), _limits(fit.b_bmsy, 3)],
        [f"F/Fmsy in {last}", number(fit.f_fmsy.value, 3), _limits(fit.f_fmsy, 3)],
    ]
    if boot := fit.bootstrap:
        counts = f"{boot.replicates:,} replicates, {boot.failed} without an optimum"
        notes.append(f"Chance of being above Bmsy: {words.chance(boot.p_above_bmsy)} ({counts}).")
    if past := fit.retrospective:
        rhos = f"{fixed(past.rho_b_bmsy, 3)} for B/Bmsy, {fixed(past.rho_f_fmsy, 3)} for F/Fmsy"
        notes.append(f"Mohn's rho, from {counted(len(past.peels), 'retrospective fit')}: {rhos}.")
    return Table([model_name(fit.model.m), "estimate", _interval_name(fit.model)], rows, notes=notes)


def _overview(stocks: Sequence[StockFits]) -> str:
    fitted = [fits[0] for _, fits in stocks if fits[0].has_optimum]
    shape = model_name(stocks[0].fits[0].model.m)
    opening = f"With {shape}, {len(fitted)} of {len(stocks)} stocks have an estimate"
    if not fitted:
        return f"{opening}."
    small, pressed = sum(fit.b_bmsy.value < 1 for fit in fitted), sum(fit.f_fmsy.value > 1 for fit in fitted)
    return f"{opening}. The biomass is below Bmsy in {small} of them, and fishing is above Fmsy in {pressed}."


def _shape_matters(stocks: Sequence[StockFits]) -> str:
    split = [quoted(group or "") for group, fits in stocks if _disagree(fits[0], fits[-1])]
    if not split:
        return ""
    return f"For {listed(split)} the answer depends on the shape: both fit about as well, and they disagree."


def _stocks(stocks: Sequence[StockFits]) -> Table:
    rows, first = [], stocks[0].fits[0]
    for name, (_, fits) in zip(short_names([each.group or "" for each in stocks], 18), stocks):
        for fit in fits:
            row = [number(fit.msy.value), _limits(fit.msy, 4) if fit.has_optimum else "no optimum"]
            row += [number(fit.b_bmsy.value, 3), number(fit.f_fmsy.value, 3)]
            row.append(fixed(fit.retrospective.rho_b_bmsy, 2) if fit.retrospective else "-")
            row.append(words.chance(fit.bootstrap.p_above_bmsy) if fit.bootstrap else "-")
            rows.append([name, str(fit.model.m), *row])
    headers = [
        "Stock",
        "m",
        words.titled("MSY", first.stock),
        "95% interval",
        "B/Bmsy",
        "F/Fmsy",
        "Mohn's rho",
        "above Bmsy",
    ]
    title = "" if first.model.process_ratio else "Each interval leaves out process error."
    return Table(*words.without_empty_columns(headers, rows), labels=2, title=title, notes=[words.DETAILS])


def _projections(stocks: Sequence[StockFits]) -> Table:
    named = [
        (model_name(fit.model.m) if group is None else f"{shortened(group, 16)}, m {fit.model.m}", projection)
        for group, fits in stocks
        for fit in fits
        for projection in fit.projections
    ]
    is_narrow = any(each.chances for _, each in named) and not stocks[0].fits[0].model.process_ratio
    return words.final_outlook(named, "Fit", ["The bands and chances leave out process error."] * is_narrow)


def _parameters(fits: Sequence[StockFit]) -> Table:
    if not fits:
        return Table([], [])
    stock = fits[0].stock
    names = [words.titled("K", stock), "r", "m", "initial B/K", words.titled("Bmsy", stock), "Fmsy"]
    columns = [[fit.k, fit.r, fit.m, fit.initial, fit.bmsy, fit.fmsy] for fit in fits]
    rows = [[name, *(number(value, 4) for value in values)] for name, *values in zip(names, *columns)]
    if fits[0].model.process_ratio:
        rows.append(["process SD", *(number(fit.process_sd, 3) for fit in fits)])
    rows.append(["log-likelihood", *(fixed(fit.loglik, 3) for fit in fits)])
    return Table(["", *(model_name(fit.model.m) for fit in fits)], rows)


def _indices(fits: Sequence[StockFit]) -> Table:
    rows = []
    for row, same_index in enumerate(zip(*(fit.indices for fit in fits))):
        for fit, (name, q, sigma, z, *_) in zip(fits, same_index):
            verdict = "-" if math.isnan(z) else "fails" if z < TOO_FEW_RUNS else "passes"
            counts = [str(fit.model.m), str(fit.stock.observed[row].sum())]
            rows.append([shortened(name), *counts, number(q, 4), number(sigma, 3), fixed(z, 2), verdict])
    return Table(["Index", "m", "years", "q", "sigma", "runs z", "runs test"], rows, labels=2)


def _assumptions(model: Model) -> str:
    size = "unfished" if model.initial == 1 else f"at {model.initial} times its unfished biomass, K"
    start = f"The stock is taken to start {size}; {option('--initial')} changes that. "
    if model.process_ratio:
        chance = f"The SD of process error is taken to be {model.process_ratio:g} times that of the indices."
    else:
        chance = (
            "Real stocks also vary by chance. That is process error, and without it the intervals are too "
            f"narrow. prodfit assess includes it, as does {option('--process-ratio')}."
        )
    return chance if model.initial == ESTIMATED else start + chance
