"""The text of params.out and rprobs.out, and the closing messages on the screen."""

import itertools
from collections.abc import Sequence

from fishcore.fortran.fields import Dialect
from fishcore.fortran.formats import Listing
from ttrawl._legacy.data import LengthClass
from ttrawl._legacy.result import Fit, retention, retention_length

_SUN = Dialect(leading_zero=True, minus_zero=True)  # the compiler behind the published output

ZERO_PIVOT = " pivot equal zero\n"
DIVERGED = " solution diverges, try different\n starting values of L.25 and L.50\n"
FINISHED = (
    "\n  Program finished:\n"
    "  - estimated statistics are in file params.out\n"
    "  - estimated selectivity curve(s) and deviance residuals\n"
    "    are in file rprobs.out\n"
)


def parameters_listing(classes: Sequence[LengthClass], fit: Fit, max_iterations: int) -> str:
    """One model's part of params.out. The two models' headings differ in their blank lines."""
    out = Listing(_SUN)
    if fit.split is None:
        blank = "  "
        out.lines(blank, "       Statistics for the two parameter model", blank)
    else:
        blank = ""
        out.lines(blank, blank, " -----", blank, "       Statistics for the three parameter model", blank)
    _write_iterations(out, fit, max_iterations)
    out.lines(blank, "       Parameter Estimates and Covariances")
    rows = [(f"{label:<10}= ", value) for label, value in _estimates(fit).items()]
    rows.append(("Loglikelihood of full model    = ", fit.full_loglik))
    rows.append(("Loglikelihood of reduced model = ", fit.loglik))
    for label, value in rows:
        out.write("/,A40,3X,E14.6", label, value)  # format 1002
    df = sum(row.test + row.control != 0 for row in classes) - len(fit.parameters)
    deviance = 2.0 * (fit.full_loglik - fit.loglik)
    out.write("/,A28,1X,I3,1X,A6,4X,E14.6", "Model deviance (", df, "df) =", deviance)  # format 1003
    return out.text


def _write_iterations(out: Listing, fit: Fit, max_iterations: int) -> None:
    """Kept on purpose: the count is one short, except at the three-parameter model's limit."""
    if fit.converged:
        out.write("7X,'Convergence criteria met in ',2X,I0,' iterations'", fit.steps - 1)
    else:
        limit = min(max_iterations, fit.steps - 1) if fit.split is None else fit.steps
        out.write("7X,'Maximum number of iterations (',2X,I0,') reached'", limit)


def _estimates(fit: Fit) -> dict[str, float]:
    """The parameters and retention lengths with their variances, by label and in the printed order."""
    values = dict(fit.parameters)
    numbered = list(enumerate(fit.parameters))
    for i, name in numbered:
        values[f"var({name})"] = fit.covariance[i][i]
    for (i, first), (j, second) in itertools.combinations(numbered, 2):
        values[f"cov({first},{second})"] = fit.covariance[i][j]
    quartiles = {f"L.{percent}": retention_length(fit, percent / 100) for percent in (25, 50, 75)}
    for name, quartile in quartiles.items():
        values[name] = quartile.length
    for name, quartile in quartiles.items():
        values[f"var({name})"] = quartile.variance
    return values


def retention_listing(classes: Sequence[LengthClass], fit: Fit) -> str:
    """One model's part of rprobs.out. The two-parameter heading has a digit 1 for the l, as published."""
    out = Listing(_SUN)
    heading = "r(1)" if fit.split is None else "r(l)"
    out.write("/12X,'Retention probabilities for ',I1,'-parameter model'/", len(fit.parameters))
    out.write("12X,'Length',28X,'Deviance'/12X,'Group',12X,A,13X,'Residual'/", heading)
    for row, residual in zip(classes, fit.residuals):
        out.write(
            "11X,F7.3,5X,E14.6,5X,E14.6", row.length, retention(fit, row.length), residual
        )  # format 1000
    return out.text
