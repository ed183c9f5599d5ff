"""The public functions of `hisea`."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import (
    MAX_SEED,
    Floats,
    as_floats,
    as_labels,
    checked,
    flag,
    one_of,
    same_length,
    whole_number,
)
from fishcore.errors import InputError
from hisea._models.analysis import analyse
from hisea._models.assessment import Assessment, assess
from hisea._models.bootstrap import Bootstrap
from hisea._models.checks.assumptions import Groups, assumption_warnings
from hisea._models.checks.mixture import far_fish, far_fish_warnings
from hisea._models.choices import Method, method_named
from hisea._models.evidence.base import Evidence
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.evidence.given import GivenLikelihoods
from hisea._models.measurements import Measurements
from hisea._models.result import Fit, Mixture, Simulation
from hisea._models.simulation import MAX_SIZE, Plan, simulate_size, true_shares
from hisea._models.stocks import LEAST_STOCKS, MAX_STOCKS, mixture_rows, sort_stocks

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

Log = Literal["all"] | Sequence[int] | None


def _measurements(values: ArrayLike, name: str) -> Floats:
    """Fish x variables. A plain list is one variable."""
    table = as_floats(values, name)
    table = checked(table, name, dimensions=1 if table.ndim == 1 else 2, allow_negative=True)
    if not table.size:
        raise InputError(f"{name} is empty")
    return table.reshape(len(table), -1)


def _labels(values: ArrayLike, name: str, table: Floats) -> list[str]:
    """A label for each row of the table, as text."""
    labels = as_labels(values, name)
    same_length(**{"the table": list(table), name: labels})
    return labels


def _logged(log: Log, tables: dict[str, Floats]) -> tuple[int, ...]:
    width = tables["baseline"].shape[1]
    if log is None:
        return ()
    if isinstance(log, str):
        one_of(log, "log, if it is no list of columns,", ["all"])
    elif not isinstance(log, Iterable):
        raise InputError("log must be 'all' or a list of columns, numbered from 0")
    given = range(width) if isinstance(log, str) else log
    columns = tuple(sorted({whole_number(each, "a column in log", most=width - 1) for each in given}))
    for name, table in tables.items():
        for row, place in np.argwhere(table[:, columns] <= 0).tolist():
            raise InputError(f"{name}[{row}, {columns[place]}] is not above 0, so it has no logarithm")
    return columns


def _doubts(evidence: Discriminant, groups: Groups | None = None) -> list[str]:
    return assumption_warnings(evidence, groups, lambda row: f"baseline row {row}")


def _discriminant(
    baseline: ArrayLike,
    stock: ArrayLike,
    mixed: Floats | None,
    method: Method,
    log: Log,
    variables: Sequence[str] | None = None,
) -> Discriminant:
    known = _measurements(baseline, "baseline")
    width = known.shape[1]
    if mixed is None:
        mixed = np.empty((0, width))
    if mixed.shape[1] != width:
        raise InputError(f"baseline has {width} variables and mixture has {mixed.shape[1]}")
    stocks = sort_stocks(_labels(stock, "stock", known))
    names = (
        [f"column {index}" for index in range(width)]
        if variables is None
        else _names(variables, "variables", width)
    )
    logged = _logged(log, {"baseline": known, "mixture": mixed})
    return Discriminant(Measurements(stocks, known, mixed, names, logged), method)


def _analyse(evidence: Evidence, mixed: Floats, by: ArrayLike | None, bootstrap: int, seed: int) -> Fit:
    labels = None if by is None else _labels(by, "by", mixed)
    groups = mixture_rows(labels, len(mixed))
    replicates = whole_number(bootstrap, "bootstrap")
    return analyse(evidence, groups, Bootstrap(replicates, whole_number(seed, "seed", most=MAX_SEED)))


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
) -> Fit:
    """Estimate the stock composition of a mixed sample.

    Args:
        baseline: The fish of known stock, with a row a fish and a column a variable.
        stock: The stock of each of those fish.
        mixture: The mixed fish, with the same columns in the same order.
        classifier: "lda", "qda", "shrinkage" or "predictive".
        matrix: How the baseline's own fish are classified: "leave-one-out" or "resubstitution".
        by: A label for each mixed fish, such as its year. Each label is fitted as its own mixture.
        bootstrap, seed: The number of bootstrap replicates, and their random seed.
        log: The columns, numbered from 0, whose natural logarithms are to be used; or "all".

    Raises:
        ValueError: If the data or options cannot be used, a missing value included.
    """
    mixed = _measurements(mixture, "mixture")
    evidence = _discriminant(baseline, stock, mixed, method_named(classifier, matrix), log)
    result = _analyse(evidence, mixed, by, bootstrap, seed)
    far_rows = [f"row {row}" for row in far_fish(evidence.classifier, evidence.points)]
    return dataclasses.replace(
        result,
        warnings=(
            *_doubts(evidence, {each.name: each.rows for each in result.mixtures}),
            *result.warnings,
            *far_fish_warnings(far_rows),
        ),
    )


def _log_likelihoods(values: ArrayLike, name: str, log: bool) -> Floats:
    """Fish x stocks, with -inf where a stock cannot produce a fish."""
    cells = as_floats(values, name)
    impossible = cells == (-np.inf if log else 0)
    # A 1 stands in for those cells, so that they pass the check and have a logarithm.
    table = checked(np.where(impossible, 1.0, cells), name, dimensions=2, allow_negative=log)
    fish, stocks = table.shape
    if not fish or not LEAST_STOCKS <= stocks <= MAX_STOCKS:
        allowed = f"{LEAST_STOCKS} to {MAX_STOCKS}"
        raise InputError(f"{name} needs a row a fish, and a column for each of {allowed} stocks")
    from_no_stock = impossible.all(axis=1)
    if from_no_stock.any():
        raise InputError(f"{name}[{from_no_stock.argmax()}] has no likelihood above 0")
    return np.where(impossible, -np.inf, table if log else np.log(table))


def _names(given: Sequence[str], name: str, columns: int) -> tuple[str, ...]:
    names = tuple(str(each) for each in given) if isinstance(given, Iterable) else ()
    if len(names) != columns or len(set(names)) < len(names):
        raise InputError(f"{name} must be {columns} different names, one a column")
    return names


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
        baseline, stock: The same table for the baseline's fish, best cross-validated, and each one's
            true stock. Without them the three estimators that need a classification matrix are NaN.
        log: Whether the tables hold natural logarithms.
        by, bootstrap, seed: As for `fit`. The bootstrap resamples rows; it cannot refit the classifier.
    """
    log = flag(log, "log")
    mixed = _log_likelihoods(mixture, "mixture", log)
    columns = mixed.shape[1]
    names = _names(
        [str(each + 1) for each in range(columns)] if stocks is None else stocks, "stocks", columns
    )
    if baseline is None and stock is None:
        evidence = GivenLikelihoods(names, mixed.T, baseline=np.empty((len(names), 0)), sizes=None)
        return _analyse(evidence, mixed, by, bootstrap, seed)
    if baseline is None or stock is None or stocks is None:
        raise InputError("baseline, stock and stocks go together")
    known = _log_likelihoods(baseline, "baseline", log)
    if known.shape[1] != len(names):
        raise InputError(f"baseline has {known.shape[1]} columns and mixture has {len(names)}")
    sorted_stocks = sort_stocks(_labels(stock, "stock", known), names)
    evidence = GivenLikelihoods(names, mixed.T, known[sorted_stocks.order].T, sorted_stocks.sizes)
    return _analyse(evidence, mixed, by, bootstrap, seed)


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
    evidence = _discriminant(baseline, stock, None, method_named(classifier, matrix), log)
    shares = None if composition is None else true_shares(composition, evidence.names)
    size = whole_number(size, "size", least=1, most=MAX_SIZE)
    plan = Plan(
        shares=shares,
        runs=whole_number(runs, "runs", least=1),
        fixed_baseline=flag(fixed_baseline, "fixed_baseline"),
        seed=whole_number(seed, "seed", most=MAX_SEED),
    )
    result = simulate_size(evidence, plan, size)
    return dataclasses.replace(result, warnings=(*_doubts(evidence), *result.warnings))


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
        variables: The columns' names. They default to "column 0", "column 1", ...
        baseline, stock, classifier, log: As for `fit`.
    """
    evidence = _discriminant(baseline, stock, None, method_named(classifier, "leave-one-out"), log, variables)
    return assess(evidence, _doubts(evidence))
