"""The public functions of `hisea`."""

import dataclasses
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import Array, as_floats, checked, one_of, same_length, whole_number
from fishcore.errors import InputError
from hisea._models.analysis import analyse, far_warning, mixture_rows
from hisea._models.evidence import MAX_STOCKS, Discriminant, Evidence, GivenLikelihoods, sort_stocks
from hisea._models.result import Fit, Mixture, Simulation
from hisea._models.simulation import MAX_SIZE, simulate_size, true_shares

__all__ = ["Fit", "Mixture", "Simulation", "fit", "fit_likelihoods", "simulate"]


def _measurements(values: ArrayLike, name: str) -> Array:
    table = as_floats(values, name)
    table = checked(table, name, 1 if table.ndim == 1 else 2, allow_negative=True)
    if not table.size:
        raise InputError(f"{name} is empty")
    return table.reshape(len(table), -1)


def _labels(values: ArrayLike, name: str, fish: Array) -> list[str]:
    labels = np.ravel(np.asarray(values, dtype=object)).tolist()
    same_length(**{"the table": fish, name: labels})
    texts = [*map(str, labels)]
    for row, (label, text) in enumerate(zip(labels, texts)):
        if not isinstance(label, str) and text in ("None", "nan", "<NA>"):
            raise InputError(f"{name}[{row}] is missing")
    return texts


def _discriminant(
    baseline: ArrayLike, stock: ArrayLike, mixture: Array | None, classifier: str, matrix: str
) -> Discriminant:
    one_of(classifier, "classifier", ("lda", "qda"))
    one_of(matrix, "matrix", ("leave-one-out", "resubstitution"))
    known = _measurements(baseline, "baseline")
    mixture = known[:0] if mixture is None else mixture
    if known.shape[1] != mixture.shape[1]:
        raise InputError(f"baseline has {known.shape[1]} variables and mixture has {mixture.shape[1]}")
    names = [f"column {index}" for index in range(known.shape[1])]
    return Discriminant(
        sort_stocks(_labels(stock, "stock", known)), known, mixture, names, classifier, matrix
    )


def _analyse(evidence: Evidence, mixed: Array, by: ArrayLike | None, bootstrap: int, seed: int) -> Fit:
    groups = mixture_rows(None if by is None else _labels(by, "by", mixed), len(mixed))
    return analyse(
        evidence, groups, whole_number(bootstrap, "bootstrap"), whole_number(seed, "seed", most=2**128)
    )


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
    evidence = _discriminant(baseline, stock, mixed, classifier, matrix)
    result = _analyse(evidence, mixed, by, bootstrap, seed)
    far = far_warning([f"row {row}" for row in evidence.far_fish()])
    return dataclasses.replace(result, warnings=(*result.warnings, *far))


def _log_likelihoods(values: ArrayLike, name: str, log: bool) -> Array:
    impossible = np.asarray(values, dtype=object) == (-np.inf if log else 0)
    table = checked(np.where(impossible, 1.0, np.asarray(values, dtype=object)), name, 2, allow_negative=log)
    if not len(table) or not 2 <= table.shape[1] <= MAX_STOCKS:
        raise InputError(f"{name} needs a row a fish, and a column for each of 2 to {MAX_STOCKS} stocks")
    if impossible.all(axis=1).any():
        raise InputError(f"{name}[{impossible.all(axis=1).argmax()}] has no likelihood above 0")
    return np.where(impossible, -np.inf, table if log else np.log(table))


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
    mixed = _log_likelihoods(mixture, "mixture", log)
    names = tuple(map(str, range(1, mixed.shape[1] + 1) if stocks is None else stocks))
    if len(names) != mixed.shape[1] or len(set(names)) < len(names):
        raise InputError(f"stocks must be {mixed.shape[1]} different names, one a column")
    if baseline is None and stock is None:
        return _analyse(GivenLikelihoods(names, mixed.T, mixed[:0].T, None), mixed, by, bootstrap, seed)
    if baseline is None or stock is None or stocks is None:
        raise InputError("baseline, stock and stocks go together")
    known = _log_likelihoods(baseline, "baseline", log)
    if known.shape[1] != len(names):
        raise InputError(f"baseline has {known.shape[1]} columns and mixture has {len(names)}")
    _, sizes, order = sort_stocks(_labels(stock, "stock", known), names)
    return _analyse(GivenLikelihoods(names, mixed.T, known[order].T, sizes), mixed, by, bootstrap, seed)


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
    evidence = _discriminant(baseline, stock, None, classifier, matrix)
    return simulate_size(
        evidence,
        None if composition is None else true_shares(composition, evidence.names),
        whole_number(size, "size", 1, MAX_SIZE),
        whole_number(runs, "runs", 1),
        fixed_baseline,
        whole_number(seed, "seed", most=2**128),
    )
