"""The results of the array functions, whose `values` are named as in the JSON."""

from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from fishcore.advice import in_python
from fishcore.arrays import Floats, one_or_each
from fishcore.errors import InputError
from ttrawl._models.comparison.result import GearComparison
from ttrawl._models.fitted_curve import FittedCurve
from ttrawl._models.inference.diagnosis import doubts_of_the_best
from ttrawl._models.result import CurveFit
from ttrawl._reports.compare import data as compare_data
from ttrawl._reports.fit import values as fit_values


@dataclass(frozen=True, eq=False)
class Fit:
    """One curve fitted to one experiment.

    Attributes:
        design, curve, options: What was fitted.
        values: Estimates, standard errors, intervals and statistics, named as in `ttrawl fit --json`.
            A value that does not exist is NaN.
        has_maximum: False if the likelihood has no finite maximum, so that no estimate exists.
        warnings: What makes the estimates doubtful.
        lengths: The classes that were fitted.
        counts, expected: The observed and fitted catches, with a row a class. The columns are codend
            and cover, test and control, or the meshes from smallest to largest.
        residuals: Deviance residuals: one a class, or for a gillnet one a class and mesh.
    """

    design: str
    curve: str
    options: dict[str, Any]
    values: dict[str, Any]
    has_maximum: bool
    warnings: tuple[str, ...]
    lengths: Floats = field(repr=False)
    counts: Floats = field(repr=False)
    expected: Floats = field(repr=False)
    residuals: Floats = field(repr=False)
    _fitted: FittedCurve | None = field(repr=False)

    def retention(self, lengths: ArrayLike) -> Floats:
        """The selection curve at these lengths; for meshes, a column each."""
        if self._fitted is None:
            raise InputError("this fit has no finite maximum, so it has no curve")
        return self._fitted.retention(one_or_each(lengths, "lengths", 1))

    def band(self, lengths: ArrayLike) -> tuple[Floats, Floats]:
        """The lower and upper pointwise 95% bootstrap limits of `retention`."""
        if self._fitted is None or self._fitted.replicates is None:
            raise InputError("a band needs a fit made with bootstrap=N")
        lower, upper = self._fitted.band(one_or_each(lengths, "lengths", 1))
        return lower, upper


@dataclass(frozen=True, eq=False)
class Comparison:
    """The test gear's catch against the control's, by length.

    Attributes:
        curve, options: What was fitted.
        values: The results at the lengths in `values["at"]`, and the statistics, named as in
            `ttrawl compare --json`. A value that does not exist is NaN.
        warnings: What makes the results doubtful.
        lengths: The distinct lengths that have fish.
        counts: The raised catches there, scaled back to the number measured: a column a gear.
        by_length: At `lengths`, "share" and "ratio"; and with a bootstrap their limits, named as in `values`.
    """

    curve: str
    options: dict[str, Any]
    values: dict[str, Any]
    warnings: tuple[str, ...]
    lengths: Floats = field(repr=False)
    counts: Floats = field(repr=False)
    by_length: dict[str, Floats] = field(repr=False)


def released_fit(fit: CurveFit) -> Fit:
    """With the warnings that the command would give for this one curve."""
    return Fit(
        design=fit.design,
        curve=fit.choice.curve,
        options=fit_values.options(fit),
        values=fit_values.of_fit(fit),
        has_maximum=fit.has_maximum,
        warnings=tuple(map(in_python, (*fit.warnings, *doubts_of_the_best(fit)))),
        lengths=fit.lengths,
        counts=fit.counts.T,
        expected=fit.goodness.expected.T,
        residuals=fit.goodness.residuals,
        _fitted=fit.curve,
    )


def released_comparison(found: GearComparison) -> Comparison:
    """With the warnings that the command would give."""
    return Comparison(
        curve=found.curve,
        options=compare_data.options(found),
        values=compare_data.values(found),
        warnings=tuple(map(in_python, found.warnings)),
        lengths=found.by_length.lengths,
        counts=found.counts.T,
        by_length=compare_data.curves(found.by_length),
    )
