"""The caption, the methods paragraph and the citations of `prodfit assess`."""

from collections.abc import Iterator, Sequence

from prodfit._models.assess.priors import K_IN_CATCHES, Prior
from prodfit._models.assess.result import Assessment
from prodfit._reports.assess.data import Assessed
from prodfit._reports.assess.verdicts import PRIOR_NAMES
from prodfit._reports.through_time import words

_DEL_MORAL = (
    "Del Moral, P., Doucet, A. and Jasra, A. 2006. Sequential Monte Carlo samplers. Journal of the Royal "
    "Statistical Society B 68: 411-436."
)
_MEYER_MILLAR = (
    "Meyer, R. and Millar, R. B. 1999. BUGS in Bayesian stock assessments. Canadian Journal of Fisheries "
    "and Aquatic Sciences 56: 1078-1087."
)
_CAPTION = (
    "Biomass and fishing relative to their values at MSY, draws of the present status, the catches beside "
    "MSY, the fit to each index, and the priors over the posteriors. Lines are medians, and shading shows "
    "95% intervals. The Kobe track pairs each year's fishing with the biomass at the end of that year."
)
_PEELS_CAPTION = " Thin lines in (e) and (f) are the refits without the last years."


def _prior_words(prior: Prior) -> str:
    is_scaled = prior.name == "k" and prior.is_default
    median = f"{K_IN_CATCHES:g} times the largest catch" if is_scaled else f"{prior.median:.6g}"
    return f"{PRIOR_NAMES[prior.name]} ({median}, {prior.sd:.3g})"


def _priors(fit: Assessment) -> Iterator[str]:
    priors = dict.fromkeys(each.prior for each in fit.parameters)
    if free := ", ".join(_prior_words(prior) for prior in priors if prior.sd):
        yield f"The priors were lognormal, with these medians and SDs of the logarithm: {free}."
    for prior in (prior for prior in priors if prior.source):
        yield f"The prior on {PRIOR_NAMES[prior.name]} came from {prior.source}."
    if fixed := ", ".join(f"{PRIOR_NAMES[each.name]} at {each.median:.6g}" for each in priors if not each.sd):
        yield f"These were fixed: {fixed}."
    yield (
        "Each catchability q had a vague prior: the unfished index, qK, was lognormal about twice that "
        "index's geometric mean, with an SD of 2 in the logarithm."
    )


def timing_sentence(fit: Assessment) -> str:
    """When each index was taken to be measured."""
    stock = fit.stock
    if not stock.timing.any():
        return "Each index was taken to measure the biomass at the start of its year."
    means = [timing[seen].mean() for timing, seen in zip(stock.timing[:, :-1], stock.observed[:, :-1])]
    times = ", ".join(f"{mean:.2g} for {name}" for name, mean in zip(stock.names, means))
    return f"The share of the year that had passed when each index was taken was, on average, {times}."


def _sentences(fits: Sequence[Assessment]) -> Iterator[str]:
    first, is_alone = fits[0], len(fits) == 1
    yield (
        "A surplus-production model (Pella and Tomlinson 1969) was fitted in annual steps as a Bayesian "
        f"state-space model (Meyer and Millar 1999){'' if is_alone else ', to each stock separately'}."
    )
    if is_alone:
        yield words.data_sentence(first.stock)
    errors = (
        "The process error and each index's error were"
        if first.process_sd.value
        else "Each index's error was"
    )
    yield f"{errors} lognormal, and each index had its own catchability q and SD sigma."
    if any(fit.stock.cv.any() for fit in fits):
        yield "Where an index value had a CV, its variance was added to the estimated one."
    if any(fit.stock.timing.any() for fit in fits):
        yield "The logarithm of biomass was interpolated to the time of year of each index value."
    if is_alone:
        yield timing_sentence(first)
    yield from _priors(first)
    draws = min(fit.precision.effective for fit in fits)
    yield (
        "The posterior was sampled by sequential Monte Carlo (Del Moral et al. 2006) and then by Markov "
        f"chains, to an effective sample size of at least {draws // 100 * 100:,.0f}."
    )
    yield "Estimates are posterior medians, with 2.5% and 97.5% points."
    yield (
        "The advised catch is the 35th percentile of the catch at Fmsy, reduced in proportion if the "
        "median B/Bmsy is below 0.5."
    )
    if first.retrospective:
        yield (
            f"The model was refitted without the last 1 to {first.retrospective.asked} years, to measure "
            "retrospective bias (Mohn 1999). Each refit also forecast the next year's indices, and the "
            "forecasts were scored by their mean absolute scaled error (MASE)."
        )
    if first.projections:
        yield f"Each draw was projected for {len(first.projections[0].year)} years of constant catch."


def described(stocks: Sequence[Assessed]) -> tuple[str, list[str], list[str]]:
    """The caption, the sentences and the citations."""
    fits = [fit for _, fit in stocks]
    citations = [
        _DEL_MORAL,
        _MEYER_MILLAR,
        *[words.MOHN] * bool(fits[0].retrospective),
        words.PELLA_TOMLINSON,
    ]
    caption = _CAPTION + _PEELS_CAPTION * bool(fits[0].retrospective)
    return caption if len(fits) == 1 else words.STOCKS_CAPTION, [*_sentences(fits)], citations
