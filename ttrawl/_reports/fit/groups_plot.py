"""The picture of `ttrawl fit` for several groups."""

import math

import numpy as np

from fishcore.arrays import Floats
from fishcore.reports.plotting import colour, dashes, label, legend, marker, marker_areas, name_ticks, panels
from ttrawl._models.catch import sum_by_length
from ttrawl._models.names import Names
from ttrawl._models.trial import Group, Trial
from ttrawl._reports.drawing import (
    Axes,
    Figure,
    length_grid,
    length_label,
    observed_retention,
    retention_axis,
    rule,
    shade,
)
from ttrawl._reports.fit.measures import COMPARED, header, measure, split_of

_MOST_TOGETHER = 4  # with more, each group gets a small panel of its own
_MOST_PANELS, _PANEL_COLUMNS = 24, 4
_SMALL_PANEL_INCHES = 1.5
_LEAST_REACH = 0.05  # of the axis either side of 0, so that a trifling difference looks like one


def draw(figure: Figure, trial: Trial, names: Names) -> None:
    """The curves over their points, and where each one lies."""
    if len(trial.groups) > _MOST_TOGETHER:
        _draw_apart(figure, trial, names)
        return
    is_trawl = trial.groups[0].catch.is_trawl
    titles = ["Selection curves" if is_trawl else "The smallest mesh's curves"]
    if is_trawl and trial.differences:
        titles.append(f"Difference from '{label(trial.differences[0].reference, 16)}'")
    curves, *differences, positions = panels(figure, [*titles, _positions_title(trial)], height=2.7)
    fitted = [(number, group) for number, group in enumerate(trial.groups) if group.best.has_maximum]
    observed = [_draw_group(curves, group, number) for number, group in fitted]
    retention_axis(curves, np.concatenate([np.zeros(0), *observed]))
    curves.set_xlabel(length_label(names))
    if differences:
        _draw_differences(differences[0], trial, names)
    _draw_positions(positions, trial, names, coloured=True)
    keys = [curves.plot([], marker=marker(n), fillstyle="none", **_style(n))[0] for n, _ in fitted]
    if keys:
        labels, title = [label(str(group.name)) for _, group in fitted], label(names.group or "", 40)
        legend(figure, keys, labels, loc="outside lower center", ncols=len(keys), handlelength=3, title=title)


def _draw_apart(figure: Figure, trial: Trial, names: Names) -> None:
    shown = trial.groups[:_MOST_PANELS]
    rows = math.ceil(len(shown) / _PANEL_COLUMNS)
    figure.set_size_inches(7.5, _SMALL_PANEL_INCHES * (rows + 2))
    above, below = figure.subfigures(2, 1, height_ratios=[rows, 1.8])
    first = f"the first {len(shown)} of {len(trial.groups)} groups" if len(shown) < len(trial.groups) else ""
    curves = "Selection curves" if shown[0].catch.is_trawl else "The smallest mesh's curves"
    above.suptitle(f"(a) {curves}{first and ': '}{first}", x=0.01, ha="left", size=10)
    grid = above.subplots(rows, _PANEL_COLUMNS, sharey=True, squeeze=False).ravel()
    lengths = np.concatenate([group.best.lengths for group in shown])
    observed = [np.zeros(0)]
    for axes, group in zip(grid, shown):
        axes.set_title(label(str(group.name), 20), size=8)
        axes.plot([lengths.min(), lengths.max()], [0, 0], alpha=0)  # gives every panel the same lengths
        if group.best.has_maximum:
            observed.append(_draw_group(axes, group, 0))
        else:
            axes.text(0.5, 0.5, "no curve", ha="center", transform=axes.transAxes)
    for axes in grid[len(shown) :]:
        axes.remove()
    retention_axis(grid[0], np.concatenate(observed))
    grid[0].set_ylabel("")
    above.supxlabel(length_label(names), size=9)
    above.supylabel("Retention", size=9)
    positions = below.subplots()
    positions.set_title(f"(b) {_positions_title(trial)}")
    _draw_positions(positions, trial, names, coloured=False)


def _style(number: int) -> dict[str, str]:
    return {"color": colour(number), "linestyle": dashes(number)}


@np.errstate(all="ignore")
def observed_in_meshes(group: Group) -> tuple[Floats, Floats, Floats]:
    """The lengths; each mesh's retention times its observed over its fitted catch; and the fitted catch."""
    fit = group.best
    assert fit.curve
    lengths, (caught, expected) = sum_by_length(fit.lengths, np.array([fit.counts, fit.goodness.expected]))
    height = fit.peaks.height if fit.peaks else 1.0
    return lengths, fit.curve.retention(lengths).T / height * caught / expected, expected


def _draw_group(axes: Axes, group: Group, number: int) -> Floats:
    """Its curve, band and points; for meshes, the smallest one's. Returns the points' heights."""
    fit, grid = group.best, length_grid(group.best.lengths)
    assert fit.curve
    curve, band = fit.curve.retention(grid), fit.curve.band(grid)
    if group.catch.is_trawl:
        lengths, observed, fish = observed_retention(group.experiment.classes, split_of(fit))
    else:
        lengths, (observed, *_), (fish, *_) = observed_in_meshes(group)
        height = fit.peaks.height if fit.peaks else 1.0
        curve, band = curve[:, 0] / height, band[..., 0] / height
    axes.plot(grid, curve, **_style(number), zorder=3)
    shade(axes, grid, band, colour(number))
    areas = 0.4 * marker_areas(fish)
    axes.scatter(lengths, observed, areas, "none", marker(number), edgecolors=colour(number), linewidths=0.6)
    return observed


def _draw_differences(axes: Axes, trial: Trial, names: Names) -> None:
    numbers = {group.name: number for number, group in enumerate(trial.groups)}
    rule(axes)
    for each in trial.differences:
        assert each.spanned
        lengths, values, band = each.spanned
        axes.plot(lengths, values, **_style(numbers[each.group]))
        if band is not None:
            shade(axes, np.array(lengths), band, colour(numbers[each.group]))
    bottom, top = axes.get_ylim()
    limits = min(bottom, -_LEAST_REACH), max(top, _LEAST_REACH)
    axes.set(xlabel=length_label(names), ylabel="Difference in retention", ylim=limits)


def _positions_title(trial: Trial) -> str:
    position, _ = COMPARED[trial.groups[0].catch.design]
    return f"Each group's {position.label}, with its 95% interval"


def _draw_positions(axes: Axes, trial: Trial, names: Names, coloured: bool) -> None:
    position, _ = COMPARED[trial.groups[0].catch.design]
    for number, group in enumerate(trial.groups):
        estimate, series = measure(group.best, position), number if coloured else 0
        axes.plot([number] * 2, [estimate.quoted.lower, estimate.quoted.upper], color=colour(series))
        axes.plot(number, estimate.value, marker(series), color=colour(series), markersize=5)
    name_ticks(axes, [str(group.name) for group in trial.groups])
    axes.set(xlabel=label(names.group), ylabel=label(header(position, names)))
