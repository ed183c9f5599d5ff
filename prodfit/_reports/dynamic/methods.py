"""The caption, the methods paragraph and the citations of `prodfit dynamic`."""

from collections.abc import Iterator, Sequence

from fishcore.errors import counted
from prodfit._models.dynamic.result import StockFit
from prodfit._models.shape import ESTIMATED
from prodfit._reports.dynamic.data import StockFits
from prodfit._reports.names import model_name
from prodfit._reports.through_time import words

_POLACHECK = (
    "Polacheck, T., Hilborn, R. and Punt, A. E. 1993. Fitting surplus production models: comparing methods "
    "and measuring uncertainty. Canadian Journal of Fisheries and Aquatic Sciences 50: 2597-2607."
)


def _caption(stocks: Sequence[StockFits]) -> str:
    if len(stocks) > 1:
        return words.STOCKS_CAPTION
    if not any(fit.has_optimum for fit in stocks[0].fits):
        return "The indices of abundance."
    first = next(fit for fit in stocks[0].fits if fit.has_optimum)
    return (
        "Biomass and fishing relative to their values at MSY, by year and against each other (the Kobe "
        "diagram); the yield that each biomass sustains; and the fit to each index. The catches are drawn at "
        f"the biomass fitted with {model_name(first.model.m)}."
        + " The lines with markers project that fit under constant catches." * bool(first.projections)
        + " Shading shows 95% bootstrap bands." * bool(first.bootstrap)
    )


def _model(stocks: Sequence[StockFits]) -> Iterator[str]:
    fits = [fit for _, own in stocks for fit in own]
    model, shapes = fits[0].model, " and with ".join(model_name(fit.model.m) for fit in stocks[0].fits)
    yield (
        "A surplus-production model (Pella and Tomlinson 1969) was fitted in annual steps by maximum "
        f"likelihood, with {shapes}{', to each stock separately' if len(stocks) > 1 else ''}."
    )
    if len(stocks) == 1:
        yield words.data_sentence(fits[0].stock)
    yield "Each index was proportional to biomass, with lognormal error and its own catchability and SD."
    if any(fit.stock.timing.any() for fit in fits):
        yield "Biomass was interpolated linearly to the time of year of each index value."
    start = ESTIMATED if model.initial == ESTIMATED else f"fixed at {model.initial:g}"
    yield f"The first year's B/K was {start}."
    if model.process_ratio:
        yield (
            f"Process error was lognormal, with an SD fixed at {model.process_ratio:g} times that of the "
            "indices, and the likelihood came from an extended Kalman filter."
        )
    else:
        yield "There was no process error (the observation-error estimator of Polacheck et al. 1993)."


def _inference(fit: StockFit) -> Iterator[str]:
    yield "The 95% intervals are from the profile likelihood, with a cut-off based on Student's t."
    yield "Each index's residuals were checked with a one-sided runs test, at the 5% level."
    if fit.bootstrap:
        yield f"Bands and chances are from a bootstrap of the residuals (n = {fit.bootstrap.replicates:,})."
    if fit.retrospective:
        yield (
            f"Retrospective bias (Mohn 1999) was measured in {counted(fit.retrospective.asked, 'refit')}, "
            "each without one more of the last years."
        )
    if fit.projections:
        yield f"Constant catches were projected for {counted(len(fit.projections[0].year), 'year')}."


def described(stocks: Sequence[StockFits]) -> tuple[str, list[str], list[str]]:
    """The caption, the sentences and the citations."""
    fitted = [fit for _, fits in stocks for fit in fits if fit.has_optimum]
    outcome = (
        _inference(fitted[0]) if fitted else ["The likelihood had no maximum, so there are no estimates."]
    )
    citations = [words.MOHN] if fitted and fitted[0].retrospective else []
    citations += [words.PELLA_TOMLINSON] + [_POLACHECK] * (not stocks[0].fits[0].model.process_ratio)
    return _caption(stocks), [*_model(stocks), *outcome], citations
