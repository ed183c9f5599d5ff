"""The picture of `ttrawl compare`. `figure` and `axes` are matplotlib's."""

from typing import Any

import numpy as np

from fishcore.reports.plotting import colour, label, marker, marker_areas, panels
from ttrawl._models.comparison.result import Comparison
from ttrawl._reports.compare.data import Comparisons

_MOST_GROUPS = 8  # a row each
_RATIO_HEADROOM = 1.6  # the axis follows the curve where the fish are; a band can run off to infinity
_BULK = 0.01  # of the fullest class


def draw(figure: Any, results: Comparisons) -> None:
    """A row for each group: the catches, the share and the ratio."""
    shown = list(results.items())[:_MOST_GROUPS]
    if len(shown) < len(results):
        figure.suptitle(f"The first {len(shown)} of {len(results)} groups")
    titles = [
        each if name is None else f"{label(name, 16)}: {each.lower()}"
        for name, _ in shown
        for each in ("Catches", "Share", "Catch ratio")
    ]
    all_axes = panels(figure, titles, columns=3)
    for row, (_, result) in enumerate(shown):
        catches, share, ratio = all_axes[3 * row : 3 * row + 3]
        _draw_catches(catches, result)
        _draw_share(share, result)
        _draw_ratio(ratio, result)
    for axes in all_axes:
        axes.set_xlabel("Length")
    all_axes[0].legend()
    figure.legend(*all_axes[1].get_legend_handles_labels(), loc="outside lower center", ncols=4)


def _draw_catches(axes: Any, result: Comparison) -> None:
    for index, name in enumerate(("test", "control")):
        axes.plot(
            result.lengths,
            result.counts[:, index],
            marker=marker(index),
            color=colour(index),
            linewidth=1,
            label=name,
        )
    axes.set(ylabel="Fish, raised and rescaled", ylim=(0, None))


def _draw_curve(axes: Any, result: Comparison, name: str, even: float) -> None:
    curves = result.by_length
    axes.axhline(even, color="0.4", linewidth=0.8)
    axes.plot(result.lengths, curves[name], color="black", label="fitted")
    for kind, title, alpha in (("boot", "pointwise", 0.3), ("simultaneous", "simultaneous", 0.15)):
        if f"{kind}_lower_{name}" in curves:
            lower, upper = (np.minimum(curves[f"{kind}_{end}_{name}"], 1e6) for end in ("lower", "upper"))
            axes.fill_between(
                result.lengths,
                lower,
                upper,
                color=colour(0),
                alpha=alpha,
                linewidth=0,
                label=f"{title} 95% band",
            )


def _draw_share(axes: Any, result: Comparison) -> None:
    fish = result.counts.sum(axis=1)
    axes.scatter(
        result.lengths,
        result.counts[:, 0] / fish,
        marker_areas(fish),
        "none",
        edgecolors="0.35",
        label="observed",
    )
    _draw_curve(axes, result, "share", 0.5)
    axes.set(ylabel="Share in the test gear", ylim=(-0.04, 1.04))


def _draw_ratio(axes: Any, result: Comparison) -> None:
    _draw_curve(axes, result, "ratio", 1.0)
    fish, ratio = result.counts.sum(axis=1), result.by_length["ratio"]
    highest = ratio[(fish > _BULK * fish.max()) & np.isfinite(ratio)].max(initial=1.0)
    axes.set(ylabel="Test / control", ylim=(0, _RATIO_HEADROOM * highest))
