"""The JSON and CSV of `hisea simulate`. Scripts rely on their names, and on the order of the columns."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fishcore.reports.exports import Cell
from fishcore.routines.estimators import ESTIMATORS
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.result import Simulation
from hisea._models.simulation import Plan
from hisea._reports.baseline import BaselineAccount, baseline_document


class Simulated(NamedTuple):
    """All that the reports of `hisea simulate` are made from."""

    baseline: BaselineAccount
    evidence: Discriminant
    plan: Plan
    results: Sequence[Simulation]  # from the smallest size to the largest


def _size_document(result: Simulation) -> dict[str, object]:
    regions = {name: errors._asdict() for name, errors in (result.groups or {}).items()}
    return {
        "size": result.size,
        "runs": result.runs,
        "failed": result.failed,
        "mean": result.mean,
        "bias": result.bias,
        "sd": result.sd,
        "rmse": result.rmse,
        **({"groups": regions} if regions else {}),
    }


def document(simulated: Simulated) -> dict[str, object]:
    """The JSON, apart from the inputs and the warnings."""
    baseline, _, plan, results = simulated
    stocks, advice = results[0].stocks, results[-1].sample_size
    return {
        "stocks": stocks,
        "options": {
            **baseline_document(baseline),
            "composition": None if plan.shares is None else dict(zip(stocks, plan.shares.tolist())),
            "fixed_baseline": plan.fixed_baseline,
        },
        "simulations": [_size_document(result) for result in results],
        "sample_size": advice._asdict() if advice else None,
    }


def rows(simulated: Simulated) -> Iterator[Sequence[Cell]]:
    """The CSV: the header, then a row for each size, estimator and stock."""
    yield ["size", "estimator", "stock", "true_mean", "mean", "bias", "sd", "rmse"]
    for result in simulated.results:
        true_means = result.truth.mean(axis=0).tolist()
        tables = (result.mean, result.bias, result.sd, result.rmse)
        for estimator in ESTIMATORS:
            for stock, true_mean in zip(result.stocks, true_means):
                figures = [table[estimator][stock] for table in tables]
                yield [result.size, estimator, stock, true_mean, *figures]
