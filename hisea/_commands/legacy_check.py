"""Compares a legacy run with the exact estimates, and words the warnings."""

import contextlib
import re

import numpy as np

from fishcore.arrays import Array
from fishcore.command.console import shell_path
from fishcore.errors import InputError, listed, printable
from fishcore.routines.em import ITERATION_LIMIT
from fishcore.routines.estimators import LABELS, classification_matrices
from fishcore.routines.precision import SINGLE
from hisea._legacy.control import Control
from hisea._legacy.edition import Edition
from hisea._legacy.replicates import Job, Singular
from hisea._legacy.samples import Sample
from hisea._legacy.totals import Totals
from hisea._legacy.variables import two_pass_moments
from hisea._models.baseline import Baseline
from hisea._models.classifiers.linear import Linear
from hisea._models.estimate import five_estimates, relative_likelihoods

_MATERIAL = 0.005
# Means this many SDs from zero cost an estimate about 0.004 in single precision.
_CANCELLING_MEAN = {True: 1e3, False: 1e7}


def _shares(values: Array) -> str:
    return " ".join(f"{value:.4f}".replace("nan", "NaN") for value in values)


def _numbers(variables: list[int]) -> str:
    return listed([str(variable + 1) for variable in variables])


def _holds_nan(text: str) -> bool:
    return bool(re.search(r"[ )]NaN\b", text))


class Checker:
    def __init__(self, edition: Edition, control_path: str, control: Control, standards: Sample) -> None:
        self._edition, self._control_path, self._control = edition, control_path, control
        self._standards = standards
        self._baseline: Baseline | None = None
        if np.abs(standards.values).max() < 1e100:
            with contextlib.suppress(InputError):
                self._baseline = Baseline(standards.values, standards.sizes)

    def _command(self, mixture: Sample | None, options: str = "") -> str:
        """The exact command for the same fish, if it would read them as this run did."""
        samples = [self._standards, *filter(None, [mixture])]
        if (
            self._baseline is None
            or min(self._standards.sizes) < 2
            or not all(each.intact for each in samples)
        ):
            return ""
        files = " ".join(shell_path(sample.name) for sample in samples)
        command = (
            f"hisea {'fit' if mixture else 'simulate'} {files} --control {shell_path(self._control_path)}"
        )
        return f". Run: {command} --matrix resubstitution{options}"

    def _variable_faults(self) -> list[str]:
        if self._baseline is None:
            return ["no variable varies within the stocks by a usable amount"]
        constant, collinear = self._baseline.constant, self._baseline.collinear
        faults = [f"variable {_numbers(constant)} is constant within every stock"] if constant else []
        if collinear:
            faults.append(f"variable {_numbers(collinear)} is a linear combination of earlier ones")
        return faults

    def explain(self, singular: Singular) -> str:
        name = self._standards.name + (
            "" if singular.run is None else f", as resampled in run {singular.run}"
        )
        if not singular.is_covariance:
            return (
                f"{name}: the classification matrix is singular: some stocks cannot be told apart, or none "
                "of the fish is assigned to one of them"
            )
        causes = self._variable_faults() or ["there are too few different fish, or the values are too small"]
        return f"{name}: the pooled covariance matrix is singular: {'; '.join(causes)}"

    def _exact(self, mixture: Sample) -> Array | None:
        if self._baseline is None or not np.abs(mixture.values).max() < 1e100:
            return None
        classifier = Linear(self._baseline)
        own = classifier.baseline_log_likelihoods(leave_out=False)
        likelihoods = relative_likelihoods(classifier.log_likelihoods(self._baseline.project(mixture.values)))
        if not np.isfinite(likelihoods).all():
            return None
        matrices = classification_matrices(own.argmax(axis=1), classifier.frequencies, self._baseline.sizes)
        return np.asarray(five_estimates(matrices, likelihoods, np.ones((1, len(mixture.values))))[0])

    def analysis(self, mixture: Sample, estimates: Array, text: str) -> list[str]:
        """Warnings about one analysis. `text` is its listing from the table of variables on."""
        if not len(mixture.values):
            return [f"{mixture.name} is missing or holds no fish, so every estimate is NaN"]
        warnings = [f"{self._standards.name}: {fault}" for fault in self._variable_faults()]
        exact = self._exact(mixture)
        wrong = []
        for label, printed, right in zip(
            LABELS.values(), estimates, estimates[:0] if exact is None else exact
        ):
            if np.isnan(right).any():
                wrong.append(f"{label} is listed as {_shares(printed)} but has no unique value")
            elif not np.abs(printed - right).max() <= _MATERIAL:
                wrong.append(f"{label} is listed as {_shares(printed)} but should be {_shares(right)}")
        if wrong:
            stocks = printable(", ".join(name.strip() for name in self._control.names))
            warnings.append(
                f"the estimates for {stocks} are wrong: {'; '.join(wrong)}{self._command(mixture)}"
            )
        if _holds_nan(text) and not (wrong and np.isnan(estimates).any()):
            warnings.append(
                "the listing holds NaN, from an overflow or from a variance of 0 that rounding made negative"
                + self._command(mixture)
            )
        return warnings

    def _precision_faults(self, job: Job, totals: Totals, exact_totals: Totals) -> list[str]:
        faults = []
        means, deviations = two_pass_moments(self._standards.stocks())
        pooled = np.sqrt((deviations * deviations).mean(axis=0))
        large = (np.abs(means).max(axis=0) > _CANCELLING_MEAN[job.arithmetic is SINGLE] * pooled) & (
            pooled > 0
        )
        if large.any():
            faults.append(
                f"{self._standards.name}: the mean of variable "
                f"{_numbers(np.flatnonzero(large).tolist())} is so many "
                "SDs from zero that rounding spoils the estimates; subtract a constant from it"
            )
        kept, exact = totals.summary(None), exact_totals.summary(None)
        for name, printed, right in (
            ("means", kept.means, exact.means),
            ("SDs", kept.deviations, exact.deviations),
        ):
            errors = np.nan_to_num(np.abs(printed - right)).max(axis=1)
            if errors.max() > _MATERIAL:
                worst = int(errors.argmax())
                faults.append(
                    f"single-precision sums over this many runs spoil the {name}: "
                    f"{list(LABELS.values())[worst]} "
                    f"is listed as {_shares(printed[worst])} but should be {_shares(right[worst])}"
                )
        return faults

    def resampling(
        self, job: Job, mixture: Sample | None, totals: Totals, exact_totals: Totals, text: str
    ) -> list[str]:
        """Warnings about a bootstrap or a simulation."""
        control = self._control
        warnings = [f"{self._standards.name}: {fault}" for fault in self._variable_faults()]
        warnings += self._precision_faults(job, totals, exact_totals)
        if totals.short_runs:
            warnings.append(
                f"{self._control_path}: the composition sums to less than 1, so {totals.short_runs} of "
                f"{totals.runs} runs lost fish and their estimates sum to less than 1; rescale it"
            )
        elif control.composition and control.composition[-1] == 0 and sum(control.composition) < 1 - 1e-6:
            warnings.append(
                f"{self._control_path}: the composition sums to less than 1; the rest went to the last "
                "stock with a share above 0"
            )
        if _holds_nan(text):
            overflow = np.isnan(totals.summary(None).means).any()
            warnings.append(
                "the listing holds NaN: "
                + ("the likelihoods overflowed" if overflow else "rounding made a variance of 0 negative")
            )
        if totals.any_at_limit:
            warnings.append(
                f"{totals.any_at_limit} of {totals.runs} runs stopped at the iteration limit of "
                f"{ITERATION_LIMIT} "
                f"(Millar constrained {totals.millar_at_limit}, maximum likelihood "
                f"{totals.likelihood_at_limit})"
            )
        if warnings:
            warnings[-1] += self._command(mixture, self._resampling_options(mixture))
        return warnings

    def _resampling_options(self, mixture: Sample | None) -> str:
        control = self._control
        if mixture:
            return f" --bootstrap {min(control.runs, 1000)}"
        options = f" --size {control.simulated_size} --runs {min(control.runs, 1000)}"
        if control.composition:
            options += " --composition " + ",".join(f"{share:.6g}" for share in control.composition)
        return options + " --fixed-baseline" * (control.resampled_sizes is None)
