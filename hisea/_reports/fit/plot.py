"""The picture of `hisea fit`: the shares with their intervals, above the fish themselves."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from fishcore.reports.formatting import short_names
from fishcore.reports.plotting import colour, label, marker, name_ticks
from fishcore.routines.estimators import LABELS
from hisea._models.result import BEST, Mixture
from hisea._reports.discriminant_plot import draw_fish
from hisea._reports.fit.data import Fitted
from hisea._reports.fit.shares import Share, leading_shares, region_shares, stock_shares
from hisea._reports.plot_labels import name_rows, side_legend

_WIDTH, _FISH_INCHES, _ROW_INCHES, _PANEL_INCHES = 7.5, 3.6, 0.33, 1.5
_LETTER_INCHES = 0.05  # of height, for each letter of a slanted name
_YEAR_MARGIN = 0.7
_MOST_PANELS = 12
_NAMES_ACROSS = 48  # as many slanted names as fit the width of the picture
_MARGIN = 0.04  # of the axis, beyond which an estimate is drawn as an arrow at the edge


def _draw_other_estimators(axes: Any, mixture: Mixture, first_row: int) -> list[Any]:
    """Just below each stock's row. Returns the legend's handles."""
    (left, right), handles = axes.get_xlim(), []
    for index, name in enumerate(each for each in LABELS if each != BEST):
        shares = np.array([*mixture.estimates[name].values()])
        y = first_row + np.arange(len(shares)) + 0.2 + 0.1 * index
        style = {"color": colour(index), "markersize": 3.5}
        is_inside = (left <= shares) & (shares <= right)
        handles += axes.plot(np.where(is_inside, shares, np.nan), y, marker(index + 1), **style)
        for edge, arrow, is_beyond in ((left, "<", shares < left), (right, ">", shares > right)):
            x = np.full(is_beyond.sum(), edge)
            axes.plot(x, y[is_beyond], arrow, clip_on=False, in_layout=False, **style)
    return handles


def _draw_mixture(axes: Any, mixture: Mixture) -> None:
    """A row a region or stock. The axis follows maximum likelihood, as Cook & Lord can be far outside it."""
    regions = region_shares(mixture)
    names, values, _, lower, upper = zip(*regions, *stock_shares(mixture))
    rows = np.arange(len(names))
    axes.hlines(rows, lower, upper, color="black", linewidth=1.6)
    handles = axes.plot(values, rows, "o", color="black", markersize=6)
    reach = min(1.0, 1.3 * np.nanmax([*upper, *values]))
    axes.set_xlim(-_MARGIN * reach, (1 + _MARGIN) * reach)
    handles += _draw_other_estimators(axes, mixture, len(regions))
    labels = [LABELS[BEST], *(text for name, text in LABELS.items() if name != BEST)]
    if (extra := mixture.unsampled) and extra.is_found:
        names = (*names, "(unsampled)")
        y = np.arange(len(regions), len(names)) - 0.2
        handles += axes.plot(
            [*extra.shares.values(), extra.share], y, "o", color="black", fillstyle="none", markersize=6
        )
        labels.append("With an unsampled stock")
    if regions:
        axes.axhline(len(regions) - 0.5, color="0.6", linewidth=0.6)
    axes.axvline(0, color="0.4", linewidth=0.8)
    name_rows(axes, short_names(names, 36))
    for row, name in zip(axes.get_yticks(), axes.get_yticklabels()):
        name.set_fontweight("bold" if row < len(regions) else "normal")
    axes.set(xlabel="Share of the mixture", ylim=(len(names) - 0.3, -0.5))
    side_legend(axes, handles, labels)


def _years(mixtures: Sequence[Mixture]) -> list[int] | None:
    """The mixtures' names, if they are all years, which belong at their values on an axis."""
    is_year = [re.fullmatch("(1[89]|2[01])[0-9][0-9]", each.name) for each in mixtures]
    return [int(each.name) for each in mixtures] if all(is_year) else None


def _draw_mixtures(figure: Any, fitted: Fitted, series: Sequence[Sequence[Share]], across: int) -> None:
    """A panel for each region or stock, with the mixtures along it. All have the same axes."""
    mixtures, first = fitted.fit.mixtures, None
    titles, years = short_names([each[0].name for each in series], 78 // across), _years(mixtures)
    x, down = years or range(len(mixtures)), math.ceil(len(series) / across)
    for place, (title, shares) in enumerate(zip(titles, series)):
        axes = figure.add_subplot(down, across, place + 1, sharex=first, sharey=first)
        first = first or axes
        _, values, _, lower, upper = zip(*shares)
        axes.vlines(x, lower, upper, color=colour(0), linewidth=1)
        axes.plot(x, values, "o", color=colour(0), clip_on=False)
        if years:
            axes.locator_params(axis="x", integer=True, nbins=15 // across, steps=[1, 2, 5, 10])
            axes.ticklabel_format(axis="x", useOffset=False)
            axes.set_xlim(min(years) - _YEAR_MARGIN, max(years) + _YEAR_MARGIN)
        else:
            name_ticks(axes, [each.name for each in mixtures], most=_NAMES_ACROSS // across)
        is_lowest = place + across >= len(series)
        axes.tick_params(labelbottom=is_lowest or bool(years))
        axes.set_title(title, size=9)
        axes.set_xlabel(label(fitted.split_by) if is_lowest else "")
    figure.axes[-1].set_ylim(bottom=0)
    figure.supylabel("Share of the mixture", size=9)


def _panels_across(mixtures: Sequence[Mixture], panels: int) -> int:
    """Few enough that every mixture can be named, where its place does not name it."""
    room = 3 if _years(mixtures) else max(_NAMES_ACROSS // len(mixtures), 1)
    return min(2 if panels in (2, 4) else 3, room)


def _parts(figure: Any, fitted: Fitted, height: float) -> Any:
    """Size the figure, draw the fish in its lower part, and return the upper part."""
    if fitted.match:  # each mixture has axes of its own
        figure.set_size_inches(_WIDTH, height)
        return figure
    figure.set_size_inches(_WIDTH, height + _FISH_INCHES)
    top, bottom = figure.subfigures(2, 1, height_ratios=[height, _FISH_INCHES])
    is_unsampled = np.zeros(len(fitted.mixed.values), bool)
    for mixture in fitted.fit.mixtures:
        is_unsampled[mixture.rows] = mixture.unsampled.members if mixture.unsampled else False
    axes = bottom.add_subplot()
    draw_fish(axes, fitted.evidence, 36, is_unsampled)
    axes.set_title("(b) Fish on the linear discriminant axes")
    return top


def draw(fitted: Fitted, figure: Any) -> None:
    """Show all five estimators for one mixture, and maximum likelihood alone for several."""
    mixtures, title = fitted.fit.mixtures, "(a) " * (not fitted.match) + "Composition, with 95% intervals"
    if len(mixtures) == 1:
        rows = len(fitted.fit.stocks) + len(region_shares(mixtures[0]))
        axes = _parts(figure, fitted, min(1.4 + _ROW_INCHES * rows, 12)).add_subplot()
        _draw_mixture(axes, mixtures[0])
        axes.set_title(title)
        return
    series = [*zip(*leading_shares(mixtures)[1])]
    totals = np.nansum([[share.value for share in shares] for shares in series], axis=1)
    shown = [series[index] for index in sorted(np.argsort(-totals, kind="stable")[:_MOST_PANELS])]
    across = _panels_across(mixtures, len(shown))
    names = (
        0.0
        if _years(mixtures)
        else _LETTER_INCHES * max(map(len, short_names([each.name for each in mixtures])))
    )
    top = _parts(figure, fitted, 0.8 + names + _PANEL_INCHES * math.ceil(len(shown) / across))
    title += f": the largest {len(shown)} of {len(series)}" * (len(shown) < len(series))
    top.suptitle(title, x=0.01, ha="left", fontsize=10)
    _draw_mixtures(top, fitted, shown, across)
