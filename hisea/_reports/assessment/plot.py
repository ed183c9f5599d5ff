"""The picture of `hisea baseline`. `figure` and `axes` are matplotlib's."""

import math
from typing import Any

import numpy as np

from fishcore.reports.plotting import colour, label, name_ticks
from hisea._models.assessment import Assessment
from hisea._reports.assessment.data import Assessed
from hisea._reports.assessment.description import best_columns
from hisea._reports.discriminant_plot import draw_fish
from hisea._reports.plot_labels import name_rows, numbered

_MOST_VARIABLES = 12
_MOST_STOCKS_WITH_FIGURES = 12
_WIDTH, _TOP_INCHES, _ROW_INCHES = 9.0, 3.8, 1.7


def draw(assessed: Assessed, figure: Any) -> None:
    """The matrix and the discriminant axes, above each variable by stock."""
    baseline, evidence, result = assessed
    data, shown = evidence.measurements, best_columns(assessed, _MOST_VARIABLES)
    across = min(len(shown), 4 if len(result.stocks) <= 6 else 3)
    rows = math.ceil(len(shown) / across)
    figure.set_size_inches(_WIDTH, _TOP_INCHES + _ROW_INCHES * rows)
    top, bottom = figure.subfigures(2, 1, height_ratios=[_TOP_INCHES, _ROW_INCHES * rows])
    matrix, fish = top.subplots(1, 2, width_ratios=[4, 5])
    _draw_matrix(matrix, result)
    draw_fish(fish, evidence, name_width=14)
    fish.set_title("(b) Discriminant axes")
    best = f": the best {len(shown)} of {len(data.variables)}" * (len(shown) < len(data.variables))
    bottom.suptitle(f"(c) Each variable, by the stocks' numbers{best}", x=0.01, ha="left", fontsize=10)
    known, _ = data.as_classified()
    for place, column in enumerate(shown, 1):
        axes = bottom.add_subplot(rows, across, place)
        _draw_variable(axes, [known[stock, column] for stock in evidence.baseline.stocks])
        axes.set_ylabel("ln " * (column in data.logged) + label(baseline.titled(column), 22))
        axes.set_xlabel("Stock" if place + across > len(shown) else "")


def _draw_matrix(axes: Any, result: Assessment) -> None:
    shares, count = result.classification_matrix.T, len(result.stocks)
    axes.imshow(shares, cmap="Blues", vmin=0, vmax=1, aspect="auto")
    if count <= _MOST_STOCKS_WITH_FIGURES:
        for (row, column), share in np.ndenumerate(shares):
            shade = "white" if share > 0.55 else "black"
            axes.text(
                column,
                row,
                f"{100 * share:.0f}",
                ha="center",
                va="center",
                color=shade,
                size=9 if count <= 6 else 6,
            )
    name_rows(axes, numbered(result.stocks, 18))
    name_ticks(axes, [str(each + 1) for each in range(count)])
    axes.set(title="(a) Fish assigned (%)", xlabel="Assigned to", ylabel="True stock")


def _draw_variable(axes: Any, by_stock: list[Any]) -> None:
    drawn = axes.boxplot(
        by_stock,
        positions=range(len(by_stock)),
        widths=0.6,
        patch_artist=True,
        manage_ticks=False,
        medianprops={"color": "black"},
        flierprops={"marker": ".", "markersize": 2},
    )
    for index, box in enumerate(drawn["boxes"]):
        box.set(facecolor=colour(index), alpha=0.7, linewidth=0.6)
    name_ticks(axes, [str(each + 1) for each in range(len(by_stock))])
