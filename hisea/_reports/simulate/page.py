"""The summary and the web page of `hisea simulate`."""

import math
from collections.abc import Sequence

from fishcore.advice import option
from fishcore.reports.formatting import fixed, short_names, shortened
from fishcore.reports.page import Block, Heading, Page, Table
from fishcore.routines.estimators import ESTIMATORS
from fishcore.solvers.distributions import NORMAL_95
from hisea._models.result import BEST, Errors, SampleSize, Simulation
from hisea._reports.baseline import baseline_sentence
from hisea._reports.methods import (
    MILLAR_1987,
    OTHER_ESTIMATORS,
    Statement,
    citations,
    classifier_statements,
    sentences,
)
from hisea._reports.simulate.data import Simulated
from hisea._reports.tables import SHARE_DECIMALS, SHORT_LABELS, share_table

_FEW_RUNS = 100
_FAR_REACH = 5  # times the size simulated


def _points(share: float) -> str:
    return f"{100 * share:.2g} percentage points" if share < 0.995 else "100 percentage points"


def _margin(result: Simulation) -> float:
    """How near the truth the worst share comes, 95 times in 100."""
    errors = [each.rmse for each in result.groups.values()] if result.groups else result.rmse[BEST].values()
    return NORMAL_95 * max(errors)


def _how_many(advice: SampleSize, kind: str) -> str:
    aim = f"each {kind}'s share within {_points(advice.margin)} of the truth, 95 times in 100"
    hardest = shortened(advice.hardest, 40)
    if advice.fish is None:
        return (
            f"No number of mixed fish will bring {aim}. The baseline's own errors leave {hardest} "
            f"uncertain by {_points(advice.least_margin)}, so it needs more fish or better variables."
        )
    return f"Sample about {advice.fish:,} fish to bring {aim}. The hardest {kind} is {hardest}."


def _answer(results: Sequence[Simulation]) -> list[str]:
    largest, advice = results[-1], results[-1].sample_size
    if advice is None or math.isnan(_margin(largest)):
        return ["No simulated mixture could be fitted, so these runs cannot say how many fish to sample."]
    reached = f"With {largest.size:,} fish, the shares come within {_points(_margin(largest))}."
    if advice.fish is not None and advice.least_margin >= 0.005:
        reached += (
            f" However many are sampled, the baseline's own errors leave {_points(advice.least_margin)}."
        )
    other_aim = " These figures are for maximum likelihood; " + option("--margin") + " sets another aim."
    return [_how_many(advice, "region" if largest.groups else "stock"), reached + other_aim]


def _doubts(largest: Simulation) -> list[str]:
    fish = largest.sample_size.fish if largest.sample_size else None
    if largest.runs < _FEW_RUNS:
        return [f"With fewer than {_FEW_RUNS} runs, these figures are rough."]
    if fish and not 1 / _FAR_REACH < fish / largest.size < _FAR_REACH:
        return [
            "That number is far from the size simulated, so check it with "
            + option("--size", str(fish))
            + "."
        ]
    return []


def _design(simulated: Simulated) -> str:
    plan, stocks = simulated.plan, simulated.evidence.names
    treatment = "kept as it is" if plan.fixed_baseline else "resampled for each"
    if plan.shares is None:
        truth = "drawn uniformly at random for each mixture"
    else:
        truth = ", ".join(f"{stock} {share:.4g}" for stock, share in zip(stocks, plan.shares))
    return (
        f"For each size, {plan.runs:,} mixtures were drawn from the baseline's fish, and the baseline was "
        f"{treatment}. The true composition was {truth}."
    )


def _errors_by_size(results: Sequence[Simulation]) -> Table:
    rows = []
    for result in results:
        largest = [max(result.rmse[estimator].values()) for estimator in ESTIMATORS]
        rows.append([f"{result.size:,}", *(fixed(error, SHARE_DECIMALS) for error in largest)])
    title = "The largest root mean squared error of any stock"
    return Table(["fish", *SHORT_LABELS.values()], rows, labels=0, title=title)


def _regions(groups: dict[str, Errors]) -> Table:
    rows = [
        [name, *(fixed(value, SHARE_DECIMALS) for value in (errors.bias, errors.sd, errors.rmse))]
        for name, errors in zip(short_names([*groups]), groups.values())
    ]
    return Table(["Region, by max. likelihood", "bias", "SD", "root mean squared error"], rows)


def _statements(simulated: Simulated) -> list[Statement]:
    return [
        *classifier_statements(simulated.baseline, simulated.evidence.baseline.used),
        Statement(_design(simulated)),
        Statement("Each composition was estimated by maximum likelihood (Millar 1987).", (MILLAR_1987,)),
        OTHER_ESTIMATORS,
        Statement(
            "The sample size is that at which 1.96 root mean squared errors equal the margin, taking each "
            "mean squared error to be a constant plus a part inversely proportional to the number of fish."
        ),
    ]


def page(simulated: Simulated) -> Page:
    """How many fish to sample; then what was simulated, and the errors at each size."""
    results, methods = simulated.results, _statements(simulated)
    blocks: list[Block] = [f"{baseline_sentence(simulated.baseline)} {_design(simulated)}"]
    if len(results) > 1:
        blocks.append(_errors_by_size(results))
    for result in results:
        blocks += [
            Heading(f"Mixtures of {result.size:,} fish"),
            _regions(result.groups or {}),
            share_table("Bias", result.bias),
            share_table("Standard deviation", result.sd),
            share_table("Root mean squared error", result.rmse),
        ]
    return Page(
        title=f"Planning a sample: {simulated.baseline.fish.name}",
        answer=_answer(results),
        doubts=_doubts(results[-1]),
        blocks=blocks,
        caption="The estimates over the simulated mixtures. Each box holds the middle half of them.",
        methods=sentences(methods),
        citations=citations(methods),
    )
