"""The picture of `ttrawl compare`."""

from collections.abc import Callable

import numpy as np

from fishcore.arrays import Floats
from fishcore.reports.plotting import colour, dashes, label, legend, marker, marker_areas, panels
from ttrawl._models.comparison.result import Comparisons, GearComparison, ratio_of
from ttrawl._models.names import Names
from ttrawl._reports.drawing import SHARE_LIMITS, Axes, Figure, length_label, rule, shade
from ttrawl._reports.wording import gear_names

CAPTION = (
    "Lines are fitted and points are observed, with larger points for more fish. The level line marks equal "
    "catches. Any darker band is the 95% interval at each length, and the paler band is for the whole curve."
)
_MOST_IN_FULL = 3  # groups, with a row of panels each; more get only their share
_MOST_GROUPS, _COLUMNS = 24, 3
_RATIO_HEADROOM = 1.6  # the axis follows the curve where the fish are; a band can run off to infinity
_BULK = 0.01  # of the fullest class
_OFF_THE_PAGE = 1e6


def draw(figure: Figure, results: Comparisons, names: Names) -> None:
    """For each group, the catches, the share and the ratio."""
    groups = list(results.groups.items())
    if len(groups) > _MOST_IN_FULL:
        all_axes = _draw_shares_only(figure, groups, names)
    else:
        titles = [
            each if name is None else f"{label(name, 16)}: {each.lower()}"
            for name, _ in groups
            for each in ("Catches", "Share", "Catch ratio")
        ]
        all_axes = panels(figure, titles, _COLUMNS)
        for row, (_, result) in enumerate(groups):
            for axes, panel in zip(all_axes[_COLUMNS * row :], (_draw_catches, _draw_share, _draw_ratio)):
                panel(axes, result, names)
    for axes in all_axes:
        axes.set_xlabel(length_label(names))
    figure.legend(*all_axes[1].get_legend_handles_labels(), loc="outside lower center", ncols=4)


def _draw_shares_only(
    figure: Figure, groups: list[tuple[str | None, GearComparison]], names: Names
) -> list[Axes]:
    shown = groups[:_MOST_GROUPS]
    if len(shown) < len(groups):
        figure.suptitle(f"The first {len(shown)} of {len(groups)} groups")
    titles = [label(str(name)) for name, _ in shown]
    all_axes = panels(figure, titles + [""] * (-len(shown) % _COLUMNS), _COLUMNS, height=2.1)
    for axes, (_, result) in zip(all_axes, shown):
        _draw_share(axes, result, names)
    for axes in all_axes[len(shown) :]:
        axes.remove()
    return all_axes[: len(shown)]


def _gears(names: Names) -> list[str]:
    return [label(name, 16) for name in gear_names("paired", names)]


def _draw_catches(axes: Axes, result: GearComparison, names: Names) -> None:
    lines = []
    for index, caught in enumerate(result.counts):
        style = {"marker": marker(index), "color": colour(index), "linestyle": dashes(index)}
        lines += axes.plot(result.by_length.lengths, caught, linewidth=1, **style)
    axes.set(ylabel="Fish, raised and rescaled", ylim=(0, None))
    legend(axes, lines, _gears(names))


@np.errstate(all="ignore")
def _draw_curve(axes: Axes, result: GearComparison, scale: Callable[[Floats], Floats]) -> None:
    """`scale` turns a share into the height at which it is drawn."""
    shares, fish = result.by_length, result.counts.sum(axis=0)
    observed = scale(result.counts[0] / fish)
    axes.scatter(shares.lengths, observed, marker_areas(fish), "none", edgecolors="0.35", label="observed")
    rule(axes, float(scale(np.array(0.5))))
    axes.plot(shares.lengths, scale(shares.share), color="black", label="fitted")
    for band, kind, alpha in (
        (shares.pointwise, "pointwise", 0.35),
        (shares.simultaneous, "simultaneous", 0.15),
    ):
        if band is not None:
            limits = np.minimum(scale(band), _OFF_THE_PAGE)
            shade(axes, shares.lengths, limits, colour(0), alpha=alpha, label=f"{kind} 95% band")


def _draw_share(axes: Axes, result: GearComparison, names: Names) -> None:
    _draw_curve(axes, result, np.asarray)
    axes.set(ylabel=f"Share in {_gears(names)[0]}", ylim=SHARE_LIMITS)


def _draw_ratio(axes: Axes, result: GearComparison, names: Names) -> None:
    _draw_curve(axes, result, ratio_of)
    fish, ratio = result.counts.sum(axis=0), ratio_of(result.by_length.share)
    highest = ratio[(fish > _BULK * fish.max()) & np.isfinite(ratio)].max(initial=1.0)
    axes.set(ylabel=" / ".join(_gears(names)), ylim=(0, _RATIO_HEADROOM * highest))
