"""The page of `ttrawl hauls`."""

from collections.abc import Iterator

import numpy as np

from fishcore.advice import option
from fishcore.errors import counted
from fishcore.reports.formatting import fixed, interval, number, p_value, short_names, shortened
from fishcore.reports.page import Block, Page, Table
from ttrawl._models.mixed.result import HaulsFit
from ttrawl._models.names import Names
from ttrawl._reports.hauls import answer, plot
from ttrawl._reports.wording import DESIGN_TITLES, MILLAR_FRYER, headed, in_words, limits

_FRYER = (
    "Fryer, R. J. (1991). A model of between-haul variation in selectivity. ICES Journal of Marine "
    "Science 48, 281-290."
)
_MOST_HAULS_SHOWN, _MOST_COVARIATES_SHOWN = 60, 3
_NAME_WIDTH = 18


def page(file: str, fit: HaulsFit, names: Names, shared_control: bool) -> Page:
    """The answer, the model's tables, and then each haul."""
    return Page(
        title=f"{DESIGN_TITLES[fit.hauls.catch.design]}, haul by haul: {file}",
        answer=answer.answer(fit, names),
        doubts=[*answer.doubts(fit, shared_control)],
        blocks=[
            _mean(fit, names),
            _effects(fit, names),
            _predictions(fit, names),
            _hauls(fit, names),
            _catch(fit),
        ],
        caption=plot.caption(fit),
        methods=[*_methods(fit)],
        citations=[_FRYER, MILLAR_FRYER],
    )


def _mean(fit: HaulsFit, names: Names) -> Table:
    variation, unit = fit.regression.variation, names.length_unit
    shown = [
        (headed("L50", unit), fit.mean.l50, number(variation.sd_l50, 3)),
        (headed("SR", unit), fit.mean.sr, f"{number(variation.sd_ln_sr, 3)} in its log"),
    ]
    if fit.split:
        shown.append(("split", fit.split, f"{number(variation.sd_logit_split, 3)} in its logit"))
    rows = [
        [name, number(each.value), number(each.quoted.error, 3), limits(each.quoted), sd]
        for name, each, sd in shown
    ]
    notes = []
    if abs(variation.correlation) <= 1:
        limit = ", its limit, as often happens with few hauls" if abs(variation.correlation) == 1 else ""
        notes.append(f"The correlation of L50 and ln SR between hauls is {variation.correlation:.2f}{limit}.")
    return Table(["Average haul", "estimate", "SE", "95% interval", "SD between hauls"], rows, notes=notes)


def _effects(fit: HaulsFit, names: Names) -> Table:
    rows = []
    for term, l50, ln_sr, l50_p_value, ln_sr_p_value in fit.effects:
        change = f"per {term.covariate.unit or 'unit'}" if term.level is None else term.level
        name = shortened(f"{answer.without_unit(term.covariate)}, {change}", 2 * _NAME_WIDTH)
        sr_limits = interval(ln_sr.quoted.lower, ln_sr.quoted.upper, answer.percent_change)
        of_l50 = [number(l50.value, 3), limits(l50.quoted, 3), _p(l50_p_value)]
        rows.append([name, *of_l50, answer.percent_change(ln_sr.value), sr_limits, _p(ln_sr_p_value)])
    headers = [
        cell
        for name in (headed("on L50", names.length_unit), "on SR")
        for cell in (name, "95% interval", "p")
    ]
    return Table(["Effect", *headers], rows)


def _p(value: float) -> str:
    return "<0.001" if value < 0.001 else fixed(value, 3)


def _predictions(fit: HaulsFit, names: Names) -> Table:
    covariates = [each.name for each in fit.hauls.covariates]
    rows = [
        [
            *(shortened(answer.shown(each.setting[name]), _NAME_WIDTH) for name in covariates),
            *(
                cell
                for found in (each.l50, each.sr)
                for cell in (number(found.value, 4), limits(found.quoted, 3))
            ),
            interval(*each.new_haul_l50, lambda limit: number(limit, 3)),
        ]
        for each in fit.predictions
    ]
    headers = [cell for name in ("L50", "SR") for cell in (headed(name, names.length_unit), "95% interval")]
    headers = [*short_names(covariates, _NAME_WIDTH), *headers, "a new haul's L50"]
    return Table(headers, rows, labels=len(covariates), title="Predicted curves")


def _hauls(fit: HaulsFit, names: Names) -> Block:
    hauls, lacking = fit.hauls, int(np.isnan(fit.own.l50).sum())
    notes = ["A haul's own fit uses its fish alone. Its fit within the model draws on the other hauls too."]
    if lacking:
        notes.append(
            f"Hauls with no finite maximum of their own: {lacking}. Their fish still count in the model."
        )
    if len(hauls.first_rows) > _MOST_HAULS_SHOWN:
        return " ".join([option("--csv") + " lists each haul's fit.", *notes[1:]])
    covariates = hauls.covariates[:_MOST_COVARIATES_SHOWN]
    fish = np.add.reduceat(hauls.catch.counts.sum(axis=0), hauls.first_rows)
    columns = [
        [shortened(label, _NAME_WIDTH) for label in hauls.labels],
        *(
            [shortened(answer.shown(value), _NAME_WIDTH) for value in each.values.tolist()]
            for each in covariates
        ),
        [f"{each:,.10g}" for each in fish],
        *(
            [number(each, 4) for each in values]
            for curves in (fit.own, fit.within_model)
            for values in curves[:2]
        ),
    ]
    labels = ["Haul", *short_names([each.name for each in covariates], _NAME_WIDTH)]
    headers = [*labels, "fish", "own L50", "own SR", "model L50", "model SR"]
    title = "Each haul" + (f", with lengths in {names.length_unit}" if names.length_unit else "")
    return Table(headers, [*zip(*columns)], labels=len(labels), title=title, notes=notes)


def _catch(fit: HaulsFit) -> str:
    hauls = fit.hauls
    text = f"{fit.pooled.fish:,.10g} fish were measured, in {len(hauls.first_rows)} hauls."
    if fit.pooled.df > 0:
        test = f"{fit.pooled.deviance:.1f} on {fit.pooled.df} df ({p_value(fit.pooled.p_value)})"
        text += f" With each length's rows added up, the deviance is {test}."
    if hauls.restart_in:
        text += (
            f" Hauls of the same number count as different if they differ in {in_words(hauls.restart_in)}."
        )
    return text + (f" Left out for having no fish: {counted(hauls.empty, 'haul')}." if hauls.empty else "")


def _methods(fit: HaulsFit) -> Iterator[str]:
    catch = fit.hauls.catch
    fractions = ", with the sampling fractions in the likelihood" if (catch.fractions != 1).any() else ""
    yield (
        f"Each of {len(fit.hauls.first_rows)} hauls was given a logistic selection curve, conditioning on "
        f"the total catch at each length (Millar and Fryer 1999){fractions}."
    )
    covariates = in_words([each.name for each in fit.hauls.covariates])
    mean = f"a linear function of {covariates}" if covariates else "a common mean"
    yield f"L50 and the log of the selection range varied between hauls, normally, about {mean} (Fryer 1991)."
    if fit.split:
        yield "The logit of the split varied between hauls too, independently of the curve."
    elif fit.split_choice:
        yield f"The split was fixed at {fit.split_choice}."
    information = "expected" if fit.uses_expected else "observed"
    yield (
        "All the hauls were fitted in one stage. The random and fixed effects were integrated out by "
        f"Laplace's method with the {information} information, which is the counterpart of REML."
    )
    yield f"The 95% intervals use Student's t on {fit.regression.df} df, and treat the variances as known."
