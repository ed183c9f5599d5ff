"""The picture of `ttrawl fit --by`. `figure` and `axes` are matplotlib's."""

from typing import Any

import numpy as np

from fishcore.reports.plotting import colour, dashes, label, legend, name_ticks, panels
from ttrawl._models.inference.diagnosis import label as estimate_label
from ttrawl._models.trial import Trial
from ttrawl._reports.fit.shared import best_limits, drawn_band, length_grid

_MOST_BANDS = 6  # more would hide the curves
_MOST_NAMED = 24
_LEAST_REACH = 0.05  # of the axis either side of 0, so that a trifling difference looks like one


def draw(figure: Any, trial: Trial) -> None:
    """The curves together, each less the first, and where each one lies."""
    is_trawl = trial.groups[0].catch.is_trawl
    position = (
        "l50"
        if is_trawl
        else next(
            (
                each
                for each in ("mode", "k", "k1")
                if all(each in group.best.values for group in trial.groups)
            ),
            "mode",
        )
    )
    titles = ["Selection curves" if is_trawl else "The smallest mesh's curves"]
    if is_trawl and trial.differences:
        titles.append(f"Retention less that of {label(trial.differences[0].reference, 16)}")
    curves, *differences, positions = panels(
        figure, [*titles, f"{estimate_label(position)}, with 95% intervals"]
    )
    lines = _draw_curves(curves, trial)
    if differences:
        _draw_differences(differences[0], trial)
    _draw_positions(positions, trial, position)
    if 0 < len(lines) <= _MOST_NAMED:
        legend(
            figure,
            [*lines.values()],
            [label(name) for name in lines],
            loc="outside upper center",
            ncols=min(len(lines), 4),
        )


def _draw_curves(axes: Any, trial: Trial) -> dict[str, Any]:
    lines = {}
    for number, group in enumerate(trial.groups):
        if group.best.has_maximum:
            grid = length_grid(group.best)
            curve = group.best.retention(grid).reshape(len(grid), -1)[:, 0]
            top = curve.max() if "w" in group.best.values else 1.0
            (lines[str(group.name)],) = axes.plot(
                grid, curve / top, color=colour(number), linestyle=dashes(number)
            )
            if len(trial.groups) <= _MOST_BANDS:
                band = drawn_band(group.best, grid).reshape(2, len(grid), -1)[:, :, 0]
                axes.fill_between(grid, *band / top, color=colour(number), alpha=0.2, linewidth=0)
    axes.set(xlabel="Length", ylabel="Retention", ylim=(0, 1.04))
    return lines


def _draw_differences(axes: Any, trial: Trial) -> None:
    numbers = {group.name: number for number, group in enumerate(trial.groups)}
    axes.axhline(0, color="0.4", linewidth=0.8)
    for each in trial.differences:
        band, number = each.band, numbers[each.group]
        axes.plot(band["length"], band["delta_r"], color=colour(number), linestyle=dashes(number))
        if "boot_lower_delta_r" in band and len(trial.groups) <= _MOST_BANDS:
            limits = band["boot_lower_delta_r"], band["boot_upper_delta_r"]
            axes.fill_between(band["length"], *limits, color=colour(number), alpha=0.2, linewidth=0)
    bottom, top = axes.get_ylim()
    limits = min(bottom, -_LEAST_REACH), max(top, _LEAST_REACH)
    axes.set(xlabel="Length", ylabel="Difference in retention", ylim=limits)


def _draw_positions(axes: Any, trial: Trial, name: str) -> None:
    for number, group in enumerate(trial.groups):
        axes.plot([number] * 2, best_limits(group.best.values, name), color=colour(number))
        axes.plot(number, group.best.values.get(name, np.nan), "o", color=colour(number), markersize=5)
    name_ticks(axes, [str(group.name) for group in trial.groups])
    axes.set_ylabel(estimate_label(name))
