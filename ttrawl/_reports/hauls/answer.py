"""The opening of the summary of `ttrawl hauls`: the answer, and the reasons to doubt it."""

import re
from collections.abc import Iterator

import numpy as np

from fishcore.errors import quoted
from fishcore.reports.formatting import interval, number, p_value
from ttrawl._models.inference.diagnosis import is_barely_identified
from ttrawl._models.inference.goodness import DECISIVE_P_VALUE, POOR_FIT_P_VALUE
from ttrawl._models.inference.hauls import FEW_HAULS
from ttrawl._models.mixed.design import Setting
from ttrawl._models.mixed.result import Effect, HaulsFit
from ttrawl._models.names import Covariate, Names
from ttrawl._reports.wording import in_words, sentence, told_estimate

_MOST_EFFECTS_TOLD = 6


def without_unit(covariate: Covariate) -> str:
    """Such as "mesh" for "mesh_mm" or "mesh (mm)"."""
    suffix = rf"[\s_.(\[]+{re.escape(covariate.unit)}[)\]]?$"
    return (covariate.unit and re.sub(suffix, "", covariate.name, flags=re.IGNORECASE)) or covariate.name


def shown(value: float | str) -> str:
    """A covariate's value."""
    return value if isinstance(value, str) else f"{value:.6g}"


def described(fit: HaulsFit, setting: Setting) -> str:
    """Such as "mesh 95 mm and twine 'single'"."""
    parts = []
    for covariate in fit.hauls.covariates:
        value = setting[covariate.name]
        if isinstance(value, float) and value == fit.regression.design.reference[covariate.name]:
            value = float(f"{value:.4g}")  # a mean needs no more digits
        text = quoted(value) if isinstance(value, str) else f"{shown(value)} {covariate.unit}".rstrip()
        parts.append(f"{without_unit(covariate)} {text}")
    return in_words(parts)


@np.errstate(over="ignore")
def percent_change(log_ratio: float | None) -> str:
    """Such as "-12.5%"."""
    change = number(100.0 * np.expm1(np.nan if log_ratio is None else log_ratio), 3)
    return change if change == "-" else f"{change}%"


def _effect(effect: Effect, fit: HaulsFit, names: Names) -> str:
    covariate, level = effect.term.covariate, effect.term.level
    if level is None:
        subject = f"Each extra {covariate.unit or 'unit'} of {without_unit(covariate)}"
    else:
        subject = (
            f"Going from {covariate.name} {quoted(str(fit.mean.setting[covariate.name]))} to {quoted(level)}"
        )
    text = f"{subject} changes L50 by {told_estimate(effect.l50, names)}"
    if effect.l50_p_value > POOR_FIT_P_VALUE:
        text += ", which could be chance"
    if effect.ln_sr_p_value > POOR_FIT_P_VALUE:
        return f"{text}; it has no clear effect on the selection range."
    limits = interval(effect.ln_sr.quoted.lower, effect.ln_sr.quoted.upper, percent_change)
    return f"{text}; it changes the selection range by {percent_change(effect.ln_sr.value)} ({limits})."


def _variation(fit: HaulsFit, names: Names) -> str:
    sd, unit = fit.regression.variation.sd_l50, f" {names.length_unit}".rstrip()
    beyond = "Beyond these effects, " if fit.effects else ""
    if sd:
        text = f"{beyond}L50 varies between hauls with an SD of {number(sd, 3)}{unit}."
    else:
        text = f"{beyond}L50 varies no more between hauls than the sampling of fish explains: its SD is 0."
    limits = interval(*fit.mean.new_haul_l50, lambda each: number(each, 3))
    haul = "A new haul with the average haul's covariates" if fit.effects else "A new haul"
    return f"{text} {haul} should have an L50 from {limits}{unit} (95% prediction interval)."


def answer(fit: HaulsFit, names: Names) -> list[str]:
    """The mean curve, what changes it, and how much is left."""
    l50, sr = told_estimate(fit.mean.l50, names), told_estimate(fit.mean.sr, names)
    haul = f"an average haul, with {described(fit, fit.mean.setting)}" if fit.effects else "an average haul"
    mean = f"L50 is {l50}, and the selection range is {sr}, for {haul}. Brackets hold 95% intervals."
    if any(map(is_barely_identified, (fit.mean.l50, fit.mean.sr))):
        mean = f"These hauls do not settle the selection curve. {mean}"
    effects = [_effect(each, fit, names) for each in fit.effects[:_MOST_EFFECTS_TOLD]]
    more = ["The table below has the other effects."] * (len(fit.effects) > _MOST_EFFECTS_TOLD)
    return [mean, *effects, *more, _variation(fit, names)]


def doubts(fit: HaulsFit, shared_control: bool) -> Iterator[str]:
    """A paragraph each."""
    yield from map(sentence, fit.warnings)
    if len(fit.hauls.first_rows) < FEW_HAULS:
        yield f"Fewer than {FEW_HAULS} hauls give only a rough idea of the variation between them."
    if shared_control:
        yield (
            "These gears share one control, but the model takes each gear's hauls as independent. So the "
            "intervals of the differences between gears are probably too wide."
        )
    if fit.pooled.p_value < DECISIVE_P_VALUE:
        test = f"deviance {fit.pooled.deviance:.1f} on {fit.pooled.df} df, {p_value(fit.pooled.p_value)}"
        yield (
            f"Added up over the hauls, the catches depart from the logit curves ({test}). 'ttrawl fit' shows "
            "whether a curve of another shape gives a different L50."
        )
