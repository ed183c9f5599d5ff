"""The methods paragraph of `ttrawl fit`. Each sentence is given only if it is true of the run."""

from collections.abc import Iterator

from fishcore.errors import counted
from ttrawl._models.trial import Trial
from ttrawl._reports.wording import MILLAR_FRYER, SELECT_PACKAGE, in_words

_HOLT = (
    "Holt, S. J. (1963). A method for determining gear selectivity and its application. ICNAF Special "
    "Publication 5, 106-115."
)
_EXPERIMENTS = {
    "covered": "a covered-codend trial",
    "paired": "a paired-gear trial",
    "two-mesh": "two mesh sizes",
    "gillnet": "a gang of gillnets",
}


def _data(trial: Trial) -> Iterator[str]:
    first = trial.groups[0]
    preparation = first.experiment.preparation
    apart = f", separately for each of {len(trial.groups)} groups" if len(trial.groups) > 1 else ""
    yield (
        f"Selection curves were fitted to the catches of {_EXPERIMENTS[first.catch.design]} by maximum "
        f"likelihood, conditioning on the total catch at each length (Millar and Fryer 1999){apart}."
    )
    if preparation.bin_width:
        yield f"Lengths were grouped in classes of width {preparation.bin_width:g}."
    if preparation.hauls == "raised":
        yield "The catches were raised, summed at each length, and scaled back to the number measured."
    elif any((group.experiment.catch.fractions != 1).any() for group in trial.groups):
        yield f"{'Sampling fractions' if first.catch.is_trawl else 'Fishing effort'} entered the likelihood."
    if (preparation.min_count or 1) > 1:
        yield f"Classes with fewer than {preparation.min_count} fish were left out."


def _choice(trial: Trial) -> Iterator[str]:
    ranking = trial.groups[0].ranking
    chosen = dict.fromkeys(group.best.choice.name for group in trial.groups if group.best.has_maximum)
    if len(ranking.fits) == 1:
        yield f"The model was: {ranking.best.choice.name}."
        return
    curves = in_words(sorted({fit.choice.curve for fit in ranking.fits}))
    is_overdispersed = any(group.ranking.overdispersion > 1 for group in trial.groups)
    criterion = "QAIC, with the overdispersion taken from Pearson's chi-square" if is_overdispersed else "AIC"
    yield f"{len(ranking.fits)} models ({curves}) were ranked by {criterion}."
    if len(chosen) > 1:
        fitted = [group for group in trial.groups if group.best.has_maximum]
        chosen = dict.fromkeys(
            f"{name} for {in_words([str(each.name) for each in fitted if each.best.choice.name == name])}"
            for name in chosen
        )
    yield f"The best was: {'; '.join(chosen)}." if chosen else "None had a finite maximum."


def _intervals(trial: Trial) -> Iterator[str]:
    fits = [group.best for group in trial.groups if group.best.has_maximum]
    if not fits:
        return
    if replicates := fits[0].replicates:
        resampled = "fish" if fits[0].hauls is None else "hauls, and then fish within them"
        yield (
            f"The 95% intervals are percentiles of {counted(replicates.asked, 'bootstrap replicate')}, which "
            f"resampled {resampled}, as in the R package SELECT."
        )
        return
    if by_haul := sum(bool(fit.haul_df) for fit in fits):
        yield (
            f"{'The' if by_haul == len(fits) else 'For groups with several hauls, the'} 95% intervals allow "
            "for variation between hauls, by a sandwich estimate with the haul as its unit and Student's t."
        )
    if by_haul < len(fits):
        yield (
            f"The {'other ' if by_haul else ''}95% intervals are Wald intervals from the observed "
            "information, and treat the fish as independent."
        )


def methods(trial: Trial) -> list[str]:
    """A sentence each."""
    sentences = [*_data(trial), *_choice(trial), *_intervals(trial)]
    if trial.differences:
        sentences.append("The groups were treated as independent in the intervals of their differences.")
    if trial.groups[0].best.holt:
        sentences.append("The log of the two meshes' catch ratio was also regressed on length (Holt 1963).")
    return sentences


def citations(trial: Trial) -> list[str]:
    """Of the works that `methods` names."""
    has_bootstrap = any(group.best.replicates for group in trial.groups)
    return [MILLAR_FRYER, *[SELECT_PACKAGE] * has_bootstrap, *[_HOLT] * bool(trial.groups[0].best.holt)]
