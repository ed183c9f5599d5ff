"""The picture of `hisea fit`: the shares with their intervals, above the fish themselves."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from fishcore.reports.formatting import short_names
from fishcore.reports.plotting import colour, marker, name_ticks
from fishcore.routines.estimators import LABELS
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.result import Fit, Mixture
from hisea._reports.discriminant_plot import draw_fish
from hisea._reports.plot_labels import name_rows, side_legend

_BEST = "maximum_likelihood"
_WIDTH, _FISH_INCHES = 7.5, 3.2
_MOST_PANELS = 12
_MARGIN = 0.04  # of the axis, beyond which an estimate is drawn as an arrow at the edge


def _draw_mixture(axes: Any, stocks: Sequence[str], mixture: Mixture) -> None:
    """A row a stock. The axis follows maximum likelihood, since Cook & Lord can be far outside 0 to 1."""
    rows = np.arange(len(stocks))
    axes.hlines(rows, [*mixture.lower.values()], [*mixture.upper.values()], color="black", linewidth=1.6)
    handles = axes.plot([*mixture.estimates[_BEST].values()], rows, "o", color="black", markersize=6)
    reach = min(1.0, 1.3 * np.nanmax([*mixture.upper.values(), *mixture.estimates[_BEST].values()]))
    left, right = -_MARGIN * reach, (1 + _MARGIN) * reach
    others = [name for name in LABELS if name != _BEST]
    for index, name in enumerate(others):
        shares, y = np.array([*mixture.estimates[name].values()]), rows + 0.18 + 0.08 * index
        style = {"color": colour(index), "markersize": 3.5}
        handles += axes.plot(
            np.where((shares < left) | (shares > right), np.nan, shares), y, marker(index), **style
        )
        for edge, arrow, is_beyond in ((left, "<", shares < left), (right, ">", shares > right)):
            axes.plot(
                np.full(is_beyond.sum(), edge), y[is_beyond], arrow, clip_on=False, in_layout=False, **style
            )
    axes.axvline(0, color="0.4", linewidth=0.8)
    name_rows(axes, short_names(stocks, 36))
    axes.set(xlabel="Share of the mixture", xlim=(left, right), ylim=(len(stocks) - 0.35, -0.5))
    side_legend(axes, handles, [LABELS[name] for name in (_BEST, *others)])


def _draw_mixtures(figure: Any, stocks: Sequence[str], mixtures: Sequence[Mixture], across: int) -> None:
    """A panel a stock, with the mixtures along it."""
    rows, x, first = math.ceil(len(stocks) / across), np.arange(len(mixtures)), None
    for place, stock in enumerate(stocks, 1):
        index = list(mixtures[0].lower).index(stock)  # its colour among the fish
        axes = figure.add_subplot(rows, across, place, sharey=first)
        first = first or axes
        limits = [each.lower[stock] for each in mixtures], [each.upper[stock] for each in mixtures]
        axes.vlines(x, *limits, color=colour(index), linewidth=1)
        axes.plot(x, [each.estimates[_BEST][stock] for each in mixtures], marker(index), color=colour(index))
        name_ticks(axes, [each.name for each in mixtures], most=24 // across)
        axes.set_title(short_names([*mixtures[0].lower], 78 // across)[index], size=9)
        if (place - 1) % across == 0:
            axes.set_ylabel("Share")


def draw_fit(figure: Any, evidence: Discriminant, fit: Fit) -> None:
    """Show all five estimators for one mixture, and maximum likelihood alone for several."""
    first = fit.mixtures[0]
    title = f"(a) Composition, with 95% {'bootstrap ' * bool(first.boot_replicates)}intervals"
    largest = sorted(
        fit.stocks, key=lambda stock: -sum(each.estimates[_BEST][stock] for each in fit.mixtures)
    )
    shown = [stock for stock in fit.stocks if stock in largest[:_MOST_PANELS]]
    across = 2 if len(shown) <= 4 else 3
    height = (
        min(1.4 + 0.33 * len(fit.stocks), 12)
        if len(fit.mixtures) == 1
        else 0.3 + 1.7 * math.ceil(len(shown) / across)
    )
    figure.set_size_inches(_WIDTH, height + _FISH_INCHES)
    top, bottom = figure.subfigures(2, 1, height_ratios=[height, _FISH_INCHES])
    if len(fit.mixtures) == 1:
        _draw_mixture(top.add_subplot(), fit.stocks, first)
        top.axes[0].set_title(title)
    else:
        title += f": the largest {len(shown)} of {len(fit.stocks)} stocks" * (len(shown) < len(fit.stocks))
        top.suptitle(title, x=0.01, ha="left", fontsize=10)
        _draw_mixtures(top, shown, fit.mixtures, across)
    draw_fish(bottom.add_subplot(), evidence, evidence.names)
    bottom.axes[0].set_title("(b) Fish on the linear discriminant axes")
