"""The analysis program of Appendix 2: one analysis, with standard deviations."""

from collections.abc import Callable

import numpy as np

from fishcore.arrays import Array
from fishcore.routines import estimators as _estimators
from fishcore.routines.em import expectation_maximisation
from fishcore.routines.mxint_stack import Inverses, invert_stack
from fishcore.routines.precision import DOUBLE
from hisea._legacy import listing
from hisea._legacy.bulk_text import caution_lines
from hisea._legacy.control import Control
from hisea._legacy.discriminant import classify, first_highest, fit_rule, with_constant
from hisea._legacy.edition import Page
from hisea._legacy.replicates import Singular, corrected_estimates
from hisea._legacy.samples import Sample
from hisea._legacy.variables import one_pass_moments

_REMINDER = (
    "//' PLEASE REMEMBER THAT THE STANDARD DEVIATION ESTIMATES FOR THE COOK AND LORD'/"
    "' COMPOSITION ESTIMATES INCLUDE BOTH BASELINE AND MIXED SAMPLE VARIABILITY.'/"
    "' THE OTHER ESTIMATES ARE ABLE TO TAKE INTO ACCOUNT ONLY THE MIXED SAMPLE'/"
    "' VARIABILITY AND SO WILL BE SMALLER.'//"
)


def _require_inverse(inversion: Inverses, is_covariance: bool) -> None:
    if inversion.singular[0]:
        raise Singular(is_covariance, bool(inversion.zero_pivot[0]))


def _search(page: Page, likelihoods: Array, weights: Array, fish: int) -> Array:
    """Kept on purpose: this EM does not skip an empty class, so it can divide 0 by 0."""
    search = expectation_maximisation(likelihoods.T[None], weights[None], fish, DOUBLE, cautious=True)
    for cautions in search.cautions:
        page.out.lines(*caution_lines(cautions).splitlines())
    return np.asarray(search.shares[0])


def _jackknife(page: Page, likelihoods: Array, weights: Array, shares: Array, fish: int) -> Array:
    slope, scatter = _estimators.jackknife_matrices(likelihoods, weights, shares, fish)
    inversion = invert_stack(slope[None], DOUBLE)
    if inversion.zero_pivot[0]:
        page.out.lines(listing.ZERO_PIVOT)
    if inversion.singular[0]:
        page.out.lines("0*****H IS (NEAR) SINGULAR*****")
    return _estimators.jackknife_variances(inversion.matrices[0], scatter)


def _write_table(page: Page, control: Control, title: str, table: Array) -> None:
    page.out.lines(title, "")
    listing.write_table(page.out, control.labels, table)
    page.out.write("///")


def analyse(
    page: Page, control: Control, standards: Sample, read_mixture: Callable[[], Sample]
) -> tuple[Sample, Array]:
    """Write the listing from the table of variables on. Returns the mixture and its estimates."""
    out = page.out
    listing.write_variables(page, control.labels, *one_pass_moments(standards.stocks(), DOUBLE))
    everyone = np.ones((1, len(standards.values)))
    rule = fit_rule(standards.values, standards.sizes, everyone, DOUBLE)
    out.write("'1'/1X,'POOLED COVARIANCE MATRIX'//")
    listing.write_matrix(out, rule.covariance[0], "VARIABLES")
    out.write(listing.RULE)
    _require_inverse(rule.inversion, is_covariance=True)
    classes, _ = first_highest(DOUBLE.matmul(rule.coefficients, with_constant(standards.values).T[None]))
    matrix = _estimators.classification_matrices(classes, everyone, standards.sizes)[0]
    out.write("////1X,'THE CLASSIFICATION MATRIX IS:'")
    for row in matrix.tolist():
        out.write("1X,8F10.4", *row)

    mixture = read_mixture()
    fish = len(mixture.values)
    out.write("//' THE MIXED SAMPLE IS OF SIZE ',I4", fish)
    likelihoods = DOUBLE.exp(classify(rule, with_constant(mixture.values).T[None], DOUBLE, False).scores[0].T)
    counts = np.bincount(likelihoods.argmax(axis=1), minlength=len(matrix)).astype(float)
    inversion = invert_stack(matrix[None], DOUBLE)
    _require_inverse(inversion, is_covariance=False)
    raw = counts / fish
    corrected, constrained = (each[0] for each in corrected_estimates(inversion, raw[None], DOUBLE))
    samples = (matrix, counts), (likelihoods, np.ones(fish))
    searched = [_search(page, rows, weights, fish) for rows, weights in samples]
    estimates = np.array([raw, corrected, constrained, *searched])
    _write_table(page, control, "1 TABLE OF COMPOSITION ESTIMATES", estimates)

    out.write(_REMINDER)
    variances = np.zeros(estimates.shape)  # the program prints two of these columns without setting them
    variances[1] = _estimators.pella_robertson_variances(
        matrix, inversion.matrices[0], raw, corrected, standards.sizes, fish
    )
    variances[3:] = [_jackknife(page, *sample, shares, fish) for sample, shares in zip(samples, searched)]
    _write_table(page, control, " STANDARD DEVIATION TABLE", np.sqrt(variances))
    return mixture, estimates
