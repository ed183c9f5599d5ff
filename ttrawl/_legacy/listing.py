"""The text of params.out and rprobs.out."""

from collections.abc import Sequence

from fishcore.fortran.fields import Dialect
from fishcore.fortran.formats import Listing
from ttrawl._legacy.data import LengthClass
from ttrawl._legacy.fitting import Fit, retention, retention_length

_SUN = Dialect(leading_zero=True, minus_zero=True)

ZERO_PIVOT = " pivot equal zero\n"
DIVERGED = " solution diverges, try different\n starting values of L.25 and L.50\n"
FINISHED = (
    "\n  Program finished:\n"
    "  - estimated statistics are in file params.out\n"
    "  - estimated selectivity curve(s) and deviance residuals\n"
    "    are in file rprobs.out\n"
)


def _statistics(fit: Fit) -> list[tuple[str, float]]:
    names = "abp"[: len(fit.parameters)]
    pairs = [(i, j) for i in range(len(names)) for j in range(i + 1, len(names))]
    lengths = {percent: retention_length(fit, percent / 100) for percent in (25, 50, 75)}
    rows = [
        *zip(names, fit.parameters),
        *((f"var({name})", fit.covariance[i][i]) for i, name in enumerate(names)),
        *((f"cov({names[i]},{names[j]})", fit.covariance[i][j]) for i, j in pairs),
        *((f"L.{percent}", length) for percent, (length, _) in lengths.items()),
        *((f"var(L.{percent})", variance) for percent, (_, variance) in lengths.items()),
    ]
    return [
        *((f"{label:<10}= ", value) for label, value in rows),
        ("Loglikelihood of full model    = ", fit.full_loglik),
        ("Loglikelihood of reduced model = ", fit.loglik),
    ]


def parameters_listing(classes: Sequence[LengthClass], fit: Fit, max_iterations: int) -> str:
    """One model's part of params.out. The two models differ in blank lines and in the count at the limit."""
    out = Listing(_SUN)
    three = len(fit.parameters) == 3
    blank = "" if three else "  "
    if three:
        out.lines("", "", " -----")
    out.lines(blank, f"       Statistics for the {'three' if three else 'two'} parameter model", blank)
    if fit.converged:
        out.write("7X,'Convergence criteria met in ',2X,I0,' iterations'", fit.steps - 1)
    else:
        limit = fit.steps if three else min(max_iterations, fit.steps - 1)
        out.write("7X,'Maximum number of iterations (',2X,I0,') reached'", limit)
    out.lines(blank, "       Parameter Estimates and Covariances")
    for label, value in _statistics(fit):
        out.write("/,A40,3X,E14.6", label, value)
    df = sum(row.test + row.control != 0 for row in classes) - len(fit.parameters)
    out.write(
        "/,A28,1X,I3,1X,A6,4X,E14.6", "Model deviance (", df, "df) =", 2.0 * (fit.full_loglik - fit.loglik)
    )
    return out.text


def retention_listing(classes: Sequence[LengthClass], fit: Fit) -> str:
    """One model's part of rprobs.out. The first table's heading has a digit 1, as published."""
    out = Listing(_SUN)
    count = len(fit.parameters)
    out.write("/12X,'Retention probabilities for ',I1,'-parameter model'/", count)
    out.write(
        "12X,'Length',28X,'Deviance'/12X,'Group',12X,A,13X,'Residual'/", "r(l)" if count == 3 else "r(1)"
    )
    for row, residual in zip(classes, fit.residuals):
        out.write("11X,F7.3,5X,E14.6,5X,E14.6", row.length, retention(fit, row.length), residual)
    return out.text
