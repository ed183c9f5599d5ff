"""Can the stocks be told apart, and with what? Every figure is by leave-one-out."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.shell import command_line
from hisea._models.choices import CLASSIFIERS, Method
from hisea._models.classifiers.success import Success
from hisea._models.estimators.estimate import relative_likelihoods
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.measurements import Measurements
from hisea._models.resampling import OnProgress, no_progress

MOST_FOR_ALL_SUBSETS = 10  # 1,023 subsets. With more variables, they are added one at a time
_MOST_JUDGED_SINGLY = 100  # variables; past this, a refit without each would take minutes and say little
_SUBSETS_KEPT = 10
_SIMPLEST_FIRST = ("lda", "shrinkage", "qda", "predictive")


@dataclass(frozen=True, eq=False)
class Assessment:
    """How well a baseline's stocks can be told apart.

    Attributes:
        stocks: The stocks, in the order of every table.
        classification_matrix: The share of each true stock (a column) assigned to each stock (a row).
        values: "overall", "balanced" and "kappa"; "success" by stock; and by variable, the balanced success
            without it and with it alone: "balanced_without" and "balanced_alone".
        subsets: The best sets of "variables", with "balanced" and "overall". The search flatters them.
        comparison: The same two figures for each "classifier", with the variables in "log" logged.
        favoured: The simplest entry of `comparison` within a standard error of the best, with its "options".
        warnings: What makes the figures doubtful.
        probabilities: A row for each fish as given, with its held-out probability of each stock.
    """

    stocks: tuple[str, ...]
    classification_matrix: Floats = field(repr=False)
    values: dict[str, Any]
    subsets: list[dict[str, Any]] = field(repr=False)
    comparison: list[dict[str, Any]] = field(repr=False)
    favoured: dict[str, Any]
    warnings: tuple[str, ...]
    probabilities: Floats = field(repr=False)


def _success(data: Measurements, method: Method) -> Success | None:
    """None if the baseline is too small for this classifier, or nothing varies."""
    try:
        return Discriminant(data, method).held_out()
    except InputError:
        return None


def _figures(success: Success | None) -> dict[str, float]:
    return {
        "balanced": success.balanced if success else math.nan,
        "overall": success.overall if success else math.nan,
    }


class _Subsets:
    """The success of sets of variables, each worked out once."""

    def __init__(self, evidence: Discriminant) -> None:
        self._evidence = evidence
        self._columns = range(len(evidence.measurements.variables))
        self.known: dict[tuple[int, ...], dict[str, float]] = {}

    def balanced(self, columns: Sequence[int]) -> float:
        """NaN for no columns, or for a set that cannot be fitted."""
        key = tuple(sorted(columns))
        if key not in self.known:
            data = self._evidence.measurements.with_columns(key)
            self.known[key] = _figures(_success(data, self._evidence.method) if key else None)
        return self.known[key]["balanced"]

    def search(self, progress: OnProgress) -> None:
        """Try every subset, or else add the best variable at each step."""
        columns = self._columns
        if len(columns) <= MOST_FOR_ALL_SUBSETS:
            sets = [each for size in columns for each in itertools.combinations(columns, size + 1)]
            for done, each in enumerate(sets, 1):
                self.balanced(each)
                progress(done, len(sets))
            return
        chosen: list[int] = []
        while len(chosen) < MOST_FOR_ALL_SUBSETS:
            others = [each for each in columns if each not in chosen]
            chosen.append(
                others[int(np.nan_to_num([self.balanced([*chosen, each]) for each in others]).argmax())]
            )
            progress(len(chosen), MOST_FOR_ALL_SUBSETS)

    def best(self) -> list[dict[str, Any]]:
        """Ties go to fewer variables, and then to the earlier columns."""
        fitted = [key for key, figures in self.known.items() if math.isfinite(figures["balanced"])]
        fitted.sort(key=lambda key: (-round(self.known[key]["balanced"], 12), len(key), key))
        names = self._evidence.measurements.variables
        return [
            {"variables": [names[each] for each in key]} | self.known[key] for key in fitted[:_SUBSETS_KEPT]
        ]

    def contributions(self) -> dict[str, dict[str, float]]:
        """Each variable alone, and all the others without it."""
        names, is_few = self._evidence.measurements.variables, len(self._columns) <= _MOST_JUDGED_SINGLY
        return {
            "balanced_without": {
                names[column]: self.balanced([each for each in self._columns if each != column])
                if is_few
                else math.nan
                for column in self._columns
            },
            "balanced_alone": {names[column]: self.balanced([column]) for column in self._columns},
        }


def _comparison(evidence: Discriminant) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    """Each classifier on the plain values and on logs; and the one to use."""
    data = evidence.measurements
    scales = [data._replace(logged=logged) for logged in dict.fromkeys([(), data.logged or data.loggable()])]
    entries, successes = [], []
    for name in _SIMPLEST_FIRST:
        for scale in scales:
            successes.append(_success(scale, evidence.method._replace(classifier=CLASSIFIERS[name])))
            words = ["--classifier", name] * (name != _SIMPLEST_FIRST[0]) + scale.log_options()
            entry = {"classifier": name, "log": [data.variables[each] for each in scale.logged]}
            entries.append(entry | _figures(successes[-1]) | {"options": command_line(words)})
    best = max(filter(None, successes), key=lambda each: each.balanced)
    good_enough = best.balanced - best.standard_error - 1e-12
    return entries, next(
        entry for entry, each in zip(entries, successes) if each and each.balanced >= good_enough
    )


def assess(evidence: Discriminant, warnings: Sequence[str], progress: OnProgress = no_progress) -> Assessment:
    """`warnings` are those of the checks, which come before the evidence's own."""
    success, subsets = evidence.held_out(), _Subsets(evidence)
    subsets.search(progress)
    values: dict[str, Any] = _figures(success) | {"kappa": success.kappa}
    values |= {
        "success": dict(zip(evidence.names, np.diagonal(success.matrix).tolist())),
        **subsets.contributions(),
    }
    (likelihoods,) = relative_likelihoods(evidence.held_out_log_likelihoods[None])
    probabilities = np.empty(likelihoods.T.shape)
    probabilities[evidence.measurements.stocks.order] = (likelihoods / likelihoods.sum(axis=0)).T
    comparison, favoured = _comparison(evidence)
    every_warning = (*warnings, *evidence.warnings())
    return Assessment(
        evidence.names,
        success.matrix,
        values,
        subsets.best(),
        comparison,
        favoured,
        every_warning,
        probabilities,
    )
