"""The picture of `hisea fit`: the estimates with their intervals, above the fish themselves."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fishcore.command.plotting import colour, marker, name_ticks, panels
from fishcore.routines.estimators import LABELS
from fishcore.solvers.distributions import NORMAL_95
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.result import Fit, Mixture
from hisea._reports.discriminant_plot import draw_fish
from hisea._reports.plot_labels import side_legend

_CLUSTER_WIDTH = 0.7  # of the space between two ticks


class _Bar(NamedTuple):
    share: float
    lower: float
    upper: float


def _bar(mixture: Mixture, estimator: str, stock: str) -> _Bar:
    """An estimate with its bootstrap interval, or else with 1.96 SD either side."""
    share = mixture.estimates[estimator][stock]
    if mixture.boot_lower and mixture.boot_upper:
        return _Bar(share, mixture.boot_lower[estimator][stock], mixture.boot_upper[estimator][stock])
    reach = NORMAL_95 * mixture.sd[estimator][stock]
    if estimator == "cook_lord":  # the one estimator that can leave 0 to 1
        return _Bar(share, share - reach, share + reach)
    return _Bar(share, np.clip(share - reach, 0.0, 1.0), np.clip(share + reach, 0.0, 1.0))


def _draw_bars(axes: Any, ticks: Sequence[str], series: dict[str, list[_Bar]]) -> None:
    """A cluster at each tick, with a bar from each named series."""
    handles = []
    for index, bars in enumerate(series.values()):
        shares, lower, upper = np.array(bars).T
        x = np.arange(len(ticks)) + _CLUSTER_WIDTH * ((index + 0.5) / len(series) - 0.5)
        axes.vlines(x, lower, upper, color=colour(index), linewidth=1.1)
        handles += axes.plot(x, shares, marker(index), color=colour(index), markersize=4.5)
    axes.axhline(0, color="0.4", linewidth=0.8)
    axes.set_ylabel("Share of the mixture")
    name_ticks(axes, ticks)
    side_legend(axes, handles, list(series))


def _draw_estimators(axes: Any, stocks: Sequence[str], mixture: Mixture) -> None:
    series = {label: [_bar(mixture, name, stock) for stock in stocks] for name, label in LABELS.items()}
    _draw_bars(axes, stocks, series)


def _draw_mixtures(axes: Any, stocks: Sequence[str], mixtures: Sequence[Mixture]) -> None:
    series = {stock: [_bar(each, "maximum_likelihood", stock) for each in mixtures] for stock in stocks}
    _draw_bars(axes, [mixture.name for mixture in mixtures], series)


def draw_fit(figure: Any, evidence: Discriminant, fit: Fit) -> None:
    """Show all five estimators for one mixture, and maximum likelihood alone for several."""
    first, is_single = fit.mixtures[0], len(fit.mixtures) == 1
    subject = "Composition" if is_single else "Maximum-likelihood composition"
    limits = "95% bootstrap intervals" if first.boot_replicates else "1.96 SD either side"
    titles = [f"{subject}, with {limits}", "Fish on the linear discriminant axes"]
    top, bottom = panels(figure, titles, columns=1, height=3.3)
    if is_single:
        _draw_estimators(top, fit.stocks, first)
    else:
        _draw_mixtures(top, fit.stocks, fit.mixtures)
    draw_fish(bottom, evidence)
