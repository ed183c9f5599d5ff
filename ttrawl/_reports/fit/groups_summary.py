"""The sections of the summary that compare groups, or that --at and --mls ask for."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from fishcore.errors import listed, quoted
from fishcore.reports.formatting import fixed, interval, number, paragraph, percent, short_names, text_table
from ttrawl._models.inference.diagnosis import POOR_FIT_P_VALUE, label, other_curves
from ttrawl._models.inference.hauls import FEW_HAULS
from ttrawl._models.inference.indicators import INDICATORS
from ttrawl._models.trial import Group, Trial
from ttrawl._reports.fit.shared import best_limits, fit_name, has_bootstrap

_NAME_WIDTH = 16


def _limits(
    values: Mapping[str, Any], name: str, show: Callable[[float | None], str] = lambda each: number(each, 4)
) -> str:
    return interval(*best_limits(values, name), show)


def _names(trial: Trial) -> dict[str | None, str]:
    names = [group.name for group in trial.groups]
    return dict(zip(names, short_names([name or "" for name in names], _NAME_WIDTH)))


def groups(trial: Trial, shown: Sequence[str]) -> list[str]:
    """Each group's best fit, by the estimates in `shown`, and what its intervals allow for."""
    rows = []
    for group in trial.groups:
        fit = group.best
        cells = [
            cell for name in shown for cell in (number(fit.values.get(name), 4), _limits(fit.values, name))
        ]
        rows.append(
            [
                _names(trial)[group.name],
                fit_name(fit) if fit.has_maximum else "no maximum",
                *cells,
            ]
        )
    headers = ["Group", "best fit", *(cell for name in shown for cell in (label(name), "95% interval"))]
    fitted = [group for group in trial.groups if group.best.has_maximum]
    return [text_table(headers, rows, labels=2), *map(paragraph, _group_notes(fitted))]


def _group_notes(fitted: Sequence[Group]) -> list[str]:
    def names(chosen: Callable[[Mapping[str, Any]], bool]) -> str:
        return listed([quoted(str(group.name)) for group in fitted if chosen(group.best.values)], 5)

    notes = []
    if fitted and has_bootstrap(fitted[0].best):
        failed = sum(group.best.values["boot_failed"] for group in fitted)
        notes.append(f"Bootstrap of {fitted[0].resampling.replicates:,} replicates a group; {failed} failed.")
    if fish_only := names(lambda values: "haul_df" not in values):
        notes.append(f"Without two hauls, the intervals allow only for the sampling of fish: {fish_only}.")
    elif fitted:
        notes.append("The intervals allow for variation between hauls.")
    if few := names(lambda values: "haul_df" in values and values["hauls"] < FEW_HAULS):
        notes.append(f"With fewer than {FEW_HAULS} hauls they are too rough to trust: {few}.")
    if poor := names(lambda values: values["pooled_p_value"] < POOR_FIT_P_VALUE):
        notes.append(
            f"The curve fits badly, or the data are overdispersed, in {poor}{other_curves(fitted[0].best)}."
        )
    return notes


def differences(trial: Trial) -> list[str]:
    """Each later group less the first."""
    rows = []
    for each in trial.differences:
        values, group = each.values, _names(trial)[each.group]
        for name in (name for name in values if name.startswith("delta_") and name != "delta_r"):
            rows.append(
                [
                    group,
                    label(name.removeprefix("delta_")),
                    number(values[name], 3),
                    _limits(values, name, lambda limit: number(limit, 3)),
                ]
            )
        rows += [[group, *row] for row in _at_rows(values, "delta_r")]
    if not rows:
        return []
    headers = [
        f"Less {_names(trial)[trial.differences[0].reference]}",
        "",
        "difference",
        "95% interval",
    ]
    return [text_table(headers, rows, labels=2)]


def _at_rows(values: Mapping[str, Any], name: str) -> list[list[str]]:
    rows = []
    for index, length in enumerate(values.get("at", ())):
        lower, upper = (
            values[f"boot_{end}_{name}"][index] if f"boot_{end}_{name}" in values else None
            for end in ("lower", "upper")
        )
        rows.append(
            [
                f"retention at {length:g}",
                fixed(values[name][index], 3),
                interval(lower, upper, lambda each: fixed(each, 3)),
            ]
        )
    return rows


def retention(group: Group) -> list[str]:
    """One table's best curve at the lengths in --at."""
    values, classes = group.best.values, group.experiment.classes
    if "at" not in values:
        return []
    if classes.is_trawl:
        return [text_table(["", "estimate", "95% interval"], _at_rows(values, "r"))]
    rows = [
        [mesh, *(fixed(at[index], 3) for at in values["r"])]
        for index, mesh in enumerate(classes.compartments)
    ]
    return [text_table(["Retention in mesh", *(f"at {each:g}" for each in values["at"])], rows)]


def landing_size(trial: Trial) -> list[str]:
    """What each group's best curve would keep."""
    fitted = [group for group in trial.groups if "mls" in group.best.values]
    if not fitted:
        return []
    rows = []
    for group in fitted:
        values, cells = group.best.values, []
        for name in INDICATORS:
            limits = interval(*best_limits(values, name), lambda each: percent(each, 1))
            cells.append(percent(values[name], 1) + ("" if limits == "-" else f" ({limits})"))
        rows.append([_names(trial)[group.name], *cells])
    headers = [f"Size {fitted[0].best.values['mls']:g}", "undersized kept", "legal kept", "discard ratio"]
    lines = [text_table(headers, rows)]
    if len(trial.groups) > 1:
        lines.append("Each curve is applied to one population: the fish that entered in all the groups.")
    return lines


def bootstrap_hint(trial: Trial) -> list[str]:
    """If something that was asked for has no interval without one."""
    fit = trial.groups[0].best
    is_asked = trial.differences or "mls" in fit.values or "at" in fit.values
    wants_one = is_asked and trial.groups[0].catch.is_trawl
    return (
        ["--bootstrap 1000 gives intervals for retention and for --mls."]
        if wants_one and not has_bootstrap(fit)
        else []
    )
