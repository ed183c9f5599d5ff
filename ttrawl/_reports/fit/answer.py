"""The opening of the summary of `ttrawl fit`: the answer, and the reasons to doubt it."""

import math
from collections.abc import Callable, Iterator, Sequence

from fishcore.advice import option
from fishcore.errors import listed, quoted
from fishcore.reports.formatting import number
from fishcore.solvers.distributions import chi_square_tail
from ttrawl._models.choices import ModelChoice
from ttrawl._models.curves.mesh import MODE, K
from ttrawl._models.curves.trawl import L50, SR
from ttrawl._models.designs.contact import CONTACT_L50, CONTACT_SR
from ttrawl._models.inference.diagnosis import other_curves
from ttrawl._models.inference.goodness import POOR_FIT_P_VALUE
from ttrawl._models.inference.hauls import FEW_HAULS
from ttrawl._models.names import Names
from ttrawl._models.ranking import WELL_FITTING
from ttrawl._models.result import CurveFit
from ttrawl._models.trial import Group, Trial
from ttrawl._reports.fit.measures import COMPARED, measure
from ttrawl._reports.wording import in_words, measured, sentence, told_estimate

_MOST_TOLD = 4  # groups or curves in one sentence
_SLIGHT, _LARGE = 0.01, 0.05  # a difference between two curves, as a share of the best one's estimate
_HAULS_DIFFER_P_VALUE = 0.01
_POWERS = {"equal": "equal", "estimated": "estimated", "mesh": "in proportion to mesh size"}


def described(choice: ModelChoice) -> str:
    """Such as "the logit curve with the split estimated"."""
    curve = f"the {choice.curve} curve"
    if choice.split is not None:
        return (
            f"{curve} with the split {'estimated' if choice.split == 'estimated' else f'at {choice.split}'}"
        )
    return f"{curve} with fishing power {_POWERS[choice.power]}" if choice.power else curve


def _finding(group: Group, names: Names) -> str:
    fit = group.best
    if device := fit.estimate(CONTACT_L50):
        share, sr = (told_estimate(fit.estimates[name], names) for name in ("contact", CONTACT_SR.name))
        curve = f"their L50 is {told_estimate(device, names)} and their selection range is {sr}"
        return f"A share of {share} of the fish meet the grid or panel; {curve}"
    if group.catch.is_trawl:
        l50, sr = (told_estimate(measure(fit, each), names) for each in (L50, SR))
        return f"L50 is {l50}, and the selection range is {sr}"
    if fit.peaks is None:
        return f"Each mesh's L50 is {told_estimate(measure(fit, K), names)} times its size"
    mesh, mode = measured(group.catch.meshes[0], names.mesh_unit), told_estimate(measure(fit, MODE), names)
    return f"The smallest mesh, {mesh}, catches best at a length of {mode}"


def _allowed_for(fits: Sequence[CurveFit]) -> str:
    brackets = "Brackets hold 95% " + ("bootstrap intervals" if fits[0].replicates else "intervals")
    if all(fit.haul_df for fit in fits):
        return f"{brackets}, which allow for variation between hauls."
    if any(fit.haul_df for fit in fits):
        return f"{brackets}."
    return f"{brackets}. They allow for the sampling of fish, but not for variation between hauls."


def of_one(group: Group, names: Names) -> list[str]:
    """For a whole table, or a single group."""
    fit = group.best
    if not fit.has_maximum:
        reason = f"For {described(fit.choice)} there is {fit.warnings[0]}."
        return [f"These data cannot give a selection curve. {reason}"]
    if fit.is_flat:
        return [sentence(fit.warnings[0])]
    answer = f"{_finding(group, names)}, by {described(fit.choice)}."
    if fit.selection_factor and fit.mesh_size:
        mesh, factor = measured(fit.mesh_size, names.length_unit), told_estimate(fit.selection_factor, names)
        answer += f" The selection factor, L50 over a mesh size of {mesh}, is {factor}."
    has_interval = math.isfinite(measure(fit, COMPARED[fit.design][0]).quoted.lower) or fit.contact_test
    return [f"{answer} {_allowed_for([fit])}" if has_interval else answer]


def of_several(trial: Trial, names: Names) -> list[str]:
    """Where each group's curve lies, and how far from the first."""
    position, _ = COMPARED[trial.groups[0].catch.design]
    subject = "The smallest mesh's mode" if position == MODE else position.label
    found = {
        quoted(str(group.name)): estimate
        for group in trial.groups
        if math.isfinite((estimate := measure(group.best, position)).value) and not group.best.is_flat
    }
    if not found:
        return [f"These data give no {position.label} for any group."]
    told = {name: f"{told_estimate(estimate, names)} for {name}" for name, estimate in found.items()}
    if len(found) > _MOST_TOLD:
        lowest, *_, highest = sorted(found, key=lambda name: found[name].value)
        sentences = [f"{subject} runs from {told[lowest]} to {told[highest]}."]
    else:
        sentences = [f"{subject} is {in_words([*told.values()])}."]
        sentences += [
            f"The difference, {quoted(each.group)} less {quoted(each.reference)}, is "
            f"{told_estimate(estimate, names)}."
            for each in trial.differences
            for estimate in each.estimates
            if estimate.parameter.name == position.name
            and {quoted(each.group), quoted(each.reference)} <= {*found}
        ]
    return [" ".join([*sentences, _allowed_for([each.best for each in trial.groups if each.best.curve])])]


def _rivals(group: Group) -> list[CurveFit]:
    """The fits that are about as good as the best, and yet put the curve somewhere else."""
    ranking, (position, _) = group.ranking, COMPARED[group.catch.design]
    best = measure(group.best, position)
    margin = max(_SLIGHT * abs(best.value), min(_LARGE * abs(best.value), best.quoted.error))
    return [
        fit
        for fit in ranking.fits
        if ranking.behind(fit) < WELL_FITTING and abs(measure(fit, position).value - best.value) > margin
    ]


def _disagreement(group: Group, names: Names) -> Iterator[str]:
    position, _ = COMPARED[group.catch.design]
    if rivals := _rivals(group)[:_MOST_TOLD]:
        values = [
            f"{told_estimate(measure(fit, position), names)} by {described(fit.choice)}" for fit in rivals
        ]
        where = "" if group.name is None else f" for {quoted(group.name)}"
        subject = "Other curves fit" if rivals[1:] else "Another curve fits"
        yield f"{subject} about as well{where}, but with a different {position.label}: {in_words(values)}."


def _hauls_differ(group: Group) -> bool:
    """Whether the errors by haul exceed those by fish beyond chance, in a trial that has pairs or covers."""
    fit = group.best
    if not group.catch.is_trawl or not fit.haul_df or not group.catch.fractions.all():
        return False
    estimates = [measure(fit, each) for each in (L50, SR)]
    ratios = [each.by_haul.error / each.plain.error for each in estimates if each.by_haul and each.plain]
    return any(
        chi_square_tail(fit.haul_df * ratio**2, fit.haul_df) < _HAULS_DIFFER_P_VALUE for ratio in ratios
    )


def _fits_badly(group: Group) -> bool:
    return group.best.pooled.p_value < POOR_FIT_P_VALUE


def _poor_fit(fitted: Sequence[Group], where: str) -> str:
    fit = next(filter(_fits_badly, fitted)).best
    text = f"The catches scatter about the curve more than chance allows{where}: either they are "
    text += "overdispersed, or the curve is the wrong shape" + other_curves(fit) + "."
    if not where and not fit.haul_df:
        factor = number(math.sqrt(fit.pooled.dispersion), 3)
        text += (
            f" To allow for overdispersion, multiply the SEs by {factor}, and widen the intervals to match."
        )
    return text


def _own_warnings(trial: Trial) -> Iterator[str]:
    """The best fits' warnings, apart from the one that a single group's answer opens with."""
    for group in trial.groups[: 2 * _MOST_TOLD]:
        fit = group.best
        if len(trial.groups) > 1:
            yield from (f"For {quoted(str(group.name))}: {warning}." for warning in fit.warnings)
        elif fit.has_maximum:
            yield from map(sentence, fit.warnings[fit.is_flat :])


def doubts(trial: Trial, names: Names) -> Iterator[str]:
    """A paragraph each, with disagreement among the curves first."""
    fitted = [group for group in trial.groups if group.best.has_maximum]

    def where(test: Callable[[Group], bool]) -> str:
        chosen = [quoted(str(group.name)) for group in fitted if test(group)]
        return f" in {listed(chosen, _MOST_TOLD)}" if len(trial.groups) > 1 else ""

    def has_one_haul(group: Group) -> bool:
        return group.best.hauls is not None and not group.best.haul_df

    def has_few_hauls(group: Group) -> bool:
        return bool(group.best.haul_df) and (group.best.hauls or 0) < FEW_HAULS

    for group in [each for each in fitted if not each.best.is_flat and _rivals(each)][:_MOST_TOLD]:
        yield from _disagreement(group, names)
    if trial.differences and len({group.best.choice.curve for group in fitted}) > 1:
        yield (
            "The groups' best curves have different shapes, and that alone can make them differ, above all "
            "in their spread. To compare like with like, name one curve with " + option("--curve") + "."
        )
    yield from _own_warnings(trial)
    if any(map(_fits_badly, fitted)):
        yield _poor_fit(fitted, where(_fits_badly))
    if any(map(has_one_haul, fitted)):
        effect = f"the errors are too small{where(has_one_haul)}"
        yield f"One haul says nothing of the variation between hauls, so {effect}."
    if any(map(has_few_hauls, fitted)):
        yield f"Fewer than {FEW_HAULS} hauls are too few to trust the intervals{where(has_few_hauls)}."
    if any(map(_hauls_differ, fitted)):
        yield (
            f"The hauls differ from one another{where(_hauls_differ)}. 'ttrawl hauls' measures by how much, "
            + "and with "
            + option("--covariates")
            + " what changes the curve."
        )
