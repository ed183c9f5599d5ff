"""The sentences of `prodfit fit`: its answer, its doubts and its method."""

import math
from collections.abc import Sequence

from fishcore.errors import listed, quoted
from fishcore.reports.formatting import estimate, number
from prodfit._models.equilibrium.fitting import EquilibriumFit
from prodfit._models.series import Series, constant_year_classes
from prodfit._models.shape import ESTIMATED, FOX, SCHAEFER
from prodfit._reports.equilibrium.stock_fits import StockFits, Units, above_the_dynamic
from prodfit._reports.names import interval_words, model_name
from prodfit._reports.through_time.words import PELLA_TOMLINSON

CITATIONS = (
    "Fox, W. W. 1975. Fitting the generalized stock production model by least-squares and equilibrium "
    "approximation. Fishery Bulletin 73: 23-37.",
    PELLA_TOMLINSON,
)
_WELL_FITTING = 4.0  # n ln(ratio of two sums of squares): as with AIC, less does not rule a shape out
_DISAGREEMENT = 0.1  # of MSY
_USE_ASSESS = "For advice on a stock, use 'prodfit assess', which does not assume equilibrium."


def leading_fit(fits: Sequence[EquilibriumFit]) -> EquilibriumFit | None:
    """The fit that answers, if any has an MSY. Of several shapes, it is the better of Fox and Schaefer."""
    with_msy = [fit for fit in fits if not math.isnan(fit.estimates.msy.value)]
    usual = [fit for fit in with_msy if fit.choices.m in (FOX, SCHAEFER)]
    peaked = [fit for fit in with_msy if fit.estimates.m.value > 0 or len(fits) == 1]
    return min(usual or peaked, key=lambda fit: fit.ssq, default=None)


def _amount(value: float, unit: str) -> str:
    return estimate(value, None, None, unit)


def _msy(fit: EquilibriumFit, unit: str) -> str:
    msy = fit.estimates.msy
    return estimate(msy.value, msy.lower, msy.upper, unit)


def answer(stock: StockFits, units: Units) -> str:
    """One stock's MSY, with its 95% interval."""
    fit = leading_fit(stock.fits)
    if fit is None:
        has_curve = any(each.curve is not None for each in stock.fits)
        cause = "the fitted yield has no peak" if has_curve else "no curve fits them best"
        return f"These data give no MSY, as {cause}."
    fopt = fit.estimates.fopt.value
    effort = (
        "only at an infinite effort" if math.isnan(fopt) else f"at an effort of {_amount(fopt, units.effort)}"
    )
    shape = f"m estimated as {number(fit.estimates.m.value, 3)}" if fit.choices.m == ESTIMATED else None
    model = shape or model_name(fit.choices.m)
    return f"If the stock is at equilibrium, MSY is {_msy(fit, units.catch)}, taken {effort}, with {model}."


def _disagreement(lead: EquilibriumFit, fits: Sequence[EquilibriumFit], unit: str) -> str:
    msy, worst_ssq = lead.estimates.msy.value, lead.ssq * math.exp(_WELL_FITTING / lead.years_fitted)
    others = [
        f"with {model_name(fit.choices.m)} it is {_msy(fit, unit)}"
        for fit in fits
        if fit.estimates.m.value > 0 and fit.ssq <= worst_ssq
        if abs(fit.estimates.msy.value / msy - 1) > _DISAGREEMENT
    ]
    return f"Other shapes fit about as well and give another MSY: {'; '.join(others)}." if others else ""


def _check(lead: EquilibriumFit, stock: StockFits, unit: str) -> str:
    if not above_the_dynamic([lead], stock.dynamic):
        return ""
    msy, lower, upper = stock.dynamic[lead.choices.m]
    found = f"puts it below {_amount(upper, unit)}"
    if not math.isnan(msy):
        found = f"gives {_amount(msy, unit)} ({interval_words(lower, upper, 3)})"
    return f"This MSY is likely too high, as the stock is not at equilibrium. A fit through time {found}."


def doubts(stock: StockFits, units: Units) -> list[str]:
    """What a reader of one stock's answer must know next. Some may be empty."""
    lead = leading_fit(stock.fits)
    if lead is None:
        return []
    own = f"Take care: {'; '.join(lead.warnings)}." if lead.warnings else ""
    return [_check(lead, stock, units.catch), _disagreement(lead, stock.fits, units.catch), own]


def caveat(stocks: Sequence[StockFits]) -> str:
    """The limit of every equilibrium fit."""
    tendency = "Equilibrium methods such as this tend to overestimate MSY for a declining stock."
    unchecked = [quoted(stock.group or "") for stock in stocks if not stock.dynamic]
    if not unchecked:
        return f"{tendency} {_USE_ASSESS}"
    subject = "This fit" if len(unchecked) == len(stocks) else f"The fit of {listed(unchecked)}"
    skipped = f"{subject} could not be checked against the dynamic model; 'prodfit dynamic' says why."
    return f"{tendency} {skipped} {_USE_ASSESS}"


def averaging(series: Series) -> str:
    """How effort was averaged, to follow the word "effort"."""
    year_classes = constant_year_classes(series)
    if series.already_averaged:
        return "averaged beforehand"
    if year_classes == 1:
        return "not averaged"
    return f"averaged over {year_classes or 'a varying number of'} year classes"


def methods(stocks: Sequence[StockFits]) -> list[str]:
    """Sentences that are true of this run."""
    fits = max((stock.fits for stock in stocks), key=len)
    errors = "relative" if fits[0].choices.weighted else "absolute"
    effort = " or ".join(dict.fromkeys(averaging(stock.fits[0].series) for stock in stocks))
    shapes = ", ".join(model_name(fit.choices.m) for fit in fits)
    sentences = [
        "The generalised production model (Pella and Tomlinson 1969) was fitted to CPUE against effort by "
        f"the equilibrium approximation of Fox (1975), by least squares on the {errors} errors in CPUE.",
        f"Effort was {effort}.",
        f"The {'shapes fitted were' if len(fits) > 1 else 'shape fitted was'} {shapes}.",
        "Standard errors are by the delta method. The 95% intervals use Student's t, on the log scale for "
        "all but m, and assume independent errors.",
    ]
    if any(stock.dynamic for stock in stocks):
        sentences.append(
            "MSY was compared with the profile-likelihood interval from a fit of the same shape through "
            "time, starting unfished and with observation error only."
        )
    return sentences
