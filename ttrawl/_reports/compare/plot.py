"""The picture of `ttrawl compare`."""

from collections.abc import Callable, Mapping

import numpy as np

from fishcore.arrays import Floats
from fishcore.reports.plotting import colour, dashes, label, legend, marker, marker_areas, panels
from ttrawl._models.comparison.result import Comparisons, GearComparison, ratio_of
from ttrawl._models.names import Names
from ttrawl._reports.drawing import SHARE_LIMITS, Axes, Figure, length_label, rule, shade
from ttrawl._reports.wording import gear_names

_MOST_IN_FULL = 3  # groups, with a row of panels each; more get only their share
_MOST_GROUPS, _COLUMNS = 24, 3
_RATIO_HEADROOM = 1.6  # the axis follows the curve where the fish are; a band can run off to infinity
_BULK = 0.01  # of the fullest class
_OFF_THE_PAGE = 1e6
_WIDE_GAP = 5  # usual steps between lengths; no line is drawn across more


def caption(results: Comparisons) -> str:
    """Of what this run's picture holds."""
    groups = results.groups.values()
    shown = "The test gear's share of the catch"
    if len(groups) <= _MOST_IN_FULL:
        shown = "The two gears' catches, the test gear's share of them, and the catch ratio"
    sentences = [
        f"{shown}, by length. Circles are observed, and are larger for more fish.",
        "The level line marks equal catches.",
    ]
    if any(each.replicates for each in groups):
        sentences.append("The darker 95% band is for each length alone, and the paler for the whole curve.")
    if any(each.by_size for each in groups):
        sentences.append("The dotted line is the minimum landing size.")
    return " ".join(sentences)


def draw(figure: Figure, results: Comparisons, names: Mapping[str | None, Names]) -> None:
    """For each group, the catches, the share and the ratio."""
    groups = list(results.groups)[:_MOST_GROUPS]
    if len(groups) < len(results.groups):
        figure.suptitle(f"The first {len(groups)} of {len(results.groups)} groups")
    is_full = len(groups) <= _MOST_IN_FULL
    kinds = {"catches": _draw_catches, "share": _draw_share, "catch ratio": _draw_ratio}
    drawn = [(name, kind) for name in groups for kind in (kinds if is_full else ["share"])]
    titles = [
        kind.capitalize() if name is None else f"{label(name, 16)}: {kind}" if is_full else label(name)
        for name, kind in drawn
    ]
    # Blank panels keep the last row's as narrow as the others.
    all_axes = panels(figure, titles + [""] * (-len(titles) % _COLUMNS), _COLUMNS, 2.9 if is_full else 2.1)
    for axes in all_axes[len(drawn) :]:
        axes.remove()
    for axes, (name, kind) in zip(all_axes, drawn):
        result = results.groups[name]
        kinds[kind](axes, result, [label(gear, 14) for gear in gear_names("paired", names[name])])
        axes.set_xlabel(length_label(names[name]))
        if (
            result.by_size
            and result.by_length.lengths[0] < result.by_size.mls <= result.by_length.lengths[-1]
        ):
            axes.axvline(result.by_size.mls, color="0.4", linestyle=":", label="minimum landing size")
    figure.legend(*all_axes[1].get_legend_handles_labels(), loc="outside lower center", ncols=5)


def _broken(lengths: Floats, values: Floats) -> tuple[Floats, Floats]:
    """With a break wherever the lengths leave a wide gap, since nothing is known there."""
    steps = np.diff(lengths)
    gaps = 1 + np.flatnonzero(
        steps > max(_WIDE_GAP * np.median(steps), 0.1 * steps.sum()) if steps.size else []
    )
    return np.insert(lengths, gaps, np.nan), np.insert(values, gaps, np.nan, axis=-1)


def _draw_catches(axes: Axes, result: GearComparison, gears: list[str]) -> None:
    lengths, counts = _broken(result.by_length.lengths, result.counts)
    lines = []
    for index, caught in enumerate(counts):
        style = {"marker": marker(index), "color": colour(index), "linestyle": dashes(index)}
        lines += axes.plot(lengths, caught, linewidth=1, **style)
    is_as_counted = np.allclose(result.counts, result.counts.round())
    axes.set(ylabel="Number of fish" if is_as_counted else "Number of fish (rescaled)", ylim=(0, None))
    legend(axes, lines, gears)


@np.errstate(all="ignore")
def _draw_curve(axes: Axes, result: GearComparison, scale: Callable[[Floats], Floats]) -> None:
    """`scale` turns a share into the height at which it is drawn."""
    shares, fish = result.by_length, result.counts.sum(axis=0)
    observed = scale(result.counts[0] / fish)
    style = {"edgecolors": "0.25", "linewidths": 0.8, "zorder": 2}
    axes.scatter(shares.lengths, observed, marker_areas(fish), "none", label="observed", **style)
    rule(axes, float(scale(np.array(0.5))))
    axes.plot(*_broken(shares.lengths, scale(shares.share)), color="black", label="fitted")
    for band, kind, alpha in (
        (shares.pointwise, "pointwise", 0.35),
        (shares.simultaneous, "simultaneous", 0.15),
    ):
        if band is not None:
            lengths, limits = _broken(shares.lengths, np.minimum(scale(band), _OFF_THE_PAGE))
            shade(axes, lengths, limits, colour(0), alpha=alpha, label=f"{kind} 95% band")


def _draw_share(axes: Axes, result: GearComparison, gears: list[str]) -> None:
    _draw_curve(axes, result, np.asarray)
    axes.set(ylabel=f"Share caught by {gears[0]}", ylim=SHARE_LIMITS)


def _draw_ratio(axes: Axes, result: GearComparison, gears: list[str]) -> None:
    _draw_curve(axes, result, ratio_of)
    fish, ratio = result.counts.sum(axis=0), ratio_of(result.by_length.share)
    top = _RATIO_HEADROOM * ratio[(fish > _BULK * fish.max()) & np.isfinite(ratio)].max(initial=1.0)
    axes.set(ylabel=f"Ratio, {gears[0]} / {gears[1]}", ylim=(SHARE_LIMITS[0] * top, top))
