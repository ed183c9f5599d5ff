"""The tables that show one group's best fit in full."""

import math
from collections.abc import Iterator

from fishcore.advice import option
from fishcore.reports.formatting import fixed, number, p_value, short_names
from fishcore.reports.page import Block, Table
from ttrawl._models.curves.mesh import MODE
from ttrawl._models.designs.mesh import ALPHA
from ttrawl._models.inference import gang, holt
from ttrawl._models.inference.goodness import Goodness
from ttrawl._models.inference.uncertainty import Estimate, Uncertainty
from ttrawl._models.names import Names
from ttrawl._models.result import CurveFit
from ttrawl._models.trial import Group
from ttrawl._reports.fit.measures import COMPARED, header, measure, summed_over_hauls
from ttrawl._reports.wording import gear_names, headed, limits, measured

_MOST_CLASSES_SHOWN = 60  # about a page
_MOST_MESHES_SHOWN = 13  # as many as fit across a terminal
_LARGEST_EXPONENT = 700  # math.exp overflows a little above this


def _error_cells(uncertainty: Uncertainty | None) -> list[str]:
    return [number(uncertainty.error, 3), limits(uncertainty)] if uncertainty else []


def _estimate_row(estimate: Estimate, names: Names) -> list[str]:
    row = [header(estimate.parameter, names), number(estimate.value)]
    row += _error_cells(estimate.by_haul or estimate.plain)
    if estimate.by_haul:
        row += _error_cells(estimate.plain)[:1]
    return row + _error_cells(estimate.bootstrap)


def _deviance(goodness: Goodness) -> str:
    test = f" ({p_value(goodness.p_value)})" if goodness.df > 0 else ""
    return f"{goodness.deviance:.2f} on {goodness.df} df{test}"


def _notes(group: Group) -> Iterator[str]:
    best = group.best
    if best.haul_df:
        yield f"The intervals allow for variation between the {best.hauls} hauls; the SE by fish does not."
    if best.estimate(MODE):
        yield f"The mode and spread are those of the smallest mesh, {group.catch.meshes[0]:g}."
    if alpha := best.estimate(ALPHA):
        ratio = math.exp(min(alpha.value, _LARGEST_EXPONENT))
        yield f"The larger mesh has exp(alpha) = {number(ratio, 4)} times the smaller one's fishing power."
    yield f"The deviance is {_deviance(best.goodness)}, and the log-likelihood {best.goodness.loglik:.2f}."
    if best.pooled.df != best.goodness.df:
        yield f"With each length's rows added up, a better test, the deviance is {_deviance(best.pooled)}."
    if test := best.contact_test:
        fall = f"{test.statistic:.2f} ({p_value(test.p_value)})"
        yield f"Letting some fish miss the grid or panel lowers the logit curve's deviance by {fall}."
    for fit in group.ranking.fits:  # whichever of this curve's two splits ranked first
        if fit.choice.curve == best.choice.curve and (test := fit.split_test):
            fall = f"{test.statistic:.2f} on 1 df ({p_value(test.p_value)})"
            yield f"Estimating the split, in place of 0.5, lowers the deviance by {fall}."
    if best.replicates:
        resampled = "fish only, since no hauls are named" if group.catch.hauls is None else "hauls and fish"
        asked, failed = best.replicates.asked, best.replicates.failed
        yield f"Bootstrap of {resampled}: {asked} replicates, {failed} failed."


def estimates(group: Group, names: Names) -> Table:
    """The errors that allow for hauls come first, if there are any."""
    fit = group.best
    headers = ["", "estimate", "SE by haul" if fit.haul_df else "SE", "95% interval"]
    headers += ["SE by fish"] * bool(fit.haul_df) + ["bootstrap SE", "bootstrap 95%"] * bool(fit.replicates)
    rows = [_estimate_row(each, names) for each in (*fit.estimates.values(), fit.selection_factor) if each]
    title = f"{'Best fit' if len(group.ranking.fits) > 1 else 'Fit'}: {fit.choice.name}"
    return Table(headers, rows, title=title, notes=[*_notes(group)])


def _row_note(fit: CurveFit) -> str:
    return "no maximum" if not fit.has_maximum else "doubtful" if fit.warnings else ""


def ranking(group: Group, names: Names) -> Block:
    """Every fit. One that is doubtful is marked in its row, and the reason is given below."""
    ranked, shown = group.ranking, COMPARED[group.catch.design]
    if len(ranked.fits) + len(group.passed_over) < 2:
        return ""
    criteria = ["AIC", "QAIC"] if ranked.overdispersion > 1 else ["AIC"]
    rows = []
    for fit in ranked.fits:
        scores = [fit.goodness.aic, ranked.qaic(fit)][: len(criteria)] + [ranked.behind(fit)]
        rows.append(
            [
                fit.choice.name,
                _row_note(fit),
                *(number(measure(fit, parameter).value, 4) for parameter in shown),
                fixed(fit.goodness.deviance, 2),
                str(fit.goodness.df),
                *(fixed(score if fit.has_maximum else None, 2) for score in scores),
            ]
        )
    notes = [f"{fit.choice.name}: {warning}." for fit in ranked.fits[1:] for warning in fit.warnings]
    notes += [f"{each}." for each in group.passed_over]
    if ranked.overdispersion > 1:
        notes.insert(
            0, f"QAIC is AIC with an allowance for overdispersion, here {ranked.overdispersion:.2f}."
        )
    headers = ["Curve", "note", *(header(each, names) for each in shown), "deviance", "df", *criteria]
    return Table([*headers, "above best"], rows, labels=2, title=f"Ranked by {criteria[-1]}", notes=notes)


def by_mesh(group: Group, names: Names) -> Block:
    """Where each mesh's curve peaks."""
    peaks = group.best.peaks
    if peaks is None:
        return ""
    cells = zip(group.catch.compartments, peaks.modes, peaks.spreads)
    headers = [
        headed("Mesh", names.mesh_unit),
        *(headed(each, names.length_unit) for each in ("mode", "spread")),
    ]
    return Table(headers, [[mesh, number(mode), number(spread, 4)] for mesh, mode, spread in cells])


def whole_gang(group: Group, names: Names) -> Block:
    """The selectivity of all the meshes together, and the corrected catch."""
    found = group.best.gang
    if found is None:
        return ""
    if len(found.lengths) > _MOST_CLASSES_SHOWN:
        return option("--csv") + " lists the whole gang's selectivity, and the catch corrected for it."
    rows = []
    for length, caught, selectivity, corrected in zip(
        found.lengths, found.caught, found.selectivity, found.corrected
    ):
        shown = fixed(corrected if selectivity >= gang.LEAST_TRUSTED else None, 1)
        rows.append([f"{length:g}", f"{caught:.6g}", fixed(selectivity, 3), shown])
    notes = ["The corrected catch is the catch divided by the selectivity."]
    if found.selectivity.min() < gang.LEAST_TRUSTED:
        notes.append(
            f"It is not shown where the selectivity is under {gang.LEAST_TRUSTED}, being too uncertain there."
        )
    headers = [headed("length", names.length_unit), "caught", "selectivity", "corrected catch"]
    return Table(headers, rows, labels=0, title="The whole gang", notes=notes)


def holts_regression(fit: CurveFit, names: Names) -> str:
    """For two meshes."""
    line = fit.holt
    if line is None:
        return ""
    if line.classes < holt.LEAST_CLASSES:
        return (
            f"Holt's regression needs two classes that have {holt.LEAST_FISH} fish, with some in each mesh."
        )
    crossover = measured(float(f"{line.crossover:.5g}"), names.length_unit)
    return (
        f"Holt's regression, ln(small / large) = a + b length, on {line.classes} classes, gives "
        f"a {number(line.a)} (SE {number(line.se_a, 3)}), b {number(line.b)} (SE {number(line.se_b, 3)}) and "
        f"R2 {fixed(line.r2, 3)}. By it the meshes catch equally at {crossover}, and k is {number(line.k)}."
    )


def residuals(group: Group, names: Names) -> Block:
    """Of the catch summed over hauls."""
    classes, expected, goodness = summed_over_hauls(group)
    found, length = goodness.residuals, headed("length", names.length_unit)
    if len(classes.lengths) > _MOST_CLASSES_SHOWN or len(classes.counts) > _MOST_MESHES_SHOWN:
        span = f"Deviance residuals run from {found.min():.2f} to {found.max():.2f}; "
        return span + option("--csv") + " lists them."
    lengths = [f"{each:g}" for each in classes.lengths]
    if classes.design == "gillnet":
        rows = [[at, *(fixed(each, 1) for each in own)] for at, own in zip(lengths, found)]
        return Table([length, *classes.compartments], rows, labels=0, title="Deviance residuals by mesh")
    reported, fish = classes.reported_compartment, classes.counts.sum(axis=0)
    shares = zip(classes.counts[reported] / fish, expected[reported] / fish)
    rows = [
        [at, *(f"{count:.6g}" for count in counts), *(fixed(each, 3) for each in pair), fixed(residual, 2)]
        for at, counts, pair, residual in zip(lengths, classes.counts.T, shares, found)
    ]
    gears = short_names(gear_names(classes.design, names), 16) if classes.is_trawl else classes.compartments
    headers = [length, *gears, f"share in {gears[reported]}", "fitted", "deviance residual"]
    return Table(headers, rows, labels=0, title="The fit at each length")
