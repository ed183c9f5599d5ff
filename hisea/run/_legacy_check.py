"""Compares a legacy run with the exact estimates, and words the warnings."""

import contextlib
import re
from collections.abc import Sequence

import numpy as np

from fishcore.advice import command
from fishcore.arrays import Floats
from fishcore.errors import InputError, printable
from fishcore.routines.em import ITERATION_LIMIT
from fishcore.routines.estimators import ESTIMATORS, LABELS, classification_matrices
from fishcore.routines.precision import SINGLE
from hisea._legacy.computing.job import Singular
from hisea._legacy.computing.totals import summarise
from hisea._legacy.computing.variables import two_pass_moments
from hisea._legacy.control import Control
from hisea._legacy.program import Finished, variable_numbers
from hisea._legacy.reading.samples import FEWEST_FISH, Sample
from hisea._models.baseline import Baseline
from hisea._models.classifiers.linear import Linear
from hisea._models.estimators.estimate import five_estimates, relative_likelihoods

_MATERIAL = 0.005  # an error in a share that would show in a whole percentage
# Means this many SDs from zero cost an estimate about 0.004.
_CANCELLING_MEAN_SINGLE = 1e3
_CANCELLING_MEAN_DOUBLE = 1e7
_LARGEST_VALUE = 1e100  # the exact face takes nothing larger, since products would overflow
_WHOLE_COMPOSITION = 1 - 1e-6  # shares that sum to 1 as typed reach this even in single precision
_MOST_RUNS_SUGGESTED = 1000  # enough for an interval, and still quick


def _shares(values: Floats) -> str:
    return " ".join(f"{value:.4f}".replace("nan", "NaN") for value in values)


def _holds_nan(text: str) -> bool:
    return bool(re.search(r"[ )]NaN\b", text))


def _wrong_estimates(estimates: Floats, exact: Floats) -> list[str]:
    """A clause for each estimator that is materially wrong. Both arrays are estimators x stocks."""
    wrong = []
    for label, printed, right in zip(LABELS.values(), estimates, exact):
        if np.isnan(right).any():
            wrong.append(f"{label} is listed as {_shares(printed)} but has no unique value")
        elif not np.abs(printed - right).max() <= _MATERIAL:
            wrong.append(f"{label} is listed as {_shares(printed)} but should be {_shares(right)}")
    return wrong


def _spoilt_sums(finished: Finished) -> list[str]:
    """A warning for each table that adding over the runs in single precision has made wrong."""
    listed, double = summarise(finished.totals.listed), summarise(finished.totals.double)
    tables = ("means", listed.means, double.means), ("SDs", listed.deviations, double.deviations)
    warnings = []
    for name, printed, right in tables:
        errors = np.nan_to_num(np.abs(printed - right)).max(axis=1)
        if errors.max() > _MATERIAL:
            worst = int(errors.argmax())
            label = LABELS[ESTIMATORS[worst]]
            example = f"{label} is listed as {_shares(printed[worst])} but should be {_shares(right[worst])}"
            warnings.append(f"single-precision sums over this many runs spoil the {name}: {example}")
    return warnings


class Checker:
    """Words the warnings and stops of one run, from what the exact face makes of its standards."""

    def __init__(self, control_path: str, control: Control, standards: Sample) -> None:
        self._control_path = control_path
        self._control = control
        self._standards = standards
        self._baseline: Baseline | None = None
        if np.abs(standards.values).max() < _LARGEST_VALUE:
            with contextlib.suppress(InputError):
                self._baseline = Baseline(standards.values, standards.sizes)

    def _command(self, mixture: Sample | None, options: Sequence[str] = ()) -> str:
        """The exact command for the same fish, if it would read them as this run did."""
        samples = [self._standards, mixture] if mixture else [self._standards]
        if self._baseline is None or min(self._standards.sizes) < FEWEST_FISH:
            return ""
        if not all(sample.intact for sample in samples):
            return ""
        subcommand = "fit" if mixture else "simulate"
        words = ["hisea", subcommand, *(sample.name for sample in samples), "--control", self._control_path]
        return ". Run: " + command([*words, "--matrix", "resubstitution", *options])

    def _variable_faults(self) -> list[str]:
        if self._baseline is None:
            return ["no variable varies within the stocks by a usable amount"]
        constant, collinear = self._baseline.constant, self._baseline.collinear
        faults = [f"variable {variable_numbers(constant)} is constant within every stock"] if constant else []
        if collinear:
            faults.append(f"variable {variable_numbers(collinear)} is a linear combination of earlier ones")
        return faults

    def explain(self, singular: Singular) -> str:
        """The cause of a stop on a singular matrix, in our words."""
        name = self._standards.name
        if singular.run is not None:
            name += f", as resampled in run {singular.run}"
        if not singular.is_covariance:
            cause = "some stocks cannot be told apart, or none of the fish is assigned to one of them"
            return f"{name}: the classification matrix is singular: {cause}"
        causes = self._variable_faults() or ["there are too few different fish, or the values are too small"]
        return f"{name}: the pooled covariance matrix is singular: {'; '.join(causes)}"

    def _exact(self, mixture: Sample) -> Floats | None:
        if self._baseline is None or not np.abs(mixture.values).max() < _LARGEST_VALUE:
            return None
        classifier = Linear(self._baseline)
        own = classifier.baseline_log_likelihoods(leave_out=False)
        likelihoods = relative_likelihoods(classifier.log_likelihoods(self._baseline.project(mixture.values)))
        if not np.isfinite(likelihoods).all():
            return None
        matrices = classification_matrices(own.argmax(axis=1), classifier.frequencies, self._baseline.sizes)
        return np.asarray(five_estimates(matrices, likelihoods, np.ones((1, len(mixture.values))))[0])

    def analysis(self, mixture: Sample, estimates: Floats, text: str) -> list[str]:
        """Warnings about one analysis. `text` is its listing from the table of variables on."""
        if not len(mixture.values):
            return [f"{mixture.name} is missing or holds no fish, so every estimate is NaN"]
        warnings = [f"{self._standards.name}: {fault}" for fault in self._variable_faults()]
        exact = self._exact(mixture)
        wrong = [] if exact is None else _wrong_estimates(estimates, exact)
        if wrong:
            stocks = printable(", ".join(name.strip() for name in self._control.names))
            warnings.append(
                f"the estimates for {stocks} are wrong: {'; '.join(wrong)}" + self._command(mixture)
            )
        if _holds_nan(text) and not (wrong and np.isnan(estimates).any()):
            warnings.append(
                "the listing holds NaN, from an overflow or from a variance of 0 that rounding made negative"
                + self._command(mixture)
            )
        return warnings

    def _cancelling_means(self, is_single: bool) -> list[str]:
        means, deviations = two_pass_moments(self._standards.stocks())
        pooled = np.sqrt((deviations * deviations).mean(axis=0))
        limit = _CANCELLING_MEAN_SINGLE if is_single else _CANCELLING_MEAN_DOUBLE
        large = np.flatnonzero((np.abs(means).max(axis=0) > limit * pooled) & (pooled > 0))
        if not large.size:
            return []
        subject = f"the mean of variable {variable_numbers(large)}"
        fault = f"{subject} is so many SDs from zero that rounding spoils the estimates"
        return [f"{self._standards.name}: {fault}; subtract a constant from it"]

    def _short_composition(self, short_runs: int, runs: int) -> list[str]:
        fault = f"{self._control_path}: the composition sums to less than 1"
        if short_runs:
            effect = f"{short_runs} of {runs} runs lost fish and their estimates sum to less than 1"
            return [f"{fault}, so {effect}; rescale it"]
        composition = self._control.composition
        if composition and composition[-1] == 0 and sum(composition) < _WHOLE_COMPOSITION:
            return [f"{fault}; the rest went to the last stock with a share above 0"]
        return []

    def resampling(self, finished: Finished, text: str) -> list[str]:
        """Warnings about a bootstrap or a simulation. `text` is as for `analysis`."""
        totals, mixture = finished.totals.listed, finished.mixture
        warnings = [f"{self._standards.name}: {fault}" for fault in self._variable_faults()]
        warnings += self._cancelling_means(is_single=finished.job.arithmetic is SINGLE)
        warnings += _spoilt_sums(finished)
        warnings += self._short_composition(totals.short_runs, totals.runs)
        if _holds_nan(text):
            overflow = np.isnan(summarise(totals).means).any()
            cause = "the likelihoods overflowed" if overflow else "rounding made a variance of 0 negative"
            warnings.append(f"the listing holds NaN: {cause}")
        if totals.any_at_limit:
            runs = f"{totals.any_at_limit} of {totals.runs} runs"
            millar, likelihood = totals.millar_at_limit, totals.likelihood_at_limit
            counts = f"Millar constrained {millar}, maximum likelihood {likelihood}"
            warnings.append(f"{runs} stopped at the iteration limit of {ITERATION_LIMIT} ({counts})")
        if warnings:
            warnings[-1] += self._command(mixture, self._resampling_options(mixture))
        return warnings

    def _resampling_options(self, mixture: Sample | None) -> list[str]:
        control = self._control
        runs = min(control.runs, _MOST_RUNS_SUGGESTED)
        if mixture:
            return ["--bootstrap", str(runs)]
        options = ["--size", str(control.simulated_size), "--runs", str(runs)]
        if control.composition:
            options += ["--composition", ",".join(f"{share:.6g}" for share in control.composition)]
        if control.resampled_sizes is None:
            options.append("--fixed-baseline")
        return options
