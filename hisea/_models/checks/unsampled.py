"""What the test for an unsampled stock found, and whether its p-value can be trusted."""

from collections.abc import Sequence

import numpy as np

from fishcore.advice import remedy
from fishcore.errors import listed, quoted
from hisea._models.checks.symptoms import long_tailed_columns
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.measurements import Measurements
from hisea._models.result import Mixture


def _long_tailed(data: Measurements, used: Sequence[int]) -> list[int]:
    return [used[each] for each in long_tailed_columns(data.as_classified()[0][:, used], data.stocks.sizes)]


def shape_warnings(evidence: Discriminant) -> list[str]:
    """A long tail holds fish beyond any in the baseline, which the test would take for another stock."""
    data, used = evidence.measurements, evidence.baseline.used
    columns = _long_tailed(data, used)
    if not columns:
        return []
    names = listed([quoted(data.variables[each]) for each in columns], 5)
    fault = (
        f"the test for an unsampled stock cannot be trusted here: the baseline is skewed or long-tailed in "
        f"{names}, so the test finds a stock too often when there is none"
    )
    for added in (set(columns) & set(data.loggable()), set(data.loggable())):
        logged = data._replace(logged=tuple(sorted({*data.logged, *added})))
        if not _long_tailed(logged, used):
            return [f"{fault}; " + remedy(*logged.log_options()) + " removes the skew"]
    return [fault]


def unsampled_warnings(mixtures: Sequence[Mixture]) -> list[str]:
    """One for the mixtures in which a stock was found, and one if any fish had to be passed over."""
    tested = [(each.name, each.unsampled) for each in mixtures if each.unsampled]
    subject = quoted if len(mixtures) > 1 else lambda name: "the mixture"
    found = [
        f"{extra.share:.0%} of {subject(name)} (p = {extra.p_value:.2g})"
        for name, extra in tested
        if extra.is_found
    ]
    warnings = []
    if found:
        effect = "The ordinary shares count those fish among the known stocks"
        warnings.append(f"a stock that the baseline lacks seems to make up {listed(found, 5)}. {effect}")
    if passed_over := sum(int(np.isnan(extra.probabilities).sum()) for _, extra in tested):
        need = "the test for an unsampled stock needs fish that have the same variables"
        warnings.append(f"{need}, so it leaves out {passed_over} of the mixed fish")
    return warnings
