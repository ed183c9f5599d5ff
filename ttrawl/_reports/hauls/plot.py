"""The picture of `ttrawl hauls`: the hauls' curves about the mean, then L50 and SR against each covariate."""

import numpy as np

from fishcore.arrays import Floats, Mask
from fishcore.reports.plotting import (
    colour,
    dashes,
    label,
    legend,
    marker,
    marker_areas,
    name_ticks,
    panels,
    with_unit,
)
from fishcore.solvers.distributions import student_95
from ttrawl._models.mixed.design import Setting, levels
from ttrawl._models.mixed.hauls import is_text
from ttrawl._models.mixed.likelihood import LN_9
from ttrawl._models.mixed.result import HaulsFit, logit_retention
from ttrawl._models.names import Covariate, Names
from ttrawl._reports import drawing
from ttrawl._reports.drawing import Axes, Figure, shade
from ttrawl._reports.hauls.answer import without_unit

_MOST_COVARIATES = 6  # a row of panels each
_MOST_MEAN_CURVES = 4
_LINE_POINTS = 40
_OWN_REACH = 1.0  # a haul's own fit may stretch an axis by this much of its span; wilder ones go off it
_SPREAD = 0.25  # of a level's hauls, either side of its place


def caption(fit: HaulsFit) -> str:
    """What the picture's marks stand for."""
    text = (
        "Thin lines are the hauls' curves within the model. A thick line is a mean curve, with its 95% band "
        "and the retention observed in its hauls together. In the other panels, open points are the hauls' "
        "own fits, and filled points their fits within the model."
    )
    adjusted = " Against each covariate, they are adjusted to the average haul's values of the others."
    return text + adjusted * (len(fit.hauls.covariates) > 1)


def draw(figure: Figure, fit: HaulsFit, names: Names) -> None:
    """A row for the hauls, and one for each covariate."""
    covariates = fit.hauls.covariates[:_MOST_COVARIATES]
    titles = ["Each haul's curve, and the mean", "Each haul's L50 and SR"]
    titles += [f"{name} against {label(without_unit(each))}" for each in covariates for name in ("L50", "SR")]
    curves, scatter, *against = panels(figure, titles, height=2.6)
    _draw_curves(curves, fit, names)
    _draw_hauls(scatter, (fit.own.l50, fit.own.sr), (fit.within_model.l50, fit.within_model.sr))
    scatter.set(xlabel=with_unit("L50", names.length_unit), ylabel=with_unit("SR", names.length_unit))
    figure.legend(*scatter.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    for row, covariate in enumerate(covariates):
        for which, name in enumerate(("L50", "SR")):
            axes = against[2 * row + which]
            _draw_against(axes, fit, covariate, which)
            axes.set_xlabel(with_unit(label(without_unit(covariate)), covariate.unit))
            axes.set_ylabel(with_unit(name, names.length_unit))


def _mean_band(fit: HaulsFit, setting: Setting, lengths: Floats) -> Floats:
    """By the delta method, on the logit of retention."""
    (l50, ln_sr), covariance = fit.regression.at(fit.regression.design.row(setting))
    slope = LN_9 * np.exp(-ln_sr)
    eta = slope * (lengths - l50)
    slopes = np.array([np.full(len(eta), -slope), -eta])
    reach = student_95(fit.regression.df) * np.sqrt((slopes * (covariance @ slopes)).sum(axis=0))
    return logit_retention(np.array([eta - reach, eta + reach]), 0.0, LN_9)


def _draw_curves(axes: Axes, fit: HaulsFit, names: Names) -> None:
    """A text covariate of a few levels gets a mean curve for each."""
    hauls, within = fit.hauls, fit.within_model
    grid = drawing.length_grid(hauls.catch.lengths)
    few = [each for each in hauls.covariates if is_text(each) and len(levels(each)) <= _MOST_MEAN_CURVES]
    sets: list[tuple[Setting, Mask]] = [({}, np.ones(len(hauls.first_rows), bool))]
    if few:
        sets = [({few[0].name: level}, few[0].values == level) for level in levels(few[0])]
    split = fit.split.value if fit.split else fit.split_choice
    assert not isinstance(split, str)
    lines, heights = [], []
    for number, (setting, chosen) in enumerate(sets):
        own = logit_retention(grid[:, None], within.l50[chosen], within.sr[chosen])
        axes.plot(grid, own, color=colour(number), linestyle=dashes(number), linewidth=0.4, alpha=0.5)
        mean = fit.regression.predict(setting)
        curve = logit_retention(grid, mean.l50.value, mean.sr.value)
        lines += axes.plot(grid, curve, color=colour(number), linestyle=dashes(number), linewidth=2, zorder=3)
        shade(axes, grid, _mean_band(fit, setting, grid), colour(number))
        rows = np.repeat(chosen, np.diff(hauls.first_rows, append=len(hauls.catch.lengths)))
        lengths, observed, fish = drawing.observed_retention(hauls.catch.rows(rows), split)
        style = {"edgecolors": "black", "linewidths": 0.5, "zorder": 4}
        axes.scatter(lengths, observed, 0.3 * marker_areas(fish), "white", marker(number), **style)
        heights.append(observed)
    drawing.retention_axis(axes, np.concatenate(heights))
    axes.set_xlabel(drawing.length_label(names))
    if few:
        legend(axes, lines, [label(level, 16) for level in levels(few[0])], loc="lower right")


def _draw_hauls(axes: Axes, own: tuple[Floats, Floats], within: tuple[Floats, Floats]) -> None:
    """Each haul's two fits, joined by a line. The axes follow the fits within the model."""
    axes.plot(*within, "o", color=colour(0), markersize=3, zorder=3, label="a haul within the model")
    is_shown = np.ones(len(own[0]), bool)
    for values, (least, most) in zip(own, (axes.get_xlim(), axes.get_ylim())):
        reach = _OWN_REACH * max(most - least, abs(most) / 2)
        is_shown &= (least - reach <= values) & (values <= most + reach)
    x, y = (np.array(pair)[:, is_shown] for pair in zip(own, within))
    axes.plot(x, y, color="0.7", linewidth=0.5)
    axes.plot(x[0], y[0], "o", color="0.35", fillstyle="none", markeredgewidth=0.6, label="its own fit")
    if hidden := np.count_nonzero(~is_shown & np.isfinite(own[1])):
        axes.text(
            1, 1, f"own fits off the scale: {hidden}", transform=axes.transAxes, ha="right", va="top", size=7
        )


def _adjusted(fit: HaulsFit, covariate: Covariate, which: int) -> list[Floats]:
    """The hauls' own L50 (0) or SR (1), and those within the model, less the other covariates' effects."""
    design = fit.regression.design
    is_other = np.array([False, *(term.covariate.name != covariate.name for term in design.terms)])
    coefficients = fit.regression.coefficients.reshape(2, -1)[which]
    shift = design.matrix(len(covariate.values)) @ (coefficients * is_other)
    return [each.sr / np.exp(shift) if which else each.l50 - shift for each in (fit.own, fit.within_model)]


def _draw_against(axes: Axes, fit: HaulsFit, covariate: Covariate, which: int) -> None:
    """L50 (0) or SR (1): the fitted mean with its 95% interval, and the hauls."""

    def fitted(values: list[float] | list[str]) -> Floats:
        means = [fit.regression.predict({covariate.name: value}) for value in values]
        estimates = [each.sr if which else each.l50 for each in means]
        return np.transpose([(each.value, each.quoted.lower, each.quoted.upper) for each in estimates])

    if is_text(covariate):
        names = levels(covariate)
        places, lines = np.arange(len(names)), fitted(names)
        axes.errorbar(
            places, lines[0], abs(lines[1:] - lines[0]), fmt="D", color="black", capsize=3, zorder=4
        )
        x = np.zeros(len(covariate.values))
        for place, name in enumerate(names):
            chosen = covariate.values == name
            x[chosen] = place + np.linspace(-_SPREAD, _SPREAD, chosen.sum() + 2)[1:-1]
        name_ticks(axes, names, most=12)
    else:
        x = np.asarray(covariate.values, float)
        grid = np.linspace(x.min(), x.max(), _LINE_POINTS)
        lines = fitted(grid.tolist())
        axes.plot(grid, lines[0], color="black")
        shade(axes, grid, lines[1:], "0.4")
    own, within = _adjusted(fit, covariate, which)
    _draw_hauls(axes, (x, own), (x, within))
