"""The analysis program of Appendix 2: one analysis, with standard deviations."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.routines import estimators
from fishcore.routines.em import expectation_maximisation
from fishcore.routines.estimators import COOK_LORD, MAXIMUM_LIKELIHOOD, MILLAR_CONSTRAINED, RAW
from fishcore.routines.mxint_stack import invert_stack
from fishcore.routines.precision import DOUBLE
from hisea._legacy.computing.discriminant import classify, first_highest, fit_rule
from hisea._legacy.computing.estimators import classification_estimates
from hisea._legacy.computing.job import require_inverse, with_constant
from hisea._legacy.computing.variables import one_pass_moments
from hisea._legacy.control import Control
from hisea._legacy.edition import Page
from hisea._legacy.listing import tables
from hisea._legacy.listing.bulk_text import caution_lines
from hisea._legacy.reading.files import Inputs
from hisea._legacy.reading.samples import Sample, read_mixture

_REMINDER = (
    "//' PLEASE REMEMBER THAT THE STANDARD DEVIATION ESTIMATES FOR THE COOK AND LORD'/"
    "' COMPOSITION ESTIMATES INCLUDE BOTH BASELINE AND MIXED SAMPLE VARIABILITY.'/"
    "' THE OTHER ESTIMATES ARE ABLE TO TAKE INTO ACCOUNT ONLY THE MIXED SAMPLE'/"
    "' VARIABILITY AND SO WILL BE SMALLER.'//"
)


class Setup(NamedTuple):
    """What SETUP hands to the rest of the program."""

    mixture: Sample
    matrix: Floats  # PHI: classes x stocks
    likelihoods: Floats  # X: mixed fish x stocks


class Analysis(NamedTuple):
    """ANALYSE's estimates, and its working that STDDEVS would repeat."""

    estimates: Floats  # THETA: estimators x stocks
    class_counts: Floats  # Y
    inverse: Floats  # PHIINV


def run_analysis(page: Page, inputs: Inputs, control: Control, standards: Sample) -> tuple[Sample, Floats]:
    """The main program, once the standards are read. Returns the mixture, and estimators x stocks."""
    setup = set_up(page, inputs, control, standards)
    analysis = analyse(page, setup)
    _write_table(page, control, "1 TABLE OF COMPOSITION ESTIMATES", analysis.estimates)
    page.out.write(_REMINDER)
    deviations = standard_deviations(page, setup, analysis, standards.sizes)
    _write_table(page, control, " STANDARD DEVIATION TABLE", deviations)
    return setup.mixture, analysis.estimates


def set_up(page: Page, inputs: Inputs, control: Control, standards: Sample) -> Setup:
    """SETUP: LDF, GETPHI and READ9, each of which prints in this program."""
    out = page.out
    means, deviations = one_pass_moments(standards.stocks(), DOUBLE)
    tables.write_variables(page, control.labels, means, deviations)
    each_once = np.ones((1, len(standards.values)))
    rule = fit_rule(standards.values, standards.sizes, each_once, DOUBLE)
    out.write("'1'/1X,'POOLED COVARIANCE MATRIX'//")
    tables.write_matrix(out, rule.covariance[0], "VARIABLES")
    out.write(tables.RULE)
    require_inverse(rule.inversion, is_covariance=True)

    # Unlike CLASFY, this GETPHI compares the scores without first taking one from the others.
    scores = DOUBLE.matmul(rule.coefficients, with_constant(standards.values).T[None])
    classes, _ = first_highest(scores)
    matrix = estimators.classification_matrices(classes, each_once, standards.sizes)[0]
    out.write("////1X,'THE CLASSIFICATION MATRIX IS:'")
    for row in matrix.tolist():
        out.write("1X,8F10.4", *row)

    mixture = read_mixture(inputs.mixture(), control, page)
    out.write("//' THE MIXED SAMPLE IS OF SIZE ',I4", len(mixture.values))
    classified = classify(rule, with_constant(mixture.values).T[None], DOUBLE, from_highest=False)
    return Setup(mixture, matrix, DOUBLE.exp(classified.scores[0].T))


def analyse(page: Page, setup: Setup) -> Analysis:
    """ANALYSE: COOKLRD, MILLARC and ML."""
    fish, stocks = setup.likelihoods.shape
    counts = np.bincount(setup.likelihoods.argmax(axis=1), minlength=stocks).astype(float)
    inversion = invert_stack(setup.matrix[None], DOUBLE)
    require_inverse(inversion, is_covariance=False)
    raw, corrected, constrained = classification_estimates(counts[None], fish, inversion.matrices, DOUBLE)
    millar = _search(page, setup.matrix, counts, fish)
    likelihood = _search(page, setup.likelihoods, np.ones(fish), fish)
    return Analysis(
        np.vstack([raw, corrected, constrained, millar, likelihood]), counts, inversion.matrices[0]
    )


def standard_deviations(page: Page, setup: Setup, analysis: Analysis, sizes: list[int]) -> Floats:
    """STDDEVS: PANDR, then IJACK twice. Returns estimators x stocks.

    Kept on purpose: the raw and Cook constrained SDs are printed without being set, so they are 0.
    """
    fish, shares = len(setup.likelihoods), analysis.estimates
    variances = np.zeros(shares.shape)
    variances[COOK_LORD] = estimators.pella_robertson_variances(
        setup.matrix, analysis.inverse, shares[RAW], shares[COOK_LORD], sizes, fish
    )
    variances[MILLAR_CONSTRAINED] = jackknife(
        page, setup.matrix, analysis.class_counts, shares[MILLAR_CONSTRAINED], fish
    )
    variances[MAXIMUM_LIKELIHOOD] = jackknife(
        page, setup.likelihoods, np.ones(fish), shares[MAXIMUM_LIKELIHOOD], fish
    )
    return np.sqrt(variances)


def jackknife(page: Page, likelihoods: Floats, weights: Floats, shares: Floats, fish: int) -> Floats:
    """IJACK: a variance for each stock, from likelihoods that are rows x stocks.

    Kept on purpose: it goes on with a singular H, after saying so.
    """
    slope, scatter = estimators.jackknife_matrices(likelihoods, weights, shares, fish)
    inversion = invert_stack(slope[None], DOUBLE)
    if inversion.zero_pivot[0]:
        page.out.lines(tables.ZERO_PIVOT)
    if inversion.singular[0]:
        page.out.lines("0*****H IS (NEAR) SINGULAR*****")
    return estimators.jackknife_variances(inversion.matrices[0], scatter)


def _search(page: Page, likelihoods: Floats, weights: Floats, fish: int) -> Floats:
    """Kept on purpose: this EM does not skip an empty class, so it can divide 0 by 0."""
    search = expectation_maximisation(likelihoods.T[None], weights[None], fish, DOUBLE, cautious=True)
    for cautions in search.cautions:
        page.out.lines(*caution_lines(cautions).splitlines())
    return np.asarray(search.shares[0])


def _write_table(page: Page, control: Control, title: str, table: Floats) -> None:
    """This program's RESULTS."""
    page.out.lines(title, "")
    tables.write_table(page.out, control.labels, table)
    page.out.write("///")
