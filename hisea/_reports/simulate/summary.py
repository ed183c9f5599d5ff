"""The summary that `hisea simulate` prints."""

from collections.abc import Sequence

from fishcore.reports.formatting import fixed, paragraph, text_table
from fishcore.routines.estimators import ESTIMATORS
from hisea._models.result import Simulation
from hisea._models.simulation import Plan
from hisea._reports.baseline import BaselineAccount, baseline_lines
from hisea._reports.tables import SHARE_DECIMALS, SHORT_LABELS, share_table


def _heading(baseline: BaselineAccount, plan: Plan, stocks: Sequence[str]) -> str:
    treatment = "fixed" if plan.fixed_baseline else "resampled in each"
    if plan.shares is None:
        truth = "random in each run"
    else:
        truth = ", ".join(f"{stock} {share:.4g}" for stock, share in zip(stocks, plan.shares))
    lines = [
        f"Simulation: {plan.runs} runs a size, with the baseline {treatment}",
        *baseline_lines(baseline),
        paragraph(f"True composition: {truth}"),
    ]
    return "\n".join(lines)


def _errors_by_size(results: Sequence[Simulation]) -> str:
    rows = []
    for result in results:
        largest = [max(result.rmse[estimator].values()) for estimator in ESTIMATORS]
        rows.append([f"{result.size:,}", *(fixed(error, SHARE_DECIMALS) for error in largest)])
    table = text_table(["fish", *SHORT_LABELS.values()], rows, labels=0)
    return f"The largest root mean squared error of any stock\n{table}"


def simulation_summary(baseline: BaselineAccount, plan: Plan, results: Sequence[Simulation]) -> str:
    """What was simulated, the errors at each size, and the sizes side by side if there are several."""
    paragraphs = [_heading(baseline, plan, results[0].stocks)]
    for result in results:
        paragraphs += [
            f"== Mixtures of {result.size:,} fish ==",
            share_table("Bias", result.bias),
            share_table("Standard deviation", result.sd),
            share_table("Root mean squared error", result.rmse),
        ]
    if len(results) > 1:
        paragraphs.append(_errors_by_size(results))
    return "\n\n".join(paragraphs)
