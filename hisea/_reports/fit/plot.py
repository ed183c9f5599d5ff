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
from hisea._reports.fit.shares import leading_shares, region_shares, stock_shares
from hisea._reports.plot_labels import name_rows, side_legend

_WIDTH, _FISH_INCHES, _ROW_INCHES, _PANEL_INCHES = 7.5, 3.6, 0.33, 1.7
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
    axes.set(xlabel="Share of the mixture", ylim=(len(names) - 0.3, -0.5))
    side_legend(axes, handles, labels)


def _years(mixtures: Sequence[Mixture]) -> list[int] | None:
    """The mixtures' names, if they are all years, which belong at their values on an axis."""
    is_year = [re.fullmatch("(1[89]|2[01])[0-9][0-9]", each.name) for each in mixtures]
    return [int(each.name) for each in mixtures] if all(is_year) else None


def _draw_mixtures(figure: Any, fitted: Fitted, shown: Sequence[int], across: int) -> None:
    """A panel for each region or stock that is shown, with the mixtures along it."""
    mixtures, first = fitted.fit.mixtures, None
    series, years = [*zip(*map(leading_shares, mixtures))], _years(mixtures)
    titles, x = short_names([each[0].name for each in series], 78 // across), years or range(len(mixtures))
    for place, index in enumerate(shown):
        axes = figure.add_subplot(math.ceil(len(shown) / across), across, place + 1, sharey=first)
        first = first or axes
        _, values, _, lower, upper = zip(*series[index])
        axes.vlines(x, lower, upper, color=colour(0), linewidth=1)
        axes.plot(x, values, "o", color=colour(0), clip_on=False)
        if years:
            axes.locator_params(axis="x", integer=True, nbins=12 // across, steps=[1, 2, 5, 10])
            axes.ticklabel_format(axis="x", useOffset=False)
        else:
            name_ticks(axes, [each.name for each in mixtures], most=_NAMES_ACROSS // across)
        axes.set_title(titles[index], size=9)
        axes.set_ylabel("Share of the mixture" if place % across == 0 else "")
        axes.set_xlabel(label(fitted.split_by) if place + across >= len(shown) else "")
    figure.axes[-1].set_ylim(bottom=0)


def _panels_across(mixtures: Sequence[Mixture], panels: int) -> int:
    """Few enough that every mixture can be named, where its place does not name it."""
    room = 3 if _years(mixtures) else max(_NAMES_ACROSS // len(mixtures), 1)
    return min(2 if panels <= 4 else 3, room)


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
    mixtures, title = fitted.fit.mixtures, "(a) Composition, with 95% intervals"
    if len(mixtures) == 1:
        rows = len(fitted.fit.stocks) + len(region_shares(mixtures[0]))
        axes = _parts(figure, fitted, min(1.4 + _ROW_INCHES * rows, 12)).add_subplot()
        _draw_mixture(axes, mixtures[0])
        axes.set_title(title)
        return
    totals = np.nansum([[share.value for share in leading_shares(each)] for each in mixtures], axis=0)
    shown = sorted(np.argsort(-totals, kind="stable")[:_MOST_PANELS].tolist())
    across = _panels_across(mixtures, len(shown))
    top = _parts(figure, fitted, 0.6 + _PANEL_INCHES * math.ceil(len(shown) / across))
    title += f": the largest {len(shown)} of {len(totals)}" * (len(shown) < len(totals))
    top.suptitle(title, x=0.01, ha="left", fontsize=10)
    _draw_mixtures(top, fitted, shown, across)
