"""The summaries, JSON documents and CSV tables of `hisea fit` and `hisea simulate`."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from fishcore.command.exports import Cell
from fishcore.command.formatting import fixed, interval, text_table
from fishcore.errors import listed, printable
from fishcore.routines.estimators import ESTIMATORS, LABELS
from hisea._models.result import Fit, Mixture, Shares, Simulation
from hisea._tables.reader import Fish

_CLASSIFIERS = {"lda": "linear discriminant", "qda": "quadratic discriminant"}
_STATISTICS = {"bias": "Bias", "sd": "Standard deviation", "rmse": "Root mean squared error"}
_MOST_STOCKS_SHOWN = 12


def _share(value: float | None) -> str:
    return fixed(value, 4)


def _fish_count(fish: Fish) -> str:
    omitted = f" ({len(fish.incomplete)} more left out for missing values)" if fish.incomplete else ""
    return f"{printable(fish.name)}, {len(fish.values):,} fish{omitted}"


def baseline_lines(
    baseline: Fish, control: str | None, unused: list[str], options: dict[str, Any]
) -> list[str]:
    return [
        f"Baseline: {_fish_count(baseline)}" + (f", as described in {printable(control)}" if control else ""),
        printable(
            f"Variables: {listed(options['variables'], 30)}"
            + (f"; not used: {listed(unused)}" if unused else "")
        ),
        f"Classifier: {_CLASSIFIERS[options['classifier']]}, with a {options['matrix']} matrix",
    ]


def _table(title: str, shares: Shares) -> list[str]:
    rows = [[stock, *(_share(shares[name][stock]) for name in ESTIMATORS)] for stock in shares["raw"]]
    return ["", text_table([title, *LABELS.values()], rows)]


def _classification(fit: Fit, sizes: list[int]) -> list[str]:
    shown = range(len(sizes)) if len(sizes) <= _MOST_STOCKS_SHOWN else range(0)
    rows = [
        [stock, str(size), fixed(shares[index], 3), *(fixed(shares[each], 3) for each in shown)]
        for index, (stock, size, shares) in enumerate(zip(fit.stocks, sizes, fit.classification_matrix.T))
    ]
    return [
        "",
        text_table(["Baseline stock", "fish", "correct", *(f"to {fit.stocks[i]}" for i in shown)], rows),
    ]


def _mixture(mixture: Mixture) -> Iterator[str]:
    yield from _table("Share", mixture.estimates) + _table("SD", mixture.sd)
    if mixture.boot_se and mixture.boot_lower and mixture.boot_upper:
        yield from _table("Bootstrap SE", mixture.boot_se)
        rows = [
            [stock]
            + [
                interval(
                    mixture.boot_lower[name][stock], mixture.boot_upper[name][stock], lambda x: fixed(x, 3)
                )
                for name in ESTIMATORS
            ]
            for stock in mixture.estimates["raw"]
        ]
        yield from ("", text_table(["Bootstrap 95%", *LABELS.values()], rows))


def fit_summary(heading: list[str], mixed: Fish, by: str | None, sizes: list[int], fit: Fit) -> str:
    lines = [f"Stock composition: {_fish_count(mixed)}", *heading, *_classification(fit, sizes)]
    for mixture in fit.mixtures:
        lines += ["", printable(f"== {by} {mixture.name}: {mixture.fish:,} fish ==")] if by else []
        lines += _mixture(mixture)
    lines += ["", "Maximum likelihood usually has the smallest error (Millar 1988); Raw is biased."]
    lines.append(
        "Cook & Lord's SD allows for sampling both baseline and mixture; the others, the mixture alone."
    )
    first = fit.mixtures[0]
    if first.boot_replicates:
        lines.append(
            f"Bootstrap of baseline and mixture: {first.boot_replicates} replicates, "
            f"{first.boot_failed} failed."
        )
    else:
        lines.append("--bootstrap 1000 gives intervals that allow for both.")
    return "\n".join(lines)


def fit_document(fit: Fit, options: dict[str, Any]) -> dict[str, Any]:
    parts = ["name", "fish", "estimates", "sd"]
    if fit.mixtures[0].boot_replicates:
        parts += ["boot_se", "boot_lower", "boot_upper", "boot_replicates", "boot_failed"]
    return {
        "stocks": fit.stocks,
        "options": options,
        "classification_matrix": fit.classification_matrix,
        "mixtures": [{part: getattr(mixture, part) for part in parts} for mixture in fit.mixtures],
    }


def fish_rows(mixed: Fish, fit: Fit) -> Iterator[Sequence[Cell]]:
    """Each mixed fish, in the file's order."""
    order = np.argsort(np.concatenate([mixture.rows for mixture in fit.mixtures]))
    probabilities = np.concatenate([mixture.probabilities for mixture in fit.mixtures])[order]
    assigned = np.concatenate([mixture.assigned for mixture in fit.mixtures])[order]
    columns: list[tuple[str, Sequence[Cell]]] = [("line", mixed.lines)]
    columns += [mixed.identifiers] if mixed.identifiers else []
    columns += [("mixture", mixed.labels)] if mixed.labels else []
    columns.append(("assigned", [fit.stocks[each] for each in assigned]))
    columns.append(("most_probable", [fit.stocks[each] for each in probabilities.argmax(axis=1)]))
    yield [*(header for header, _ in columns), *(f"p_{stock}" for stock in fit.stocks)]
    for *cells, shares in zip(*(cells for _, cells in columns), probabilities):
        yield [*cells, *shares.tolist()]


def simulation_summary(heading: list[str], options: dict[str, Any], results: Sequence[Simulation]) -> str:
    shares, first = options["composition"], results[0]
    truth = (
        ", ".join(f"{name} {share:.4g}" for name, share in shares.items()) if shares else "random in each run"
    )
    baseline = "fixed" if options["fixed_baseline"] else "resampled in each"
    lines = [f"Simulation: {first.runs} runs a size, with the baseline {baseline}", *heading]
    lines.append(printable(f"True composition: {truth}"))
    for result in results:
        lines += ["", f"== Mixtures of {result.size:,} fish =="]
        for name, title in _STATISTICS.items():
            lines += _table(title, getattr(result, name))
    if len(results) > 1:
        rows = [
            [f"{result.size:,}", *(_share(max(result.rmse[name].values())) for name in ESTIMATORS)]
            for result in results
        ]
        lines += [
            "",
            "The largest root mean squared error of any stock",
            text_table(["fish", *LABELS.values()], rows, 0),
        ]
    return "\n".join(lines)


def simulation_document(options: dict[str, Any], results: Sequence[Simulation]) -> dict[str, Any]:
    parts = ["size", "runs", "failed", "mean", *_STATISTICS]
    return {
        "stocks": results[0].stocks,
        "options": options,
        "simulations": [{part: getattr(result, part) for part in parts} for result in results],
    }


def simulation_rows(results: Sequence[Simulation]) -> Iterator[Sequence[Cell]]:
    parts = ["mean", *_STATISTICS]
    yield ["size", "estimator", "stock", "true_mean", *parts]
    for result in results:
        for name in ESTIMATORS:
            for stock, truth in zip(result.stocks, result.truth.mean(axis=0).tolist()):
                yield [
                    result.size,
                    name,
                    stock,
                    truth,
                    *(getattr(result, part)[name][stock] for part in parts),
                ]
