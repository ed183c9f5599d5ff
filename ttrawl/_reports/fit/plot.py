"""The picture of `ttrawl fit`. Each panel is a function that draws on its axes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fishcore.reports.plotting import colour, marker, marker_areas, panels
from ttrawl._models.catch import sum_by_length
from ttrawl._models.inference import holt
from ttrawl._models.trial import Group, Trial
from ttrawl._reports.fit import groups_plot
from ttrawl._reports.fit.shared import drawn_band, fit_name, length_grid, summed_over_hauls

# matplotlib is optional, so its types are not imported.
Figure = Any
Axes = Any
Panel = Callable[[Axes, Group], None]

_LARGEST_RESIDUAL_AREA = 90  # in square points
_ROOMY_LENGTHS = 25  # with more, the bubbles shrink
_MOST_COLOURS = 6
_LIGHTEST = 0.9  # of the colour map, whose end is too pale to see
_LEGEND_COLUMNS = 7
_LEGEND_SWITCH = 0.1  # an L50 this share of the axis past its middle puts the curve in the lower right


def draw(figure: Figure, trial: Trial) -> None:
    """Draw the data and the best fit. If no fit has a maximum, only the data are drawn."""
    if len(trial.groups) > 1:
        groups_plot.draw(figure, trial)
        return
    (results,) = trial.groups
    best = results.best
    chosen: dict[str, Panel] = {"Catch at length": _catch}
    is_gillnet = best.design == "gillnet"
    if best.has_maximum:
        chosen["Observed and fitted shares"] = _shares_by_mesh if is_gillnet else _share
        is_trawl = results.experiment.classes.is_trawl
        chosen[f"Selection: {fit_name(best)}"] = _trawl_curve if is_trawl else _mesh_curves
        chosen["Deviance residuals"] = _residuals_by_mesh if is_gillnet else _residuals
    if best.design == "two-mesh":
        chosen["Holt's regression"] = _holt
    for axes, panel in zip(panels(figure, list(chosen), min(2, len(chosen))), chosen.values()):
        panel(axes, results)
        axes.set_xlabel("Length")
    if is_gillnet:
        handles, meshes = figure.axes[0].get_legend_handles_labels()
        figure.legend(handles, meshes, title="Mesh", loc="outside upper center", ncols=_LEGEND_COLUMNS)


def _colour(compartment: int, results: Group) -> Any:
    """Many meshes run from dark to light in order of size, since no set of colours is large enough."""
    count = len(results.catch.counts)
    if count <= _MOST_COLOURS:
        return colour(compartment)
    import matplotlib

    return matplotlib.colormaps["viridis"](_LIGHTEST * compartment / (count - 1))


def _catch(axes: Axes, results: Group) -> None:
    catch = results.experiment.catch
    lengths, counts = sum_by_length(catch.lengths, catch.counts)
    for index, (name, caught) in enumerate(zip(catch.compartments, counts)):
        symbol = marker(index) if len(counts) <= _MOST_COLOURS else None
        axes.plot(lengths, caught, marker=symbol, color=_colour(index, results), linewidth=1, label=name)
    axes.set(ylabel="Fish measured", ylim=(0, None))
    if catch.design != "gillnet":
        axes.legend(title=None if catch.is_trawl else "Mesh")


def _draw_share(axes: Axes, results: Group, compartment: int, line_colour: Any, size: float) -> None:
    """One compartment's observed and fitted shares, with the hauls summed."""
    classes, expected, _ = summed_over_hauls(results)
    fish = classes.counts.sum(axis=0)
    observed, fitted = classes.counts[compartment] / fish, expected[compartment] / fish
    edges = [_colour(compartment, results)]
    axes.scatter(
        classes.lengths,
        observed,
        size * marker_areas(fish),
        "none",
        edgecolors=edges,
        linewidths=size**0.5,
        label="observed",
    )
    axes.plot(classes.lengths, fitted, color=line_colour, label="fitted")
    axes.set_ylim(-0.04, 1.04)


def _share(axes: Axes, results: Group) -> None:
    classes = results.experiment.classes
    _draw_share(axes, results, classes.reported_compartment, "black", size=1.0)
    name = classes.compartments[classes.reported_compartment]
    where = f"the {name}" if classes.is_trawl else f"mesh {name}"
    axes.set_ylabel(f"Share of the catch in {where}")
    axes.legend()


def _shares_by_mesh(axes: Axes, results: Group) -> None:
    for mesh in range(len(results.experiment.classes.meshes)):
        _draw_share(axes, results, mesh, _colour(mesh, results), size=0.35)
    axes.set_ylabel("Share of the catch in each mesh")


def _mesh_curves(axes: Axes, results: Group) -> None:
    """A curve with two peaks is scaled to a height of 1."""
    best, grid = results.best, length_grid(results.best)
    top = best.retention(best.values["modes"][0])[0, 0] if "w" in best.values else 1.0
    lower, upper = drawn_band(best, grid) / top
    for mesh, curve in enumerate(best.retention(grid).T / top):
        axes.plot(grid, curve, color=_colour(mesh, results), zorder=3)
        axes.fill_between(
            grid, lower[:, mesh], upper[:, mesh], color=_colour(mesh, results), alpha=0.2, linewidth=0
        )
    axes.set(ylabel="Relative retention", ylim=(0, 1.04))


def _trawl_curve(axes: Axes, results: Group) -> None:
    best, grid = results.best, length_grid(results.best)
    axes.plot(grid, best.retention(grid), color=colour(0), zorder=3)
    axes.fill_between(
        grid, *drawn_band(best, grid), color=colour(0), alpha=0.2, linewidth=0, label="95% band"
    )
    axes.set(ylabel="Retention", ylim=(0, 1.04))

    others = [fit for fit in results.fits if fit is not best and fit.has_maximum]
    for index, fit in enumerate(others):
        label = "other fits" if index == 0 else None
        axes.plot(grid, fit.retention(grid), color="0.7", linewidth=0.7, label=label)

    l50 = best.values["l50"]
    if grid.min() <= l50 <= grid.max():
        axes.plot(
            [grid.min(), l50, l50], [0.5, 0.5, 0], ":", color="black", linewidth=0.8, label=f"L50 {l50:.4g}"
        )
    labelled, _ = axes.get_legend_handles_labels()
    if labelled:
        rises_early = l50 < grid.mean() + _LEGEND_SWITCH * np.ptp(grid)
        axes.legend(loc="lower right" if rises_early else "upper left", handlelength=1.5)


def _residuals(axes: Axes, results: Group) -> None:
    classes, _, goodness = summed_over_hauls(results)
    axes.axhline(0, color="0.4", linewidth=0.8)
    axes.vlines(classes.lengths, 0, goodness.residuals, color=colour(0), linewidth=0.8)
    axes.plot(classes.lengths, goodness.residuals, "o", color=colour(0), markersize=2.5)
    axes.set_ylabel("Deviance residual")


def _residuals_by_mesh(axes: Axes, results: Group) -> None:
    """A bubble for each length and mesh, with an area in proportion to its residual."""
    classes, _, goodness = summed_over_hauls(results)
    residuals, meshes = goodness.residuals, classes.compartments
    lengths, rows = np.meshgrid(classes.lengths, np.arange(len(meshes)), indexing="ij")
    largest = np.abs(residuals).max()
    room = min(1.0, _ROOMY_LENGTHS / len(classes.lengths))
    for chosen, fill in ((residuals > 0, "black"), (residuals < 0, "none")):
        areas = room * _LARGEST_RESIDUAL_AREA * np.abs(residuals[chosen]) / largest
        axes.scatter(lengths[chosen], rows[chosen], areas, fill, edgecolors="black", linewidths=0.6)
    axes.set_yticks(range(len(meshes)), meshes)
    axes.set(ylabel="Mesh", ylim=(-0.5, 1.1 * len(meshes) - 0.3))
    key = f"filled: positive; largest {largest:.1f}"
    axes.text(0.02, 0.97, key, transform=axes.transAxes, va="top", size=8)


def _holt(axes: Axes, results: Group) -> None:
    values = results.best.values
    lengths, log_ratios, fish = holt.catch_ratios(results.experiment.catch)
    axes.axhline(0, color="0.4", linewidth=0.8)
    axes.scatter(lengths, log_ratios, marker_areas(fish), "none", edgecolors=colour(0))
    if len(lengths) >= holt.LEAST_CLASSES:
        line = values["holt_a"] + values["holt_b"] * lengths
        axes.plot(lengths, line, color="black", label=f"crossover at {values['holt_crossover']:.4g}")
        axes.legend()
    axes.set_ylabel("ln(small mesh / large mesh)")
