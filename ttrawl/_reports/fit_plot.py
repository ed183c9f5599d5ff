"""The picture of `ttrawl fit`."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fishcore.arrays import Array
from fishcore.command.plotting import colour, marker, panels
from ttrawl._models.catch import COMPARTMENTS, Catch, sum_by_length
from ttrawl._models.holt import catch_ratios
from ttrawl._models.result import Fit
from ttrawl._reports.fit_summary import fit_name, share_column


def _marker_areas(fish: Array) -> Array:
    return np.asarray(6 + 50 * fish / fish.max(initial=1e-300))


def _mesh_legend(axes: Any, catch: Catch) -> None:
    axes.legend(
        title=None if catch.design in COMPARTMENTS else "Mesh", ncols=min(4, 1 + len(catch.counts) // 3)
    )


def _catch(axes: Any, catch: Catch) -> None:
    lengths, counts = sum_by_length(catch.lengths, catch.counts)
    for index, (name, each) in enumerate(zip(catch.compartments, counts)):
        axes.plot(lengths, each, marker=marker(index), color=colour(index), linewidth=1, label=name)
    axes.set(ylabel="Fish measured", ylim=(0, counts.max() * (1.08 if len(counts) < 3 else 1.4)))
    _mesh_legend(axes, catch)


def _shares(axes: Any, classes: Catch, fit: Fit) -> None:
    lengths, (counts, expected) = sum_by_length(fit.lengths, np.array([fit.counts.T, fit.expected.T]))
    fish = counts.sum(axis=0)
    is_gillnet = classes.design == "gillnet"
    for column in range(len(counts)) if is_gillnet else [share_column(classes)]:
        areas = _marker_areas(fish) / (2 if is_gillnet else 1)
        axes.scatter(
            lengths, counts[column] / fish, areas, "none", edgecolors=colour(column), label="observed"
        )
        axes.plot(
            lengths, expected[column] / fish, color=colour(column) if is_gillnet else "black", label="fitted"
        )
    name = classes.compartments[share_column(classes)]
    where = "each mesh" if is_gillnet else f"the {name}" if classes.design in COMPARTMENTS else f"mesh {name}"
    axes.set(ylabel=f"Share of the catch in {where}", ylim=(-0.04, 1.04))
    if not is_gillnet:
        axes.legend()


def _curves(axes: Any, classes: Catch, fits: Sequence[Fit]) -> None:
    best = fits[0]
    grid = np.linspace(best.lengths.min(), best.lengths.max(), 300)
    curves = best.retention(grid).reshape(len(grid), -1).T
    is_trawl = classes.design in COMPARTMENTS
    for index, curve in enumerate(curves):
        axes.plot(grid, curve, color=colour(index), zorder=3)
        if "boot_failed" in best.values:
            lower, upper = (each.reshape(len(grid), -1)[:, index] for each in best.band(grid))
            band = "95% band" if is_trawl else None
            axes.fill_between(grid, lower, upper, color=colour(index), alpha=0.2, linewidth=0, label=band)
    axes.set(ylabel="Retention" if is_trawl else "Relative retention", ylim=(0, 1.04))
    if is_trawl:
        for index, fit in enumerate(each for each in fits[1:] if each.has_maximum):
            axes.plot(
                grid, fit.retention(grid), color="0.7", linewidth=0.7, label=None if index else "other fits"
            )
        if grid[0] <= (l50 := best.values["l50"]) <= grid[-1]:
            axes.plot(
                [grid[0], l50, l50], [0.5, 0.5, 0], ":", color="black", linewidth=0.8, label=f"L50 {l50:.4g}"
            )
        if axes.get_legend_handles_labels()[0]:
            axes.legend(
                loc="lower right" if l50 < grid.mean() + 0.1 * np.ptp(grid) else "upper left",
                handlelength=1.5,
            )


def _residuals(axes: Any, classes: Catch, fit: Fit) -> None:
    if classes.design != "gillnet":
        axes.axhline(0, color="0.4", linewidth=0.8)
        axes.vlines(fit.lengths, 0, fit.residuals, color=colour(0), linewidth=0.8)
        axes.plot(fit.lengths, fit.residuals, "o", color=colour(0), markersize=2.5)
        axes.set_ylabel("Deviance residual")
        return
    lengths, rows = np.meshgrid(fit.lengths, np.arange(len(classes.meshes)), indexing="ij")
    largest = np.abs(fit.residuals).max()
    for chosen, fill in ((fit.residuals > 0, "black"), (fit.residuals < 0, "none")):
        areas = 90 * np.abs(fit.residuals[chosen]) / largest
        axes.scatter(lengths[chosen], rows[chosen], areas, fill, edgecolors="black", linewidths=0.6)
    axes.set_yticks(range(len(classes.meshes)), classes.compartments)
    axes.set(ylabel="Mesh", ylim=(-0.5, len(classes.meshes)))
    axes.text(
        0.02, 0.97, f"filled: positive; largest {largest:.1f}", transform=axes.transAxes, va="top", size=8
    )


def _holt(axes: Any, catch: Catch, fit: Fit) -> None:
    lengths, ratios, fish = catch_ratios(catch)
    axes.axhline(0, color="0.4", linewidth=0.8)
    axes.scatter(lengths, ratios, _marker_areas(fish), "none", edgecolors=colour(0))
    if len(lengths) > 1:
        line = fit.values["holt_a"] + fit.values["holt_b"] * lengths
        axes.plot(lengths, line, color="black", label=f"crossover at {fit.values['holt_crossover']:.4g}")
        axes.legend()
    axes.set_ylabel("ln(small mesh / large mesh)")


def draw(figure: Any, catch: Catch, classes: Catch, fits: Sequence[Fit]) -> None:
    """`fits` are in order of AIC. If none has a maximum, only the data are drawn."""
    best = fits[0]
    parts: dict[str, Callable[[Any], None]] = {"Catch at length": lambda axes: _catch(axes, catch)}
    if best.has_maximum:
        parts["Observed and fitted shares"] = lambda axes: _shares(axes, classes, best)
        curves = f"Selection: {fit_name(best.curve, best.options)}"
        parts[curves] = lambda axes: _curves(axes, classes, fits)
        parts["Deviance residuals"] = lambda axes: _residuals(axes, classes, best)
    if catch.design == "two-mesh":
        parts["Holt's regression"] = lambda axes: _holt(axes, catch, best)
    for axes, part in zip(panels(figure, list(parts), min(2, len(parts))), parts.values()):
        part(axes)
        axes.set_xlabel("Length")
