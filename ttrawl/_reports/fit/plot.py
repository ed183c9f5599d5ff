"""The picture of `ttrawl fit`. Each panel is a function that draws on its axes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fishcore.arrays import Floats
from fishcore.reports.plotting import colour, dashes, label, legend, marker, marker_areas, panels, with_unit
from ttrawl._models.catch import sum_by_length
from ttrawl._models.curves.trawl import L50
from ttrawl._models.inference import gang, holt
from ttrawl._models.names import Names
from ttrawl._models.ranking import WELL_FITTING
from ttrawl._models.trial import Group, Trial
from ttrawl._reports import drawing
from ttrawl._reports.drawing import SHARE_LIMITS, Axes, Figure, length_grid, rule, shade
from ttrawl._reports.fit import groups_plot
from ttrawl._reports.fit.measures import measure, split_of, summed_over_hauls
from ttrawl._reports.wording import gear_names

Panel = Callable[[Axes, Group, Names], None]

_LARGEST_RESIDUAL_AREA = 90  # in square points
_ROOMY_LENGTHS = 25  # with more, the bubbles shrink
_MOST_COLOURS = 6
_LIGHTEST = 0.9  # of the colour map, whose end is too pale to see
_LEGEND_COLUMNS = 7
_WIDEST_GAP = 4  # in usual steps between lengths; a line is not drawn across more


def _panels(group: Group) -> dict[str, Panel]:
    """If no fit has a maximum, only the data are drawn."""
    best, is_gillnet = group.best, group.catch.design == "gillnet"
    chosen: dict[str, Panel] = {"Catch at length": _catch}
    if best.has_maximum:
        chosen["Observed and fitted shares"] = _shares_by_mesh if is_gillnet else _share
        chosen[f"Selection: {best.choice.name}"] = _trawl_curve if group.catch.is_trawl else _mesh_curves
        chosen["Deviance residuals"] = _residuals_by_mesh if is_gillnet else _residuals
    if best.gang and is_gillnet:
        chosen |= {"Selectivity of the whole gang": _gang, "Catch corrected for selectivity": _corrected}
    if best.holt:
        chosen["Holt's regression"] = _holt
    return chosen


def caption(trial: Trial) -> str:
    """What the picture's marks stand for."""
    if not any(group.best.has_maximum for group in trial.groups):
        return "No curve could be fitted to these catches."
    text = (
        "Lines are fitted and points are observed, with larger points for more fish. Bands are 95% intervals."
    )
    if trial.groups[0].catch.design == "paired":
        text += (
            " Observed retention is the ratio of the two catches over that of the split, so it can pass 1."
        )
    return text


def draw(figure: Figure, trial: Trial, names: Names) -> None:
    """Draw the data and the best fit."""
    if len(trial.groups) > 1:
        groups_plot.draw(figure, trial, names)
        return
    (group,) = trial.groups
    chosen = _panels(group)
    for axes, panel in zip(panels(figure, list(chosen), min(2, len(chosen))), chosen.values()):
        panel(axes, group, names)
        axes.set_xlabel(drawing.length_label(names))
    if group.catch.design == "gillnet":
        keys, title = figure.axes[0].get_legend_handles_labels(), with_unit("Mesh", names.mesh_unit)
        figure.legend(*keys, title=title, loc="outside upper center", ncols=_LEGEND_COLUMNS, handlelength=3)


def _colour(compartment: int, group: Group) -> Any:
    """Many meshes run from dark to light in order of size, since no set of colours is large enough."""
    count = len(group.catch.counts)
    if count <= _MOST_COLOURS:
        return colour(compartment)
    import matplotlib

    return matplotlib.colormaps["viridis"](_LIGHTEST * compartment / (count - 1))


def _line(axes: Axes, lengths: Floats, values: Floats, **style: Any) -> Any:
    """Through the classes, but not across a stretch of lengths without fish."""
    steps = np.diff(lengths)
    gaps = 1 + np.flatnonzero(steps > _WIDEST_GAP * np.sort(steps)[len(steps) // 2 :][:1])
    return axes.plot(np.insert(lengths, gaps, np.nan), np.insert(values, gaps, np.nan), **style)[0]


def _points(axes: Axes, group: Group, compartment: int, x: Floats, y: Floats, fish: Floats) -> None:
    """One mesh's observations, small enough to share a panel with the others'."""
    style = {"edgecolors": [_colour(compartment, group)], "linewidths": 0.6}
    axes.scatter(x, y, 0.35 * marker_areas(fish), "none", marker(compartment), **style)


def _catch(axes: Axes, group: Group, names: Names) -> None:
    catch = group.experiment.catch
    lengths, counts = sum_by_length(catch.lengths, catch.counts)
    gears = [*map(label, gear_names(catch.design, names) if catch.is_trawl else catch.compartments)]
    lines = []
    for index, caught in enumerate(counts):
        style = {"marker": marker(index), "linestyle": dashes(index), "color": _colour(index, group)}
        lines.append(_line(axes, lengths, caught, linewidth=1, markersize=2.5, label=gears[index], **style))
    axes.set(ylabel="Fish measured", ylim=(0, None))
    if catch.design != "gillnet":
        legend(axes, lines, gears, title=None if catch.is_trawl else with_unit("Mesh", names.mesh_unit))


def _share(axes: Axes, group: Group, names: Names) -> None:
    classes, expected, _ = summed_over_hauls(group)
    fish, reported = classes.counts.sum(axis=0), classes.reported_compartment
    observed = classes.counts[reported] / fish
    axes.scatter(
        classes.lengths, observed, marker_areas(fish), "none", edgecolors=colour(0), label="observed"
    )
    _line(axes, classes.lengths, expected[reported] / fish, color="black", label="fitted")
    gear = gear_names(classes.design, names)[0] if classes.is_trawl else f"mesh {classes.compartments[1]}"
    axes.set(ylabel=f"Share of the catch in {label(gear, 16)}", ylim=SHARE_LIMITS)
    axes.legend()


def _shares_by_mesh(axes: Axes, group: Group, names: Names) -> None:
    classes, expected, _ = summed_over_hauls(group)
    fish = classes.counts.sum(axis=0)
    for mesh, (caught, fitted) in enumerate(zip(classes.counts, expected)):
        _points(axes, group, mesh, classes.lengths, caught / fish, fish)
        _line(axes, classes.lengths, fitted / fish, color=_colour(mesh, group), linestyle=dashes(mesh))
    axes.set(ylabel="Share of the catch in each mesh", ylim=SHARE_LIMITS)


def _mesh_curves(axes: Axes, group: Group, names: Names) -> None:
    """A curve with two peaks is scaled to a height of 1."""
    best, grid = group.best, length_grid(group.best.lengths)
    assert best.curve
    height = best.peaks.height if best.peaks else 1.0
    band, (lengths, observed, fish) = best.curve.band(grid) / height, groups_plot.observed_in_meshes(group)
    for mesh, curve in enumerate(best.curve.retention(grid).T / height):
        axes.plot(grid, curve, color=_colour(mesh, group), linestyle=dashes(mesh), zorder=3)
        shade(axes, grid, band[..., mesh], _colour(mesh, group))
        _points(axes, group, mesh, lengths, observed[mesh], fish[mesh])
    drawing.retention_axis(axes, observed)
    axes.set_ylabel("Relative retention")


def _trawl_curve(axes: Axes, group: Group, names: Names) -> None:
    best, grid = group.best, length_grid(group.best.lengths)
    assert best.curve
    lengths, observed, fish = drawing.observed_retention(group.experiment.classes, split_of(best))
    axes.scatter(lengths, observed, 0.5 * marker_areas(fish), "none", edgecolors="0.35", linewidths=0.6)
    axes.plot(grid, best.curve.retention(grid), color=colour(0), zorder=3)
    shade(axes, grid, best.curve.band(grid), colour(0), label="95% band")
    drawing.retention_axis(axes, observed)
    rivals = [fit.curve for fit in group.ranking.fits[1:] if group.ranking.behind(fit) < WELL_FITTING]
    for index, curve in enumerate(filter(None, rivals)):
        name = None if index else "other good fits"
        axes.plot(grid, curve.retention(grid), "--", color="0.45", linewidth=0.7, label=name)
    l50 = measure(best, L50).value
    if grid.min() <= l50 <= grid.max():
        axes.plot(
            [grid.min(), l50, l50], [0.5, 0.5, 0], ":", color="black", linewidth=0.8, label=f"L50 {l50:.4g}"
        )
    axes.legend(handlelength=1.5)


def _gang(axes: Axes, group: Group, names: Names) -> None:
    best, grid = group.best, length_grid(group.best.lengths)
    assert best.curve and best.gang
    for mesh, part in enumerate((best.curve.retention(grid) * best.gang.weights).T):
        axes.plot(grid, part, color=_colour(mesh, group), linestyle=dashes(mesh), linewidth=0.8)
    axes.plot(grid, best.curve.retention(grid) @ best.gang.weights, color="black")
    axes.set(ylabel="Relative selectivity", ylim=(0, SHARE_LIMITS[1]))


def _corrected(axes: Axes, group: Group, names: Names) -> None:
    found = group.best.gang
    assert found
    corrected = np.where(found.selectivity >= gang.LEAST_TRUSTED, found.corrected, np.nan)
    _line(axes, found.lengths, found.caught, color="0.45", marker="o", linewidth=1, label="caught")
    _line(axes, found.lengths, corrected, color="black", marker="s", linestyle="--", label="corrected")
    axes.set(ylabel="Fish", ylim=(0, None))
    axes.legend()


def _residuals(axes: Axes, group: Group, names: Names) -> None:
    classes, _, goodness = summed_over_hauls(group)
    rule(axes)
    axes.vlines(classes.lengths, 0, goodness.residuals, color=colour(0), linewidth=0.8)
    axes.plot(classes.lengths, goodness.residuals, "o", color=colour(0), markersize=2.5)
    axes.set_ylabel("Deviance residual")


def _residuals_by_mesh(axes: Axes, group: Group, names: Names) -> None:
    """A bubble for each length and mesh, with an area in proportion to its residual."""
    classes, _, goodness = summed_over_hauls(group)
    residuals, meshes = goodness.residuals, classes.compartments
    lengths, rows = np.meshgrid(classes.lengths, np.arange(len(meshes)), indexing="ij")
    largest = np.abs(residuals).max()
    room = min(1.0, _ROOMY_LENGTHS / len(classes.lengths))
    for chosen, fill in ((residuals > 0, "black"), (residuals < 0, "none")):
        areas = room * _LARGEST_RESIDUAL_AREA * np.abs(residuals[chosen]) / largest
        axes.scatter(lengths[chosen], rows[chosen], areas, fill, edgecolors="black", linewidths=0.6)
    axes.set_yticks(range(len(meshes)), meshes)
    axes.set(ylabel=with_unit("Mesh", names.mesh_unit), ylim=(-0.5, 1.1 * len(meshes) - 0.3))
    key = f"filled: positive; largest {largest:.1f}"
    axes.text(0.02, 0.97, key, transform=axes.transAxes, va="top", size=8)


def _holt(axes: Axes, group: Group, names: Names) -> None:
    line = group.best.holt
    assert line
    lengths, log_ratios, fish = holt.catch_ratios(group.experiment.catch)
    rule(axes)
    axes.scatter(lengths, log_ratios, marker_areas(fish), "none", edgecolors=colour(0))
    if line.classes >= holt.LEAST_CLASSES:
        axes.plot(
            lengths, line.a + line.b * lengths, color="black", label=f"crossover at {line.crossover:.4g}"
        )
        axes.legend()
    axes.set_ylabel("ln(small mesh / large mesh)")
