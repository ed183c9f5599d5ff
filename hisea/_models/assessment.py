"""Can the stocks be told apart, and with what? Every success is by leave-one-out."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple, TypedDict

import numpy as np

from fishcore.arrays import Floats
from fishcore.shell import command_line
from hisea._models.checks.assumptions import assumption_warnings
from hisea._models.checks.places import Places
from hisea._models.classifiers.success import Success
from hisea._models.estimators.estimate import relative_likelihoods
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.resampling import OnProgress, no_progress
from hisea._models.separation.comparison import Trial, compare, favoured, held_out_success, options_for
from hisea._models.separation.description import Description, describe
from hisea._models.separation.subsets import Subsets


class Values(TypedDict):
    """`Assessment.values`."""

    balanced: float
    overall: float
    kappa: float
    success: dict[str, float]
    balanced_without: dict[str, float]
    balanced_alone: dict[str, float]


class RankedSubset(TypedDict):
    """An entry of `Assessment.subsets`."""

    variables: list[str]
    balanced: float
    overall: float


class Candidate(TypedDict):
    """An entry of `Assessment.comparison`."""

    classifier: str
    log: list[str]
    balanced: float
    overall: float
    options: str


class Judge(NamedTuple):
    """The classifier by which the variables are judged, and its balanced success with them all."""

    classifier: str
    balanced: float


class RegionSuccess(NamedTuple):
    """How often a fish goes to a stock of its own region."""

    names: tuple[str, ...]
    success: Success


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
        description: Each stock's `means` and `sds`, the `manova` and the discriminant `axes`.
        judge: The classifier behind `subsets` and each variable's figures.
        groups: The success by region, if regions were given.
    """

    stocks: tuple[str, ...]
    classification_matrix: Floats = field(repr=False)
    values: Values
    subsets: list[RankedSubset] = field(repr=False)
    comparison: list[Candidate] = field(repr=False)
    favoured: Candidate
    warnings: tuple[str, ...]
    probabilities: Floats = field(repr=False)
    description: Description | None = field(default=None, repr=False)
    judge: Judge = field(default=Judge("", math.nan), repr=False)
    groups: RegionSuccess | None = field(default=None, repr=False)


def _candidate(trial: Trial) -> Candidate:
    return Candidate(
        classifier=trial.classifier,
        log=[trial.data.variables[column] for column in trial.data.logged],
        balanced=trial.success.balanced if trial.success else math.nan,
        overall=trial.success.overall if trial.success else math.nan,
        options=command_line(options_for(trial)),
    )


def _judge_of_variables(evidence: Discriminant) -> str:
    """A forest for each of a thousand subsets would take many minutes."""
    if evidence.classifier.is_normal:
        return evidence.classifier.name
    return "lda" if held_out_success(evidence.measurements, "lda") else "shrinkage"


def _held_out_probabilities(evidence: Discriminant) -> Floats:
    (likelihoods,) = relative_likelihoods(evidence.held_out_log_likelihoods[None])
    probabilities = np.empty(likelihoods.T.shape)
    probabilities[evidence.measurements.stocks.order] = (likelihoods / likelihoods.sum(axis=0)).T
    return probabilities


def assess(evidence: Discriminant, places: Places, progress: OnProgress = no_progress) -> Assessment:
    """Everything that `hisea baseline` reports, with its checks."""
    data, success, judge = evidence.measurements, evidence.held_out(), _judge_of_variables(evidence)
    names, regions, subsets = data.variables, data.stocks.regions, Subsets(data, judge)
    subsets.search(progress)
    values = Values(
        balanced=success.balanced,
        overall=success.overall,
        kappa=success.kappa,
        success=dict(zip(evidence.names, np.diagonal(success.matrix).tolist())),
        balanced_without={name: subsets.without(column) for column, name in enumerate(names)},
        balanced_alone={name: subsets.balanced([column]) for column, name in enumerate(names)},
    )
    ranked = [
        RankedSubset(variables=[names[each] for each in columns], balanced=balanced, overall=overall)
        for columns, balanced, overall in subsets.best()
    ]
    trials = compare(evidence)
    return Assessment(
        stocks=evidence.names,
        classification_matrix=success.matrix,
        values=values,
        subsets=ranked,
        comparison=[_candidate(trial) for trial in trials],
        favoured=_candidate(favoured(trials)),
        warnings=(*assumption_warnings(evidence, None, places.known), *evidence.warnings()),
        probabilities=_held_out_probabilities(evidence),
        description=describe(evidence),
        judge=Judge(judge, subsets.balanced(range(len(names)))),
        groups=RegionSuccess(regions.names, success.merged(regions.of_stock)) if regions else None,
    )
