"""The picture of `hisea simulate`: Figure 1 of Millar (1988) for each size, and error against size."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fishcore.reports.plotting import colour, dashes, marker, name_ticks, panels
from fishcore.routines.estimators import ESTIMATORS, LABELS
from hisea._models.result import BEST, Simulation
from hisea._models.simulation import Plan
from hisea._reports.plot_labels import side_legend
from hisea._reports.simulate.data import Simulated

_MOST_SIZES_SHOWN = 4  # as many panels of boxplots as fit a page
# In units of the space between two stocks.
_BOXES_WIDTH, _TRUTH_REACH = 0.8, 0.46
_MOST_STOCKS_WITH_FIVE = 6  # with more, five boxes a stock are too thin to read
_HATCHES = ("", "/////", "xxxxx", ".....", "")  # so that the estimators differ in grey
_LARGEST_ERROR, _OVERSHOOT = 0.75, 0.25  # as far as the axis goes


def _boxplots(axes: Any, plan: Plan, result: Simulation) -> None:
    """A box for each stock and estimator: of estimates, or of errors if each run had its own truth."""
    x = np.arange(len(result.stocks))
    shown = ESTIMATORS if len(x) <= _MOST_STOCKS_WITH_FIVE else ("raw", BEST)
    spacing, handles = _BOXES_WIDTH / len(shown), []
    for place, name in enumerate(shown):
        estimates, index = result.estimates[name], ESTIMATORS.index(name)
        values = estimates - result.truth if plan.shares is None else estimates
        exists = np.isfinite(estimates).all(axis=1)
        drawn = axes.boxplot(
            list(values[exists].T),
            positions=x + spacing * (place - (len(shown) - 1) / 2),
            widths=0.75 * spacing,
            whis=1.5,
            patch_artist=True,
            manage_ticks=False,
            boxprops={"facecolor": colour(index), "hatch": _HATCHES[index], "linewidth": 0.6},
            medianprops={"color": "black"},
            whiskerprops={"linewidth": 0.6},
            capprops={"linewidth": 0.6},
            flierprops={"marker": ".", "markersize": 2, "markerfacecolor": "black", "markeredgewidth": 0},
        )
        handles.append(drawn["boxes"][0])
    target = np.zeros(len(x)) if plan.shares is None else plan.shares
    truth = axes.hlines(target, x - _TRUTH_REACH, x + _TRUTH_REACH, "black", ":", linewidth=1)
    axes.set_ylabel("Estimate − true share" if plan.shares is None else "Estimated share")
    # Cook & Lord can lie far outside 0 to 1, and would squash the rest.
    bottom, top = axes.get_ylim()
    axes.set_ylim(
        max(bottom, -_LARGEST_ERROR if plan.shares is None else -_OVERSHOOT),
        min(top, _LARGEST_ERROR if plan.shares is None else 1 + _OVERSHOOT),
    )
    name_ticks(axes, result.stocks)
    side_legend(axes, [*handles, truth], [*(LABELS[name] for name in shown), "Truth"])


def _errors_by_size(axes: Any, results: Sequence[Simulation]) -> None:
    sizes = [result.size for result in results]
    handles = []
    for index, estimator in enumerate(ESTIMATORS):
        largest = [max(result.rmse[estimator].values()) for result in results]
        handles += axes.plot(
            sizes, largest, marker=marker(index), color=colour(index), linestyle=dashes(index)
        )
    axes.set(
        xlabel="Fish in the mixture",
        ylabel="Largest root mean\nsquared error of a share",
        xscale="log",
        ylim=(0, None),
    )
    axes.set_ylim(0, min(axes.get_ylim()[1], _LARGEST_ERROR))
    axes.set_xticks(sizes, [str(size) for size in sizes])
    axes.minorticks_off()
    side_legend(axes, handles, list(LABELS.values()))


def _evenly_chosen(results: Sequence[Simulation]) -> Sequence[Simulation]:
    """The smallest size, the largest, and as many between them as there is room for."""
    if len(results) <= _MOST_SIZES_SHOWN:
        return results
    step = (len(results) - 1) / (_MOST_SIZES_SHOWN - 1)
    return [results[round(panel * step)] for panel in range(_MOST_SIZES_SHOWN)]


def draw(simulated: Simulated, figure: Any) -> None:
    """A panel for each size, and one more that compares them."""
    plan, results = simulated.plan, simulated.results
    shown = _evenly_chosen(results)
    titles = [f"{result.runs} mixtures of {result.size:,} fish" for result in shown]
    if len(results) == 1:
        box_panels = panels(figure, titles, columns=1, height=4.0)
    else:
        *box_panels, last = panels(figure, [*titles, "Error against sample size"], columns=1, height=2.5)
        _errors_by_size(last, results)
    for axes, result in zip(box_panels, shown):
        _boxplots(axes, plan, result)
        axes.sharey(box_panels[0])
