"""Where likelihoods come from: a discriminant fitted here, or the user's own classifier."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from fishcore.arrays import Array
from fishcore.errors import InputError, counted, listed, quoted
from fishcore.routines.estimators import classification_matrices, tally
from fishcore.solvers.distributions import chi_square_quantile
from hisea._models.classifier import Baseline, Classifier

MAX_STOCKS = 200
MAX_LIKELIHOODS = 50_000_000
_BLOCK_CELLS = 2**18
_NEARLY_COLLINEAR = 1e-4
_FALSE_ALARM = 0.01


class Stocks(NamedTuple):
    names: tuple[str, ...]
    sizes: list[int]
    order: Array  # the baseline's rows, stock by stock


def group_rows(labels: Sequence[str]) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        groups.setdefault(label, []).append(row)
    return groups


def sort_stocks(labels: Sequence[str], names: Sequence[str] | None = None) -> Stocks:
    """The stocks in the order named, or else in that of their first fish."""
    groups = group_rows(labels)
    names = tuple(groups if names is None else names)
    if set(names) != set(groups):
        raise InputError(f"the baseline's stocks ({listed([*map(quoted, groups)])}) are not those named")
    if not 2 <= len(names) <= MAX_STOCKS:
        raise InputError(f"the baseline has {counted(len(names), 'stock')}; it needs 2 to {MAX_STOCKS}")
    if alone := [quoted(name) for name in names if len(groups[name]) < 2]:
        raise InputError(f"each stock needs at least two baseline fish, and {listed(alone)} has only one")
    return Stocks(names, [len(groups[name]) for name in names], np.concatenate([groups[n] for n in names]))


def resample(rng: np.random.Generator, runs: int, size: int) -> Array:
    """How often each of `size` fish is drawn, with replacement, in each run."""
    return tally(rng.integers(size, size=(runs, size)), np.ones((1, 1)), size)


class Scores(NamedTuple):
    """One classifier a run. Log-likelihoods are runs x stocks x fish."""

    matrices: Array  # NaN if there is no baseline
    baseline: Array
    mixture: Array
    failed: Array  # the runs whose covariance is singular


class Evidence(Protocol):
    names: tuple[str, ...]
    sizes: list[int] | None
    cells: int  # the size of a run's largest array

    def score(self, frequencies: Array | None = None) -> Scores: ...

    def warnings(self) -> list[str]: ...


def blocks(evidence: Evidence, runs: int) -> Iterator[range]:
    """The runs, a cacheful at a time."""
    step = max(1, _BLOCK_CELLS // evidence.cells)
    return (range(first, min(first + step, runs)) for first in range(0, runs, step))


def resample_baseline(evidence: Evidence, rng: np.random.Generator, runs: int) -> Array | None:
    return np.hstack([resample(rng, runs, size) for size in evidence.sizes]) if evidence.sizes else None


def _confusable(names: tuple[str, ...], sizes: list[int], log_likelihoods: Array) -> list[str]:
    """The pairs of stocks whose fish go to the right one of the two hardly more often than by chance."""
    wins = np.array(
        [
            ((own[stock] > own) + 0.5 * (own[stock] == own)).mean(axis=1)
            for stock, own in enumerate(np.split(log_likelihoods, np.cumsum(sizes)[:-1], axis=1))
        ]
    )
    correct, reciprocal = (wins + wins.T) / 2, 1.0 / np.array(sizes)
    needed = np.clip(0.5 + 0.5 * np.sqrt(reciprocal + reciprocal[:, None]), 0.6, 0.9)  # two SEs above a half
    pairs = [
        f"{quoted(names[first])} and {quoted(names[second])} ({correct[first, second]:.0%} correct)"
        for first, second in np.argwhere(np.triu(correct < needed, 1))
    ]
    return [
        f"these stocks cannot be told apart, so trust only the sum of their shares: {listed(pairs)}"
    ] * bool(pairs)


class Discriminant:
    def __init__(
        self,
        stocks: Stocks,
        baseline: Array,
        mixture: Array,
        variables: Sequence[str],
        classifier: str,
        matrix: str,
    ) -> None:
        self.names, self._variables = stocks.names, variables
        self.sizes: list[int] | None = stocks.sizes
        self._quadratic, self._leave_out = classifier == "qda", matrix == "leave-one-out"
        fish, width = len(baseline) + len(mixture), baseline.shape[1]
        if fish * len(self.names) > MAX_LIKELIHOODS:
            raise InputError(f"fish times stocks is more than the limit of {MAX_LIKELIHOODS:,}")
        self.cells = max(
            fish * max(len(self.names), width), len(self.names) * max(width, len(self.names)) ** 2
        )
        with np.errstate(all="ignore"):
            self.baseline = Baseline(baseline[stocks.order], stocks.sizes)
            # Squares must not overflow; a fish this far out is reported anyway.
            self.points = np.clip(np.nan_to_num(self.baseline.project(mixture)), -1e130, 1e130)
        self._classifier = Classifier(self.baseline, self._quadratic)
        self._require_enough_fish()

    def _require_enough_fish(self) -> None:
        sizes, width = self.baseline.sizes, len(self.baseline.used)
        spare = 1 + self._leave_out
        if self._quadratic:
            for name, size, singular in zip(self.names, sizes, self._classifier.singular[0]):
                if singular or size < width + spare:
                    cause = f"has {size} fish" if size < width + spare else "has a singular covariance matrix"
                    raise InputError(
                        f"stock {quoted(name)} {cause}; qda needs {width + spare} fish of each stock, "
                        "and variables "
                        "that are not constant or collinear within it. Use lda, or fewer variables"
                    )
        elif sum(sizes) - len(sizes) < width + self._leave_out:
            raise InputError(
                f"{sum(sizes)} baseline fish of {len(sizes)} stocks are too few to leave one out with "
                f"{counted(len(self._variables), 'variable')}; use fewer variables"
            )

    def score(self, frequencies: Array | None = None) -> Scores:
        classifier = self._classifier
        if frequencies is not None:
            classifier = Classifier(self.baseline, self._quadratic, frequencies)
        own = classifier.baseline_log_likelihoods(self._leave_out)
        matrices = classification_matrices(own.argmax(axis=1), classifier.frequencies, self.baseline.sizes)
        failed = np.asarray(classifier.singular.any(axis=1))
        return Scores(matrices, own, classifier.log_likelihoods(self.points), failed)

    def far_fish(self) -> Array:
        """The mixed fish that no stock would produce, with one false alarm in 100 samples."""
        fish, width = self.points.shape[1], len(self.baseline.used)
        sizes = np.array(self.baseline.sizes)[:, None]
        df = sizes - 1 if self._quadratic else sizes.sum() - len(sizes)
        hotelling = self._classifier.distances(self.points)[0] * sizes / (sizes + 1)
        bartlett = (df - width / 2) * np.log1p(hotelling / df)  # close to chi-square
        return np.flatnonzero(bartlett.min(axis=0) > chi_square_quantile(_FALSE_ALARM / max(fish, 1), width))

    def warnings(self) -> list[str]:
        baseline = self.baseline
        warnings = [
            f"{counted(len(columns), 'variable')} left out, being {cause}: "
            f"{listed([self._variables[c] for c in columns])}"
            for columns, cause in (
                (baseline.constant, "constant within every stock"),
                (baseline.collinear, "collinear with earlier ones"),
            )
            if columns
        ]
        if baseline.least_new_variance < _NEARLY_COLLINEAR:
            warnings.append(
                f"variable {self._variables[baseline.least_new]} is nearly collinear with earlier "
                "ones, so rounding "
                "in the data may sway the classifier"
            )
        return warnings + _confusable(
            self.names, baseline.sizes, self._classifier.baseline_log_likelihoods(True)[0]
        )


class GivenLikelihoods:
    """Log-likelihoods as stocks x fish. The classifier behind them cannot be refitted."""

    def __init__(
        self, names: tuple[str, ...], mixture: Array, baseline: Array, sizes: list[int] | None
    ) -> None:
        self.names, self.sizes = names, sizes
        self._mixture, self._baseline = mixture[None], baseline[None]
        self.cells = mixture.size + baseline.size + len(names) ** 2

    def score(self, frequencies: Array | None = None) -> Scores:
        matrices = np.full((1, len(self.names), len(self.names)), np.nan)
        if self.sizes is not None:
            drawn = np.ones((1, sum(self.sizes))) if frequencies is None else frequencies
            matrices = classification_matrices(self._baseline.argmax(axis=1), drawn, self.sizes)
        return Scores(matrices, self._baseline, self._mixture, np.zeros(1, bool))

    def warnings(self) -> list[str]:
        return [] if self.sizes is None else _confusable(self.names, self.sizes, self._baseline[0])
