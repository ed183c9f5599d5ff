"""The public functions of `hisea`."""

from __future__ import annotations  # so that help() shows `ArrayLike`, and not what it stands for

import dataclasses
from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from fishcore.advice import advice_in, in_python
from fishcore.archive.outcome import worded_for_python
from fishcore.arrays import MAX_SEED, Floats, flag, whole_number
from fishcore.errors import InputError
from hisea._models import simulation
from hisea._models.analysis import FitPlan, analyse
from hisea._models.assessment import Assessment, assess
from hisea._models.checks.places import Places
from hisea._models.choices import method_named
from hisea._models.evidence.base import Evidence
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.evidence.given import GivenLikelihoods
from hisea._models.result import Fit, Mixture, Simulation
from hisea._models.simulation import MAX_SIZE, Plan, true_shares
from hisea._models.stocks import mixture_rows, sort_stocks
from hisea._tables import arrays
from hisea._tables.arrays import Log
from hisea._tables.doubts.given import array_warnings

__all__ = [
    "Assessment",
    "Fit",
    "Mixture",
    "Simulation",
    "assess_baseline",
    "fit",
    "fit_likelihoods",
    "simulate",
]


_Result = TypeVar("_Result", Fit, Simulation, Assessment)
_TAKEN_HERE = ("--classifier", "--log", "--matrix", "--bootstrap", "--unsampled")


def _worded(warning: str) -> str:
    """With keywords for flags, and a pointer for any that only `hisea.run` takes."""
    words = [word for kind in ("remedy", "option") for each in advice_in(warning, kind) for word in each]
    is_for_tables = any(word.startswith("--") and word not in _TAKEN_HERE for word in words)
    return in_python(warning) + " (see hisea.run, which takes tables)" * is_for_tables


def _checked(result: _Result, evidence: Evidence) -> _Result:
    """The result with the reader's doubts too, since these data never passed through it."""
    doubts: list[str] = array_warnings(evidence.measurements) if isinstance(evidence, Discriminant) else []
    return dataclasses.replace(result, warnings=(*doubts, *map(_worded, result.warnings)))


def _analyse(
    evidence: Evidence,
    mixed: Floats,
    by: ArrayLike | None,
    bootstrap: int,
    seed: int,
    unsampled: bool = False,
) -> Fit:
    labels = None if by is None else arrays.row_labels(by, "by", mixed)
    groups = mixture_rows(labels, len(mixed))
    plan = FitPlan(whole_number(bootstrap, "bootstrap"), whole_number(seed, "seed", most=MAX_SEED), unsampled)
    return _checked(analyse(evidence, groups, plan, Places()), evidence)


@worded_for_python()
def fit(
    baseline: ArrayLike,
    stock: ArrayLike,
    mixture: ArrayLike,
    *,
    classifier: str = "lda",
    matrix: str = "leave-one-out",
    by: ArrayLike | None = None,
    bootstrap: int = 0,
    seed: int = 1,
    log: Log = None,
    unsampled: bool = False,
) -> Fit:
    """Estimate the stock composition of a mixed sample.

    Args:
        baseline: The fish of known stock, with a row a fish and a column a variable.
        stock: The stock of each of those fish.
        mixture: The mixed fish, with the same columns. Those of two data frames are matched by name,
            and any others by position.
        classifier: "lda", "qda", "shrinkage", "predictive" or "forest".
        matrix: How the baseline's own fish are classified: "leave-one-out" or "resubstitution".
        by: A label for each mixed fish, such as its year. Each label is fitted as its own mixture.
        bootstrap, seed: The number of bootstrap replicates, and their random seed. With none, the
            intervals allow for sampling the mixture alone.
        log: The columns, named or numbered from 0, whose natural logarithms are to be used; or "all".
        unsampled: Also fit a stock that the baseline lacks, and test for it.

    Raises:
        ValueError: If the data or options cannot be used, a missing value included.
    """
    mixed = arrays.measured(mixture, "mixture")
    evidence = Discriminant(
        arrays.measurements(baseline, stock, mixed, log), method_named(classifier, matrix)
    )
    return _analyse(evidence, mixed.values, by, bootstrap, seed, flag(unsampled, "unsampled"))


def fit_likelihoods(
    mixture: ArrayLike,
    *,
    stocks: Sequence[str] | None = None,
    baseline: ArrayLike | None = None,
    stock: ArrayLike | None = None,
    log: bool = False,
    by: ArrayLike | None = None,
    bootstrap: int = 0,
    seed: int = 1,
) -> Fit:
    """Estimate the composition from your own classifier's likelihoods.

    Args:
        mixture: A row a mixed fish and a column a stock. A row may be scaled by any constant, so
            probabilities will do if the classifier gave the stocks equal priors.
        stocks: The columns' names. They default to "1", "2", ..., and are needed with `baseline`.
            A data frame's columns are matched to them by name.
        baseline, stock: The same table for the baseline's fish, best cross-validated, and each one's
            true stock. Without them the three estimators that need a classification matrix are NaN.
        log: Whether the tables hold natural logarithms.
        by, bootstrap, seed: As for `fit`. The bootstrap resamples rows; it cannot refit the classifier.
    """
    log = flag(log, "log")
    mixed = arrays.log_likelihoods(mixture, "mixture", log)
    if (baseline is None) != (stock is None) or (baseline is not None and stocks is None):
        raise InputError("baseline, stock and stocks go together")
    if stocks is None:
        names, table = tuple(str(each + 1) for each in range(mixed.width)), mixed.values
    else:
        names = arrays.column_names(stocks, "stocks", mixed.width)
        table = mixed.lined_up_with(names, "stocks")
    if baseline is None or stock is None:
        evidence = GivenLikelihoods(names, table.T, baseline=np.empty((len(names), 0)), sizes=None)
        return _analyse(evidence, table, by, bootstrap, seed)
    known = arrays.log_likelihoods(baseline, "baseline", log)
    if known.width != len(names):
        raise InputError(f"baseline has {known.width} columns and mixture has {len(names)}")
    sorted_stocks = sort_stocks(arrays.row_labels(stock, "stock", known.values), names)
    in_stock_order = known.lined_up_with(names, "stocks")[sorted_stocks.order]
    evidence = GivenLikelihoods(names, table.T, in_stock_order.T, sorted_stocks.sizes)
    return _analyse(evidence, table, by, bootstrap, seed)


@worded_for_python()
def simulate(
    baseline: ArrayLike,
    stock: ArrayLike,
    *,
    composition: Mapping[str, float] | ArrayLike | None = None,
    size: int = 100,
    runs: int = 500,
    classifier: str = "lda",
    matrix: str = "leave-one-out",
    fixed_baseline: bool = False,
    seed: int = 1,
    log: Log = None,
) -> Simulation:
    """Measure the estimators' errors on mixtures drawn from the baseline.

    Args:
        composition: The true shares, by name or in the order in which the stocks first appear.
            Without it, each run draws its own, uniformly.
        size, runs: The fish in each mixture, and the number of mixtures.
        fixed_baseline: Keep the baseline as it is, instead of resampling it in each run.
        baseline, stock, classifier, matrix, seed, log: As for `fit`.
    """
    evidence = Discriminant(arrays.measurements(baseline, stock, None, log), method_named(classifier, matrix))
    stocks = evidence.names
    shares = None if composition is None else true_shares(arrays.shares_by_name(composition, stocks), stocks)
    size = whole_number(size, "size", least=1, most=MAX_SIZE)
    plan = Plan(
        shares=shares,
        runs=whole_number(runs, "runs", least=1),
        fixed_baseline=flag(fixed_baseline, "fixed_baseline"),
        seed=whole_number(seed, "seed", most=MAX_SEED),
    )
    return _checked(simulation.simulate(evidence, plan, [size], Places())[0], evidence)


@worded_for_python()
def assess_baseline(
    baseline: ArrayLike,
    stock: ArrayLike,
    *,
    variables: Sequence[str] | None = None,
    classifier: str = "lda",
    log: Log = None,
) -> Assessment:
    """Find how well the stocks can be told apart, and by which variables and classifier.

    Args:
        variables: The columns' names. The default is a data frame's own, or "column 0", "column 1", ...
        baseline, stock, classifier, log: As for `fit`.
    """
    data = arrays.measurements(baseline, stock, None, log, variables)
    evidence = Discriminant(data, method_named(classifier, "leave-one-out"))
    return _checked(assess(evidence, Places()), evidence)
