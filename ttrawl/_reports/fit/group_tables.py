"""The tables that set groups side by side, or that give results at chosen lengths."""

from collections.abc import Iterator
from functools import partial

from fishcore.advice import option
from fishcore.reports.formatting import fixed, interval, number, percent, short_names
from fishcore.reports.page import Block, Table
from ttrawl._models.inference.indicators import Ratio
from ttrawl._models.names import Names
from ttrawl._models.result import AtLengths
from ttrawl._models.trial import SELECTION_FACTOR, Trial
from ttrawl._reports.fit.measures import COMPARED, header, measure
from ttrawl._reports.wording import headed, limits, measured

_NAME_WIDTH = 16


def _short_names(trial: Trial) -> dict[str | None, str]:
    names = [group.name for group in trial.groups]
    return dict(zip(names, short_names([name or "" for name in names], _NAME_WIDTH)))


def groups(trial: Trial, names: Names) -> Table:
    """Each group's best fit."""
    shown, short = COMPARED[trial.groups[0].catch.design], _short_names(trial)
    rows = []
    for group in trial.groups:
        fit = group.best
        row = [short[group.name], fit.choice.name if fit.has_maximum else "no maximum"]
        for estimate in (measure(fit, parameter) for parameter in shown):
            row += [number(estimate.value, 4), limits(estimate.quoted)]
        rows.append(row)
    notes = []
    if replicates := [group.best.replicates for group in trial.groups if group.best.replicates]:
        failed = sum(each.failed for each in replicates)
        notes.append(f"Bootstrap of {replicates[0].asked:,} replicates a group; {failed} failed.")
    headers = [cell for parameter in shown for cell in (header(parameter, names), "95% interval")]
    return Table([names.group or "Group", "best fit", *headers], rows, labels=2, notes=notes)


def selection_factors(trial: Trial, names: Names) -> Table:
    """L50 over each group's mesh size."""
    short = _short_names(trial)
    rows = [
        [short[group.name], f"{group.best.mesh_size:g}", number(factor.value, 4), limits(factor.quoted)]
        for group in trial.groups
        if (factor := group.best.selection_factor)
    ]
    mesh = headed("mesh size", names.length_unit)
    return Table([names.group or "Group", mesh, SELECTION_FACTOR.label, "95% interval"], rows)


def _retention_rows(at: AtLengths | None, names: Names) -> Iterator[list[str]]:
    for index, length in enumerate(at.lengths if at else ()):
        assert at
        lower, upper = (None, None) if at.band is None else at.band[:, index]
        band = interval(lower, upper, partial(fixed, decimals=3))
        yield [f"retention at {measured(length, names.length_unit)}", fixed(at.values[index], 3), band]


def differences(trial: Trial, names: Names) -> Block:
    """Each later group less the first."""
    if not trial.differences:
        return ""
    short, rows = _short_names(trial), []
    for each in trial.differences:
        own = [
            [header(estimate.parameter, names), number(estimate.value, 3), limits(estimate.quoted, 3)]
            for estimate in each.estimates
        ]
        rows += [[short[each.group], *row] for row in (*own, *_retention_rows(each.at, names))]
    shared = (
        "These gears share one control, whose errors tend to cancel in a difference. The intervals do not "
        "allow for that, so they are probably too wide."
    )
    headers = [f"Less {short[trial.differences[0].reference]}", "", "difference", "95% interval"]
    return Table(headers, rows, labels=2, notes=[shared] * trial.shared_control)


def retention(trial: Trial, names: Names) -> Table:
    """Each best curve at the lengths asked for."""
    short = _short_names(trial)
    asked = [(group, at) for group in trial.groups if (at := group.best.at)]
    if trial.groups[0].catch.is_trawl:
        headers = ["", "estimate", "95% interval"]
        rows = [[short[group.name], *row] for group, at in asked for row in _retention_rows(at, names)]
    else:
        lengths = asked[0][1].lengths if asked else []
        headers = ["Retention in mesh", *(f"at {measured(each, names.length_unit)}" for each in lengths)]
        rows = [
            [short[group.name], mesh, *(fixed(each, 3) for each in values)]
            for group, at in asked
            for mesh, values in zip(group.catch.compartments, at.values.T)
        ]
    if len(trial.groups) == 1:
        return Table(headers, [row[1:] for row in rows])
    return Table([names.group or "Group", *headers], rows, labels=2)


def _percentage(ratio: Ratio) -> str:
    show = partial(percent, decimals=1)
    return show(ratio.value) + (f" ({interval(*ratio.limits, show)})" if ratio.limits else "")


def landing_size(trial: Trial, names: Names) -> Block:
    """What each group's best curve would keep."""
    found = {group.name: group.best.indicators for group in trial.groups if group.best.indicators}
    if not found:
        return ""
    short, mls = _short_names(trial), next(iter(found.values())).mls
    rows = [
        [short[name], *map(_percentage, (each.undersized_kept, each.legal_kept, each.discard_ratio))]
        for name, each in found.items()
    ]
    notes = ["The discard ratio is the undersized share of the fish kept."]
    if len(trial.groups) > 1:
        notes.append("Each curve is applied to one population: the fish that entered in all the groups.")
    title = f"With a minimum landing size of {measured(mls, names.length_unit)}"
    return Table(["", "undersized kept", "legal kept", "discard ratio"], rows, title=title, notes=notes)


def bootstrap_hint(trial: Trial) -> str:
    """If something that was asked for has no interval without one."""
    first = trial.groups[0]
    if first.catch.is_trawl and (first.best.indicators or first.best.at) and not first.best.replicates:
        return option("--bootstrap", "1000") + " gives intervals for the retention and the shares kept."
    return ""
