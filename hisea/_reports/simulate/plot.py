"""The picture of `hisea simulate`: Figure 1 of Millar (1988) for each size, and error against size."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fishcore.reports.plotting import colour, marker, name_ticks, panels
from fishcore.routines.estimators import ESTIMATORS, LABELS
from hisea._models.result import Simulation
from hisea._models.simulation import Plan
from hisea._reports.plot_labels import side_legend

_MOST_SIZES_SHOWN = 4  # as many panels of boxplots as fit a page
# In units of the space between two stocks.
_BOX_SPACING, _BOX_WIDTH, _TRUTH_REACH = 0.16, 0.12, 0.46
_LARGEST_ERROR, _OVERSHOOT = 0.75, 0.25  # as far as the axis goes


def _boxplots(axes: Any, plan: Plan, result: Simulation) -> None:
    """A box for each stock and estimator: of estimates, or of errors if each run had its own truth."""
    x = np.arange(len(result.stocks))
    middle = len(ESTIMATORS) // 2
    handles = []
    for index, estimates in enumerate(result.estimates.values()):
        values = estimates - result.truth if plan.shares is None else estimates
        exists = np.isfinite(estimates).all(axis=1)
        drawn = axes.boxplot(
            list(values[exists].T),
            positions=x + _BOX_SPACING * (index - middle),
            widths=_BOX_WIDTH,
            whis=1.5,
            patch_artist=True,
            manage_ticks=False,
            boxprops={"facecolor": colour(index), "linewidth": 0.6},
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
    side_legend(axes, [*handles, truth], [*LABELS.values(), "truth"])


def _errors_by_size(axes: Any, results: Sequence[Simulation]) -> None:
    sizes = [result.size for result in results]
    handles = []
    for index, estimator in enumerate(ESTIMATORS):
        largest = [max(result.rmse[estimator].values()) for result in results]
        handles += axes.plot(sizes, largest, marker=marker(index), color=colour(index))
    axes.set(xlabel="Fish in the mixture", ylabel="Largest RMSE of any stock", xscale="log", ylim=(0, None))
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


def draw_simulation(figure: Any, plan: Plan, results: Sequence[Simulation]) -> None:
    """Draw the results, which are in order of size."""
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
