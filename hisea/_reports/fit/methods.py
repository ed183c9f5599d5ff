"""The methods paragraph of `hisea fit`."""

from collections.abc import Iterator, Sequence

import numpy as np

from hisea._models.result import Mixture, Unsampled
from hisea._reports.fit.data import Fitted
from hisea._reports.methods import MILLAR_1987, OTHER_ESTIMATORS, Statement, classifier_statements


def replicates_run(mixtures: Sequence[Mixture]) -> str:
    """As in "500 replicates". Matched mixtures can have different numbers."""
    counts = sorted({each.boot_replicates for each in mixtures} - {0})
    span = f"{counts[0]:,}" + (f" to {counts[-1]:,}" if len(counts) > 1 else "")
    return f"{span} replicate{'s' * (counts != [1])}"


def _intervals(fitted: Fitted) -> Iterator[str]:
    mixtures = fitted.fit.mixtures
    resampled = [each for each in mixtures if each.boot_replicates]
    if resampled:
        refitted = "rule" if fitted.baseline.method.classifier.is_normal else "calibration of the votes"
        yield (
            f"The 95% intervals are percentiles of a bootstrap ({replicates_run(resampled)}) that resampled "
            f"the mixed fish and each stock's baseline fish, and refitted the {refitted}."
        )
        if resampled[0].allows_for_bias:
            yield "To allow for bias, each interval was widened on one side by twice the estimated bias."
    if len(resampled) < len(mixtures):
        subject = "Where no bootstrap could be run, the" if resampled else "The 95%"
        yield (
            f"{subject} intervals are 1.96 infinitesimal-jackknife standard deviations either side of the "
            "estimate, or come from the likelihood for a share of 0. They allow for the mixture alone."
        )
    yield "Near 0 or 1, an interval was widened to include Jeffreys' interval for a count."


def _unsampled(extra: Unsampled) -> str:
    covariance = "shrunken pooled" if extra.is_shrunken else "pooled"
    return (
        f"To test for an unsampled stock, all stocks were taken to be normal with the {covariance} "
        "covariance, and one more with a free mean was fitted by the EM algorithm. Its gain in "
        f"log-likelihood was compared with the gains in {extra.simulations} mixtures and baselines resampled "
        "from the baseline's fish."
    )


def statements(fitted: Fitted) -> list[Statement]:
    """In the order that the work was done."""
    mixtures = fitted.fit.mixtures
    found = classifier_statements(fitted.baseline, fitted.evidence.baseline.used)
    if fitted.average:
        found.append(Statement(f"Rows with the same {fitted.average} were first averaged."))
    if fitted.match:
        found.append(
            Statement(f"Mixed fish were compared only with baseline fish of the same {fitted.match}.")
        )
    if incomplete := int(np.isnan(fitted.mixed.values).any(axis=1).sum()):
        scored = "scored by the rule refitted to the variables present"
        found.append(Statement(f"Mixed fish that lacked some variables ({incomplete:,}) were {scored}."))
    sample = f"{sum(each.fish for each in mixtures):,} mixed fish"
    sample += f", separately for each {fitted.split_by}," if fitted.split_by else ""
    estimated = f"The composition of the {sample} was estimated by maximum likelihood (Millar 1987)."
    found += [Statement(estimated, (MILLAR_1987,)), *map(Statement, _intervals(fitted))]
    if fitted.evidence.regions:
        found.append(Statement("A region's share is the sum of its stocks' shares."))
    if mixtures[0].unsampled:
        found.append(Statement(_unsampled(mixtures[0].unsampled)))
    return found if fitted.split_by else [*found, OTHER_ESTIMATORS]
