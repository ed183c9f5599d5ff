"""Warns of a symptom in the baseline only if mending it would change the answer."""

from collections.abc import Callable, Iterator

import numpy as np

from fishcore.advice import remedy
from fishcore.arrays import Floats
from fishcore.errors import InputError, listed, quoted
from hisea._models.checks import symptoms
from hisea._models.choices import CLASSIFIERS
from hisea._models.estimators.estimate import relative_likelihoods
from hisea._models.estimators.mixing import maximise_shares
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.measurements import Measurements
from hisea._models.stocks import Groups

_MATERIAL = 0.03  # in a share, or in the balanced success
_GROSS = 12.0  # SDs: no measurement is so far out, so it is a slip whatever it moves
_ONE_SPREAD = ("lda", "shrinkage")
_FISH_A_VARIABLE_FOR_QDA = 3  # with fewer in a stock, the predictive classifier does better


def _shares(evidence: Discriminant, groups: Groups) -> Floats:
    """Mixtures x stocks, by maximum likelihood."""
    likelihoods = relative_likelihoods(evidence.score(has_matrix=False).mixture)
    return np.concatenate(
        [maximise_shares(likelihoods[:, :, rows], np.ones((1, len(rows)))) for rows in groups.values()]
    )


def _effect(
    evidence: Discriminant, groups: Groups | None, measurements: Measurements, classifier: str
) -> str | None:
    """What the change would do to the shares, or without a mixture to the success; None if little."""
    try:
        other = Discriminant(measurements, evidence.method._replace(classifier=CLASSIFIERS[classifier]))
    except InputError:
        return None
    if groups is None:
        before, after = (each.held_out().balanced for each in (evidence, other))
        return (
            f"raises the balanced success from {before:.2f} to {after:.2f}"
            if after - before > _MATERIAL
            else None
        )
    now, then = _shares(evidence, groups), _shares(other, groups)
    mixture, stock = np.unravel_index(np.abs(then - now).argmax(), now.shape)
    if not abs(then[mixture, stock] - now[mixture, stock]) > _MATERIAL:
        return None
    where = f" in {quoted(list(groups)[mixture])}" if len(groups) > 1 else ""
    change = f"from {now[mixture, stock]:.2f} to {then[mixture, stock]:.2f}"
    return f"moves the share of {quoted(evidence.names[stock])}{where} {change}"


def _far_fish(evidence: Discriminant, groups: Groups | None, place: Callable[[int], str]) -> Iterator[str]:
    data, sizes = evidence.measurements, evidence.baseline.sizes
    known, _ = data.as_classified()
    found = symptoms.far_values(known, sizes, [each for each in data.loggable() if each not in data.logged])
    if not found:
        return
    kept = np.ones(len(known), bool)
    kept[[each.fish for each in found]] = False
    effect = _effect(evidence, groups, data.with_fish(kept), evidence.classifier.name)
    found.sort(key=lambda each: -each.deviations)
    if effect or found[0].deviations > _GROSS:
        rows = [int(data.stocks.order[each.fish]) for each in found]
        cells = [
            f"{place(row)}, column {quoted(data.variables[each.column])}" for row, each in zip(rows, found)
        ]
        value, stock = (
            data.known[rows[0], found[0].column],
            quoted(evidence.names[data.origin[found[0].fish]]),
        )
        fault = f"{cells[0]}: {value:g} is {found[0].deviations:,.0f} SDs from the rest of stock {stock}"
        if len(cells) > 1:
            fault += f"; also far out: {listed(cells[1:], 5)}"
        result = f"; leaving out such fish {effect}" if effect else ""
        advice = ". Correct it or, if it is a code for no value, give " + remedy("--missing", f"{value:.12g}")
        yield fault + result + advice


def _skew(evidence: Discriminant, groups: Groups | None) -> Iterator[str]:
    data = evidence.measurements
    columns = [each for each in data.loggable() if each not in data.logged]
    if not columns or not evidence.classifier.is_normal:
        return
    plain, logs = (
        each.as_classified()[0][:, columns] for each in (data, data._replace(logged=tuple(columns)))
    )
    skewed = [columns[each] for each in symptoms.skewed_columns(plain, logs, evidence.baseline.sizes)]
    # Any other variable that could be a concentration is likely to be one, so all are tried next.
    for added in dict.fromkeys([tuple(skewed), tuple(columns)] if skewed else []):
        logged = data._replace(logged=tuple(sorted([*data.logged, *added])))
        if effect := _effect(evidence, groups, logged, evidence.classifier.name):
            names = listed([quoted(data.variables[each]) for each in skewed], 5)
            yield f"the baseline is skewed in {names}, and " + remedy(*logged.log_options()) + f" {effect}"
            return


def _spreads(evidence: Discriminant, groups: Groups | None) -> Iterator[str]:
    data, sizes, used = evidence.measurements, evidence.baseline.sizes, evidence.baseline.used
    if evidence.classifier.name not in _ONE_SPREAD or not symptoms.spreads_differ(
        data.as_classified()[0][:, used], sizes
    ):
        return
    for other in ["qda"] * (min(sizes) >= _FISH_A_VARIABLE_FOR_QDA * len(used)) + ["predictive"]:
        if effect := _effect(evidence, groups, data, other):
            fault = f"the stocks' spreads differ, though {evidence.classifier.name} takes them to be equal"
            yield f"{fault}; " + remedy("--classifier", other) + f" allows for that, and {effect}"
            return


@np.errstate(all="ignore")
def assumption_warnings(
    evidence: Discriminant, groups: Groups | None, place: Callable[[int], str]
) -> list[str]:
    """The first fault found, since each causes the symptoms of the next. `place` names a baseline row."""
    for check in (_far_fish(evidence, groups, place), _skew(evidence, groups), _spreads(evidence, groups)):
        if warnings := list(check):
            return warnings
    return []
