"""The page of `prodfit assess`. It leads with MSY and the status, unless the data give no scale."""

import math
from collections.abc import Sequence

from fishcore.advice import option
from fishcore.errors import listed
from fishcore.reports.formatting import fixed, interval, number, short_names, shortened
from fishcore.reports.page import Block, Page, Table
from prodfit._models.assess.result import Assessment
from prodfit._models.status import Estimate
from prodfit._reports.assess import methods
from prodfit._reports.assess.data import Assessed
from prodfit._reports.assess.verdicts import PRIOR_NAMES, checks, scale_doubt
from prodfit._reports.through_time import words

_MOST_YEARS = 10  # across the table of catch options


def page(file: str, stocks: Sequence[Assessed]) -> Page:
    """With several stocks, one table of them all; else the answer, then the details."""
    title, blocks = f"Stock assessment: {file}", list[Block]()
    if len(stocks) > 1:
        named = [(shortened(group or "", 18), each) for group, fit in stocks for each in fit.projections]
        answer, blocks = _overview(stocks), [_stocks(stocks), words.final_outlook(named, "Stock")]
    else:
        ((group, fit),) = stocks
        title += "" if group is None else f", {group}"
        answer = [*_caveat(fit), _answer(fit)]
        blocks = [_estimates(fit), _kobe(fit), _catch_options(fit), _checks(fit), _priors(fit), _timing(fit)]
    return Page(title, answer, (), blocks, *methods.described(stocks))


def _timing(fit: Assessment) -> str:
    if fit.stock.timing.any():
        return methods.timing_sentence(fit)
    return f"{methods.timing_sentence(fit)} If one was taken later, give " + option("--timing") + "."


def _rough(value: float | None) -> str:
    """Three significant digits: a fourth would change with the seed."""
    return number(None if value is None else float(f"{value:.3g}"), 3)


def _limits(estimate: Estimate) -> str:
    return interval(estimate.lower, estimate.upper, _rough)


def _caveat(fit: Assessment) -> list[str]:
    if math.isnan(fit.scale.k):
        return ["K was fixed, so the size of this stock comes from that choice and not from the data."]
    return [f"{doubt[0].upper()}{doubt[1:]}."] if (doubt := scale_doubt(fit)) else []


def _answer(fit: Assessment) -> str:
    unit, last = words.unit_of(fit.stock), fit.stock.last_year
    return (
        f"MSY is {_rough(fit.msy.value)}{unit} a year (95% interval {_limits(fit.msy)}). "
        f"At the start of {last + 1} the stock was at {fixed(fit.b_bmsy.value, 2)} times Bmsy "
        f"({fixed(fit.b_bmsy.lower, 2)} to {fixed(fit.b_bmsy.upper, 2)}), "
        f"and the chance that it was above Bmsy is {words.chance(fit.p_above_bmsy)}. "
        f"Fishing in {last} was at {fixed(fit.f_fmsy.value, 2)} times Fmsy "
        f"({fixed(fit.f_fmsy.lower, 2)} to {fixed(fit.f_fmsy.upper, 2)}). "
        f"The advised catch for {last + 1} is {_rough(fit.advice)}{unit}."
    )


def _estimates(fit: Assessment) -> Table:
    stock = fit.stock
    named = {
        words.titled("MSY", stock): fit.msy,
        f"B/Bmsy, start of {stock.last_year + 1}": fit.b_bmsy,
        f"F/Fmsy in {stock.last_year}": fit.f_fmsy,
        words.titled("K", stock): fit.k,
        words.titled("Bmsy", stock): fit.bmsy,
        "Fmsy": fit.fmsy,
        "r": fit.r,
    }
    rows = [[name, _rough(each.value), _limits(each)] for name, each in named.items()]
    return Table(["", "median", "95% interval"], rows)


def _kobe(fit: Assessment) -> Table:
    green, yellow, orange, red = map(words.chance, fit.kobe)
    rows = [
        ["F above Fmsy", f"{red} (red)", f"{orange} (orange)"],
        ["F below Fmsy", f"{yellow} (yellow)", f"{green} (green)"],
    ]
    return Table(["Kobe quadrant", "B below Bmsy", "B above Bmsy"], rows)


def _catch_options(fit: Assessment) -> Table:
    years = fit.projections[0].year if fit.projections else ()
    shown = range(len(years))[:: -math.ceil(len(years) / _MOST_YEARS) or 1][::-1]
    rows = []
    for projection in fit.projections:
        assert projection.chances is not None
        middle, (above, collapse) = projection.b_bmsy.middle, projection.chances
        rows.append([f"{projection.catch:.10g}", "B/Bmsy", *(fixed(middle[year], 2) for year in shown)])
        rows.append(["", "above Bmsy", *(words.chance(above[year]) for year in shown)])
        rows.append(["", "collapse", *(words.chance(collapse[year]) for year in shown)])
    first = fit.stock.last_year + 1
    title = f"Under a constant catch from {first}: B/Bmsy and its chances, at the start of each year"
    return Table(["Catch", "", *(str(years[year]) for year in shown)], rows, labels=2, title=title)


def _checks(fit: Assessment) -> Table:
    return Table(
        ["Check", "verdict", "result"],
        [[each.name, each.verdict, each.result] for each in checks(fit)],
        labels=3,
    )


def _priors(fit: Assessment) -> Table:
    rows, owners = [], dict(zip(fit.stock.names, short_names(fit.stock.names)))
    for prior, owner, posterior, _ in fit.parameters:
        name = words.titled("K", fit.stock) if prior.name == "k" else PRIOR_NAMES[prior.name]
        before = [_rough(prior.median), interval(*prior.limits, _rough) if prior.sd else "fixed"]
        after = [_rough(posterior.value), _limits(posterior)] if prior.sd else ["-", "-"]
        source = "default" if prior.is_default else "yours"
        rows.append([name if owner is None else f"{name}, {owners[owner]}", source, *before, *after])
    return Table(["Parameter", "", "prior", "95% range", "posterior", "95% interval"], rows, labels=2)


def _overview(stocks: Sequence[Assessed]) -> list[str]:
    small = sum(fit.b_bmsy.value < 1 for _, fit in stocks)
    pressed = sum(fit.f_fmsy.value > 1 for _, fit in stocks)
    answer = [
        f"Of {len(stocks)} stocks, the biomass is probably below Bmsy in {small}, "
        f"and fishing is probably above Fmsy in {pressed}."
    ]
    if unscaled := listed([group or "" for group, fit in stocks if _caveat(fit)]):
        return [
            f"The size of these stocks comes more from the prior on K than from the data: {unscaled}.",
            *answer,
        ]
    return answer


def _stocks(stocks: Sequence[Assessed]) -> Table:
    rows = []
    for name, (_, fit) in zip(short_names([each.group or "" for each in stocks], 16), stocks):
        ratios = [fixed(fit.b_bmsy.value, 2), fixed(fit.f_fmsy.value, 2), words.chance(fit.kobe.green)]
        failed = sum(check.verdict == "fails" for check in checks(fit))
        rows.append([name, _rough(fit.msy.value), _limits(fit.msy), *ratios, _rough(fit.advice), str(failed)])
    headers = [
        "Stock",
        words.titled("MSY", stocks[0].fit.stock),
        "95% interval",
        "B/Bmsy",
        "F/Fmsy",
        "green",
        "advice",
        "fails",
    ]
    key = (
        "'green' is the chance that B is above Bmsy and F below Fmsy, 'advice' is next year's catch, "
        "and 'fails' counts the failed checks."
    )
    return Table(headers, rows, notes=[f"{key} {words.DETAILS}"])
