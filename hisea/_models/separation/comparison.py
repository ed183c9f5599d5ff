"""Which classifier suits a baseline, on the plain values or on logs."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fishcore.advice import remedy
from fishcore.errors import InputError
from hisea._models.choices import CLASSIFIERS, DEFAULT_CLASSIFIER, SIMPLEST_FIRST, Method
from hisea._models.classifiers.base import SECOND
from hisea._models.classifiers.success import Success
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.measurements import Measurements

_ROUNDING = 1e-12
_CLEAR_GAIN, _CLEAR_ERRORS = 0.03, 2.5  # in the balanced success, and in standard errors of that gain
_MOST_WORK = SECOND / 2  # for each classifier that is tried without being asked for


class Trial(NamedTuple):
    """One classifier on one scale."""

    classifier: str
    data: Measurements
    success: Success | None  # None if the baseline is too small for it


def held_out_success(data: Measurements, classifier: str) -> Success | None:
    """None if the baseline is too small for this classifier, or nothing varies."""
    try:
        return Discriminant(data.without_mixture(), Method(CLASSIFIERS[classifier])).held_out()
    except InputError:
        return None


def _trials(evidence: Discriminant, names: Iterable[str], scales: Sequence[tuple[int, ...]]) -> list[Trial]:
    """Each classifier with each set of columns logged."""
    trials, data = [], evidence.measurements
    for name in names:
        for logged in dict.fromkeys(scales):
            scaled = data._replace(logged=logged)
            is_known = (name, logged) == (evidence.classifier.name, data.logged)
            trials.append(
                Trial(name, scaled, evidence.held_out() if is_known else held_out_success(scaled, name))
            )
    return trials


def compare(evidence: Discriminant) -> list[Trial]:
    """The simplest first. A forest joins in only if it was asked for, and logs mean nothing to it."""
    data = evidence.measurements
    trials = _trials(evidence, SIMPLEST_FIRST, [(), data.logged or data.loggable()])
    if evidence.classifier.name not in SIMPLEST_FIRST:
        trials.append(Trial(evidence.classifier.name, data._replace(logged=()), evidence.held_out()))
    return trials


def favoured(trials: Sequence[Trial]) -> Trial:
    """The first within a standard error of the best."""
    best = max((each.success for each in trials if each.success), key=lambda each: each.balanced)
    good_enough = best.balanced - best.standard_error - _ROUNDING
    return next(each for each in trials if each.success and each.success.balanced >= good_enough)


def options_for(trial: Trial, in_place_of: str = DEFAULT_CLASSIFIER) -> list[str]:
    """The words that ask `hisea fit` for this trial."""
    return ["--classifier", trial.classifier] * (trial.classifier != in_place_of) + trial.data.log_options()


def error_of_gain(before: Success, after: Success) -> float:
    """The standard error of a change in the balanced success. Both sort the same fish, so it is paired."""
    change = after.is_right.astype(float) - before.is_right
    by_stock = [change[before.origin == stock] for stock in range(len(before.counts))]
    return math.sqrt(sum(each.var(ddof=1) / len(each) for each in by_stock)) / len(by_stock)


def better_classifier_warnings(evidence: Discriminant) -> list[str]:
    """Name the favoured classifier, if it clearly beats the one in use."""
    data, present = evidence.measurements, evidence.held_out()
    if present.balanced > 1.0 - _CLEAR_GAIN:
        return []
    shape = len(evidence.names), len(data.variables), len(data.known), 0
    quick = [name for name in SIMPLEST_FIRST if sum(CLASSIFIERS[name].work(*shape)) < _MOST_WORK]
    trials = _trials(evidence, quick, [data.logged, tuple(sorted({*data.logged, *data.loggable()}))])
    choice = favoured([*trials, Trial(evidence.classifier.name, data, present)])
    assert choice.success
    # Leave-one-out sorts identical stocks worse than chance would, and to make that up is no gain.
    gain = choice.success.balanced - max(present.balanced, 1.0 / len(evidence.names))
    if gain <= max(_CLEAR_GAIN, _CLEAR_ERRORS * error_of_gain(present, choice.success)):
        return []
    change = f"from {present.balanced:.2f} to {choice.success.balanced:.2f}"
    if choice.data.logged == data.logged:
        choice = choice._replace(data=data._replace(logged=()))  # those logs are already asked for
    advice = remedy(*options_for(choice, evidence.classifier.name))
    return [advice + f" tells these stocks apart clearly better: it raises the balanced success {change}"]
