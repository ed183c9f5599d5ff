"""The picture of `ttrawl fit`. Each panel is a function that draws on its axes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fishcore.arrays import Floats
from fishcore.command.plotting import colour, marker, panels
from ttrawl._models.catch import sum_by_length
from ttrawl._models.inference import holt
from ttrawl._reports.fit_results import FitResults, fit_name, has_bootstrap

# matplotlib is optional, so its types are not imported.
Figure = Any
Axes = Any
Panel = Callable[[Axes, FitResults], None]

_CURVE_POINTS = 300
# Marker areas, in square points.
_LEAST_AREA = 6
_AREA_RANGE = 50
_LARGEST_RESIDUAL_AREA = 90
# The top of the catch panel over its highest count. A legend of many meshes needs more room.
_HEADROOM = 1.08
_HEADROOM_FOR_MANY = 1.4
_MOST_LEGEND_COLUMNS = 4
_LEGEND_ROWS = 3
_LEGEND_SWITCH = 0.1  # an L50 this share of the axis past its middle puts the curve in the lower right


def draw(figure: Figure, results: FitResults) -> None:
    """Draw the data and the best fit. If no fit has a maximum, only the data are drawn."""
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


def _marker_areas(fish: Floats) -> Floats:
    """Larger for the classes with more fish."""
    if not len(fish):
        return fish
    return np.asarray(_LEAST_AREA + _AREA_RANGE * fish / fish.max())


def _catch(axes: Axes, results: FitResults) -> None:
    catch = results.experiment.catch
    lengths, counts = sum_by_length(catch.lengths, catch.counts)
    for index, (name, caught) in enumerate(zip(catch.compartments, counts)):
        axes.plot(lengths, caught, marker=marker(index), color=colour(index), linewidth=1, label=name)
    headroom = _HEADROOM if len(counts) == 2 else _HEADROOM_FOR_MANY
    axes.set(ylabel="Fish measured", ylim=(0, counts.max() * headroom))
    columns = min(_MOST_LEGEND_COLUMNS, 1 + len(counts) // _LEGEND_ROWS)
    axes.legend(title=None if catch.is_trawl else "Mesh", ncols=columns)


def _draw_share(axes: Axes, results: FitResults, compartment: int, line_colour: str, size: float) -> None:
    """One compartment's observed and fitted shares, with the hauls summed."""
    best = results.best
    lengths, (counts, expected) = sum_by_length(best.lengths, np.array([best.counts.T, best.expected.T]))
    fish = counts.sum(axis=0)
    observed, fitted = counts[compartment] / fish, expected[compartment] / fish
    areas = size * _marker_areas(fish)
    axes.scatter(lengths, observed, areas, "none", edgecolors=colour(compartment), label="observed")
    axes.plot(lengths, fitted, color=line_colour, label="fitted")
    axes.set_ylim(-0.04, 1.04)


def _share(axes: Axes, results: FitResults) -> None:
    classes = results.experiment.classes
    _draw_share(axes, results, classes.reported_compartment, "black", size=1.0)
    name = classes.compartments[classes.reported_compartment]
    where = f"the {name}" if classes.is_trawl else f"mesh {name}"
    axes.set_ylabel(f"Share of the catch in {where}")
    axes.legend()


def _shares_by_mesh(axes: Axes, results: FitResults) -> None:
    for mesh in range(len(results.experiment.classes.meshes)):
        _draw_share(axes, results, mesh, colour(mesh), size=0.5)
    axes.set_ylabel("Share of the catch in each mesh")


def _length_grid(results: FitResults) -> Floats:
    lengths = results.best.lengths
    return np.asarray(np.linspace(lengths.min(), lengths.max(), _CURVE_POINTS))


def _mesh_curves(axes: Axes, results: FitResults) -> None:
    best, grid = results.best, _length_grid(results)
    for mesh, curve in enumerate(best.retention(grid).T):
        axes.plot(grid, curve, color=colour(mesh), zorder=3)
    if has_bootstrap(best):
        lower, upper = best.band(grid)
        for mesh, limits in enumerate(zip(lower.T, upper.T)):
            axes.fill_between(grid, *limits, color=colour(mesh), alpha=0.2, linewidth=0)
    axes.set(ylabel="Relative retention", ylim=(0, 1.04))


def _trawl_curve(axes: Axes, results: FitResults) -> None:
    best, grid = results.best, _length_grid(results)
    axes.plot(grid, best.retention(grid), color=colour(0), zorder=3)
    if has_bootstrap(best):
        axes.fill_between(grid, *best.band(grid), color=colour(0), alpha=0.2, linewidth=0, label="95% band")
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


def _residuals(axes: Axes, results: FitResults) -> None:
    best = results.best
    axes.axhline(0, color="0.4", linewidth=0.8)
    axes.vlines(best.lengths, 0, best.residuals, color=colour(0), linewidth=0.8)
    axes.plot(best.lengths, best.residuals, "o", color=colour(0), markersize=2.5)
    axes.set_ylabel("Deviance residual")


def _residuals_by_mesh(axes: Axes, results: FitResults) -> None:
    """A bubble for each length and mesh, with an area in proportion to its residual."""
    residuals, meshes = results.best.residuals, results.experiment.classes.compartments
    lengths, rows = np.meshgrid(results.best.lengths, np.arange(len(meshes)), indexing="ij")
    largest = np.abs(residuals).max()
    for chosen, fill in ((residuals > 0, "black"), (residuals < 0, "none")):
        areas = _LARGEST_RESIDUAL_AREA * np.abs(residuals[chosen]) / largest
        axes.scatter(lengths[chosen], rows[chosen], areas, fill, edgecolors="black", linewidths=0.6)
    axes.set_yticks(range(len(meshes)), meshes)
    axes.set(ylabel="Mesh", ylim=(-0.5, len(meshes)))
    key = f"filled: positive; largest {largest:.1f}"
    axes.text(0.02, 0.97, key, transform=axes.transAxes, va="top", size=8)


def _holt(axes: Axes, results: FitResults) -> None:
    values = results.best.values
    lengths, log_ratios, fish = holt.catch_ratios(results.experiment.catch)
    axes.axhline(0, color="0.4", linewidth=0.8)
    axes.scatter(lengths, log_ratios, _marker_areas(fish), "none", edgecolors=colour(0))
    if len(lengths) >= holt.LEAST_CLASSES:
        line = values["holt_a"] + values["holt_b"] * lengths
        axes.plot(lengths, line, color="black", label=f"crossover at {values['holt_crossover']:.4g}")
        axes.legend()
    axes.set_ylabel("ln(small mesh / large mesh)")
