"""The page of `ttrawl fit`: one table in full, or several groups side by side."""

from fishcore.advice import option
from fishcore.errors import counted, listed, quoted
from fishcore.reports.page import Block, Page
from ttrawl._models.names import Names
from ttrawl._models.trial import Group, Trial
from ttrawl._reports.fit import answer, group_tables, methods, plot, tables
from ttrawl._reports.wording import DESIGN_TITLES, gear_names, in_words


def page(file: str, trial: Trial, names: Names) -> Page:
    """The answer comes first, and the description of the catch last."""
    first, *others = trial.groups
    title = f"{DESIGN_TITLES[first.catch.design]}: {file}"
    return Page(
        title=title if others or first.name is None else f"{title}, {first.name}",
        answer=answer.of_several(trial, names) if others else answer.of_one(first, names),
        doubts=[*answer.doubts(trial, names)],
        blocks=_side_by_side(trial, names) if others else _in_full(trial, names),
        caption=plot.caption(trial),
        methods=methods.methods(trial),
        citations=methods.citations(trial),
    )


def _asked_for(trial: Trial, names: Names) -> list[Block]:
    return [
        group_tables.retention(trial, names),
        group_tables.landing_size(trial, names),
        group_tables.bootstrap_hint(trial),
    ]


def _side_by_side(trial: Trial, names: Names) -> list[Block]:
    return [
        group_tables.groups(trial, names),
        _lowest_aic(trial),
        group_tables.selection_factors(trial, names),
        group_tables.differences(trial, names),
        *_asked_for(trial, names),
    ]


def _in_full(trial: Trial, names: Names) -> list[Block]:
    (group,) = trial.groups
    ranking, holt = tables.ranking(group, names), tables.holts_regression(group.best, names)
    if not group.best.has_maximum:
        return [ranking, holt, _catch(group, names)]
    return [
        tables.estimates(group, names),
        tables.by_mesh(group, names),
        *_asked_for(trial, names),
        ranking,
        _lowest_aic(trial),
        holt,
        tables.whole_gang(group, names),
        tables.residuals(group, names),
        _catch(group, names),
    ]


def _lowest_aic(trial: Trial) -> str:
    """The JSON and the CSV go by plain AIC, so say when that picks another fit."""
    groups = [group for group in trial.groups if group.ranking.by_aic[0] is not group.best]
    if not groups:
        return ""
    others = [group.ranking.by_aic[0].choice.name for group in groups]
    where = (
        f" for {listed([quoted(str(group.name)) for group in groups], 4)}" if len(trial.groups) > 1 else ""
    )
    return (
        f"Plain AIC, which ignores overdispersion, would choose another fit{where}: "
        + f"{'; '.join(dict.fromkeys(others))}. If you export the results, that fit comes first in "
        + "the JSON, and is the one in the CSV. To have the same curve everywhere, name it with "
        + option("--curve")
        + "."
    )


def _catch(group: Group, names: Names) -> str:
    catch, classes, preparation = group.catch, group.experiment.classes, group.experiment.preparation
    gears = gear_names(catch.design, names) if catch.is_trawl else [f"mesh {m}" for m in catch.compartments]
    totals = in_words([f"{fish:,.10g} in {gear}" for gear, fish in zip(gears, catch.counts.sum(axis=1))])
    details = [f"{len(classes.lengths)} classes were fitted"]
    if preparation.bin_width:
        details.append(f"of width {preparation.bin_width:g}")
    if (preparation.min_count or 1) > 1:
        details.append(f"each with at least {preparation.min_count} fish")
    if catch.hauls is not None:
        details.append(f"from {counted(len(set(catch.hauls.tolist())), 'haul')}, {preparation.hauls}")
    if (classes.fractions != 1).any():
        details.append(f"with {'sampling fractions' if classes.is_trawl else 'effort'} in the likelihood")
    return f"Fish measured: {totals}. {', '.join(details)}."
