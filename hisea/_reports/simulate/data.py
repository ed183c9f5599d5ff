"""The JSON and CSV of `hisea simulate`. Scripts rely on their names, and on the order of the columns."""

from collections.abc import Iterator, Sequence

from fishcore.reports.exports import Cell
from fishcore.routines.estimators import ESTIMATORS
from hisea._models.result import Simulation
from hisea._models.simulation import Plan
from hisea._reports.baseline import BaselineAccount, baseline_document


def _size_document(result: Simulation) -> dict[str, object]:
    return {
        "size": result.size,
        "runs": result.runs,
        "failed": result.failed,
        "mean": result.mean,
        "bias": result.bias,
        "sd": result.sd,
        "rmse": result.rmse,
    }


def simulation_document(
    baseline: BaselineAccount, plan: Plan, results: Sequence[Simulation]
) -> dict[str, object]:
    """What --json prints, apart from the warnings. There is a result for each size."""
    stocks = results[0].stocks
    return {
        "stocks": stocks,
        "options": {
            **baseline_document(baseline),
            "composition": None if plan.shares is None else dict(zip(stocks, plan.shares.tolist())),
            "fixed_baseline": plan.fixed_baseline,
        },
        "simulations": [_size_document(result) for result in results],
    }


def simulation_rows(results: Sequence[Simulation]) -> Iterator[Sequence[Cell]]:
    """What --csv writes: the header, then a row for each size, estimator and stock."""
    yield ["size", "estimator", "stock", "true_mean", "mean", "bias", "sd", "rmse"]
    for result in results:
        true_means = result.truth.mean(axis=0).tolist()
        tables = (result.mean, result.bias, result.sd, result.rmse)
        for estimator in ESTIMATORS:
            for stock, true_mean in zip(result.stocks, true_means):
                figures = [table[estimator][stock] for table in tables]
                yield [result.size, estimator, stock, true_mean, *figures]
