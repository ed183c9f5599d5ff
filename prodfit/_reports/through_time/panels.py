"""The panels that both pictures have. `figure` and `axes` are matplotlib's."""

import math
import string
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.reports.formatting import short_names
from fishcore.reports.plotting import colour, dashes, label, legend, marker, panels, with_unit
from prodfit._models.status import Band, Reconstruction

B_RATIO, F_RATIO = "B / Bmsy", "F / Fmsy"
_PAGE_INCHES, _PANEL_INCHES, _INDEX_INCHES = 7.5, 2.5, 2.2
_MOST_STOCKS = 24  # in one legend
_MOST_BANDS = 3  # of projections; more would hide each other
_GREEN, _YELLOW, _ORANGE, _RED = "#cfe8d9", "#fcf7d4", "#fce3bd", "#f3c9c4"


class Sheet(NamedTuple):
    """A picture: lettered panels in two columns, and below them parts that run across the page."""

    panels: list[Any]
    parts: list[Any]  # subfigures


def sheet(figure: Any, titles: Sequence[str], parts: Sequence[tuple[str, float]]) -> Sheet:
    """`parts` has the title and the height in inches of each."""
    rows, letters = math.ceil(len(titles) / 2), iter(string.ascii_lowercase)
    heights = [_PANEL_INCHES * rows, *(height for _, height in parts)]
    figure.set_size_inches(_PAGE_INCHES, sum(heights))
    top, *below = figure.subfigures(len(heights), height_ratios=heights)
    all_axes = [top.add_subplot(rows, 2, cell + 1) for cell in range(len(titles))]
    for axes, title in zip(all_axes, titles):
        axes.set_title(f"({next(letters)}) {title}")
    for part, (title, _) in zip(below, parts):
        part.suptitle(f"({next(letters)}) {title}", x=0.07, ha="left", fontsize=10)
    return Sheet(all_axes, below)


def by_year(axes: Any, ylabel: str) -> None:
    """Label a panel whose quantity starts at 0."""
    axes.set(xlabel="Year", ylabel=ylabel, ylim=(0, None))
    axes.locator_params(axis="x", integer=True, nbins=6)


def draw_band(axes: Any, years: Floats, band: Band, number: int) -> Any:
    """A line in the style of this number, with its limits if it has any. Returns the line."""
    if band.limits is not None:
        axes.fill_between(years, *band.limits, color=colour(number), alpha=0.18, linewidth=0)
    return axes.plot(years, band.middle, color=colour(number), linestyle=dashes(number))[0]


def _draw_projections(biomass: Any, fishing: Any, fit: Reconstruction, first_style: int) -> list[Any]:
    past, lines = fit.trajectory, []
    for number, projection in enumerate(fit.projections, first_style):
        years = np.array([fit.stock.last_year + 1, *projection.year])
        style = {"color": colour(number), "marker": marker(number), "markevery": 2, "linewidth": 1}
        lines += biomass.plot(years, [past.b_bmsy.middle[-1], *projection.b_bmsy.middle], **style)
        fishing.plot(years - 1, [past.f_fmsy.middle[-1], *projection.f_fmsy], **style)
        before, after = past.b_bmsy.limits, projection.b_bmsy.limits
        if before is not None and after is not None and len(fit.projections) <= _MOST_BANDS:
            limits = np.hstack([before[:, -1:], after])
            biomass.fill_between(years, *limits, color=colour(number), alpha=0.12, linewidth=0)
    return lines


def draw_ratios(biomass: Any, fishing: Any, fits: Sequence[Reconstruction], legend_title: str) -> list[Any]:
    """B/Bmsy and F/Fmsy through time, with the first fit's projections. Returns each fit's line."""
    first, lines = fits[0], []
    for number, fit in enumerate(fits):
        lines.append(draw_band(biomass, fit.stock.biomass_year, fit.trajectory.b_bmsy, number))
        draw_band(fishing, fit.stock.year, fit.trajectory.f_fmsy, number)
    top = max(1.25 * fishing.get_ylim()[1], 1.5)  # F runs off the panel as a stock collapses
    futures = _draw_projections(biomass, fishing, first, len(fits))
    for axes, name in ((biomass, B_RATIO), (fishing, F_RATIO)):
        axes.axhline(1, color="0.4", linewidth=0.8)
        by_year(axes, name)
    fishing.set_ylim(0, top)
    if futures:
        names = [f"{each.catch:.10g}" for each in first.projections]
        title, columns = with_unit(legend_title, first.stock.catch_unit), min(len(names), 4)
        fishing.set_ylim(0, top * (1.0 + 0.12 * math.ceil(len(names) / columns)))
        style = {"title_fontsize": 8, "columnspacing": 0.8, "handlelength": 1.2, "alignment": "left"}
        legend(fishing, futures, names, title=title, ncols=columns, loc="upper left", **style)
    return lines


def shade_kobe(axes: Any, right: float, top: float) -> None:
    """The four quadrants, up to at least these limits."""
    right, top = max(2.0, right), max(2.0, top)
    for x, y, shade in (
        ((1, right), (0, 1), _GREEN),
        ((0, 1), (0, 1), _YELLOW),
        ((1, right), (1, top), _ORANGE),
        ((0, 1), (1, top), _RED),
    ):
        axes.fill_between(x, *y, facecolor=shade, edgecolor="0.5", linewidth=0.5, zorder=0)
    axes.set(xlabel=B_RATIO, ylabel=F_RATIO, xlim=(0, right), ylim=(0, top))


def draw_kobe(axes: Any, fits: Sequence[Reconstruction]) -> None:
    """Each year's fishing against the biomass that it left, so that the last point is the summary's."""
    paths = np.array([[fit.trajectory.b_bmsy.middle[1:], fit.trajectory.f_fmsy.middle] for fit in fits])
    for number, path in enumerate(paths):
        axes.plot(*path, ".", color=colour(number), linestyle=dashes(number), linewidth=0.7)
    for row, symbol, size, offset in ((0, "s", 5, (0, 7)), (-1, "*", 10, (-15, 5))):
        axes.plot(*paths[:, :, row].T, symbol, color="black", markersize=size, markerfacecolor="white")
        year = f"{fits[0].stock.year[row]:.0f}"
        axes.annotate(year, paths[0, :, row], offset, textcoords="offset points", ha="center", fontsize=8)
    shade_kobe(axes, axes.get_xlim()[1], axes.get_ylim()[1])


def draw_peels(biomass: Any, fishing: Any, fits: Sequence[Reconstruction]) -> None:
    """Each peel ends in a dot."""
    for number, fit in enumerate(fits):
        years, peels = fit.stock.biomass_year, fit.retrospective.peels if fit.retrospective else ()
        for row, past in enumerate([fit.trajectory, *peels]):
            style = {"linewidth": 0.6, "marker": "o", "markevery": [-1]} if row else {}
            for axes, (ratio, _) in ((biomass, past.b_bmsy), (fishing, past.f_fmsy)):
                axes.plot(years[: len(ratio)], ratio, color=colour(number), linestyle=dashes(number), **style)
    by_year(biomass, B_RATIO)
    by_year(fishing, F_RATIO)


def _index_grid(count: int) -> tuple[int, int]:
    rows = math.ceil(count / 4)
    return rows, math.ceil(count / rows)


def index_part(count: int) -> tuple[str, float]:
    """The title and height of the part that `draw_indices` fills."""
    return "Indices with their fits, and residuals in logarithms", 0.3 + _INDEX_INCHES * _index_grid(count)[0]


def draw_indices(part: Any, fits: Sequence[Reconstruction]) -> None:
    """A panel for each index, in its own units, with its residuals below."""
    stock = fits[0].stock
    rows, columns = _index_grid(len(stock.names))
    grid = part.add_gridspec(2 * rows, columns, height_ratios=[2.2, 1] * rows)
    for index, name in enumerate(short_names(stock.names, 60 // columns + 2)):
        row, column = divmod(index, columns)
        axes = part.add_subplot(grid[2 * row, column])
        below = part.add_subplot(grid[2 * row + 1, column], sharex=axes)
        first, last = np.flatnonzero(stock.observed[index])[[0, -1]]
        span = slice(first, last + 1)
        times = (stock.biomass_year + stock.timing[index])[span]
        for number, fit in enumerate(fits):
            (middle, limits), residuals = fit.indices[index].fitted, fit.indices[index].residuals
            draw_band(axes, times, Band(middle[span], None if limits is None else limits[:, span]), number)
            below.plot(times, residuals[span], marker(number), color=colour(number), markersize=2.5)
        axes.plot(times, stock.indices[index, span], "o", color="0.15", markerfacecolor="white", markersize=3)
        axes.set_title(name, fontsize=9)
        axes.set(ylim=(0, None), ylabel="" if column else "Index")
        axes.tick_params(labelbottom=False)
        axes.ticklabel_format(axis="y", scilimits=(-4, 8))
        below.axhline(0, color="0.4", linewidth=0.8)
        below.set(xlabel="Year", ylabel="" if column else "Residual")
        below.locator_params(axis="x", integer=True, nbins=max(3, 8 // columns))


def draw_stocks(figure: Any, names: Sequence[str], fits: Sequence[Reconstruction], title: str) -> None:
    """Several stocks' biomass through time, and their status in their last year."""
    biomass, kobe = panels(figure, [title, "Status in the last year"], height=3.8)
    lines = []
    for number, fit in enumerate(fits):
        style = {"color": colour(number), "marker": marker(number)}
        b_bmsy, f_fmsy = fit.trajectory.b_bmsy.middle, fit.trajectory.f_fmsy.middle
        lines += biomass.plot(
            fit.stock.biomass_year, b_bmsy, markevery=[-1], linestyle=dashes(number), **style
        )
        kobe.plot(b_bmsy[-1], f_fmsy[-1], markersize=6, **style)
    biomass.axhline(1, color="0.4", linewidth=0.8)
    by_year(biomass, B_RATIO)
    shade_kobe(kobe, kobe.get_xlim()[1], kobe.get_ylim()[1])
    heading = f"The first {_MOST_STOCKS} of {len(names)} stocks" if len(names) > _MOST_STOCKS else None
    shown = [label(name, 36) for name in names[:_MOST_STOCKS]]
    legend(figure, lines[:_MOST_STOCKS], shown, loc="outside lower center", ncols=4, title=heading)
