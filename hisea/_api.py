"""The public functions of `hisea`."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import MAX_SEED, Floats, as_floats, as_labels, checked, flag, same_length, whole_number
from fishcore.errors import InputError
from hisea._models.analysis import analyse
from hisea._models.bootstrap import Bootstrap
from hisea._models.checks.mixture import far_fish, far_fish_warnings
from hisea._models.choices import Method, method_named
from hisea._models.evidence.base import Evidence
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.evidence.given import GivenLikelihoods
from hisea._models.result import Fit, Mixture, Simulation
from hisea._models.simulation import MAX_SIZE, Plan, simulate_size, true_shares
from hisea._models.stocks import LEAST_STOCKS, MAX_STOCKS, mixture_rows, sort_stocks

__all__ = ["Fit", "Mixture", "Simulation", "fit", "fit_likelihoods", "simulate"]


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


def _discriminant(
    baseline: ArrayLike, stock: ArrayLike, mixed: Floats | None, method: Method
) -> Discriminant:
    known = _measurements(baseline, "baseline")
    width = known.shape[1]
    if mixed is None:
        mixed = np.empty((0, width))
    if mixed.shape[1] != width:
        raise InputError(f"baseline has {width} variables and mixture has {mixed.shape[1]}")
    stocks = sort_stocks(_labels(stock, "stock", known))
    variables = [f"column {index}" for index in range(width)]
    return Discriminant(stocks, known, mixed, variables, method)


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
) -> Fit:
    """Estimate the stock composition of a mixed sample.

    Args:
        baseline: The fish of known stock, with a row a fish and a column a variable.
        stock: The stock of each of those fish.
        mixture: The mixed fish, with the same columns in the same order.
        classifier: "lda" or "qda".
        matrix: How the baseline's own fish are classified: "leave-one-out" or "resubstitution".
        by: A label for each mixed fish, such as its year. Each label is fitted as its own mixture.
        bootstrap, seed: The number of bootstrap replicates, and their random seed.

    Raises:
        ValueError: If the data or options cannot be used, a missing value included.
    """
    mixed = _measurements(mixture, "mixture")
    evidence = _discriminant(baseline, stock, mixed, method_named(classifier, matrix))
    result = _analyse(evidence, mixed, by, bootstrap, seed)
    far_rows = [f"row {row}" for row in far_fish(evidence.classifier, evidence.points)]
    return dataclasses.replace(result, warnings=(*result.warnings, *far_fish_warnings(far_rows)))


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


def _stock_names(stocks: Sequence[str] | None, columns: int) -> tuple[str, ...]:
    if stocks is None:
        return tuple(str(column + 1) for column in range(columns))
    if not isinstance(stocks, Iterable):
        raise InputError("stocks must be a list of names")
    names = tuple(str(stock) for stock in stocks)
    if len(names) != columns or len(set(names)) < len(names):
        raise InputError(f"stocks must be {columns} different names, one a column")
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
    names = _stock_names(stocks, columns=mixed.shape[1])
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
) -> Simulation:
    """Measure the estimators' errors on mixtures drawn from the baseline.

    Args:
        composition: The true shares, by name or in the order in which the stocks first appear.
            Without it, each run draws its own, uniformly.
        size, runs: The fish in each mixture, and the number of mixtures.
        fixed_baseline: Keep the baseline as it is, instead of resampling it in each run.
        baseline, stock, classifier, matrix, seed: As for `fit`.
    """
    evidence = _discriminant(baseline, stock, None, method_named(classifier, matrix))
    shares = None if composition is None else true_shares(composition, evidence.names)
    size = whole_number(size, "size", least=1, most=MAX_SIZE)
    plan = Plan(
        shares=shares,
        runs=whole_number(runs, "runs", least=1),
        fixed_baseline=flag(fixed_baseline, "fixed_baseline"),
        seed=whole_number(seed, "seed", most=MAX_SEED),
    )
    return simulate_size(evidence, plan, size)
