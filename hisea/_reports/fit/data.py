"""The JSON and CSV of `hisea fit`. Scripts rely on their names, and on the order of the columns."""

from collections.abc import Iterator, Sequence

import numpy as np

from fishcore.reports.exports import Cell
from hisea._models.result import Fit, Mixture
from hisea._reports.baseline import BaselineAccount, baseline_document
from hisea._tables.fish import Fish


def _mixture_document(mixture: Mixture) -> dict[str, object]:
    document: dict[str, object] = {
        "name": mixture.name,
        "fish": mixture.fish,
        "estimates": mixture.estimates,
        "sd": mixture.sd,
        "lower": mixture.lower,
        "upper": mixture.upper,
        "misfit": mixture.misfit,
    }
    if mixture.boot_replicates:
        document |= {
            "boot_se": mixture.boot_se,
            "boot_lower": mixture.boot_lower,
            "boot_upper": mixture.boot_upper,
            "boot_replicates": mixture.boot_replicates,
            "boot_failed": mixture.boot_failed,
        }
    return document


def fit_document(baseline: BaselineAccount, fit: Fit) -> dict[str, object]:
    """What --json prints, apart from the warnings."""
    return {
        "stocks": fit.stocks,
        "options": baseline_document(baseline),
        "classification_matrix": fit.classification_matrix,
        "mixtures": [_mixture_document(mixture) for mixture in fit.mixtures],
    }


def fish_rows(mixed: Fish, fit: Fit) -> Iterator[Sequence[Cell]]:
    """What --csv writes: the header, then each mixed fish in the file's order."""
    file_order = np.argsort(np.concatenate([mixture.rows for mixture in fit.mixtures]))
    probabilities = np.concatenate([mixture.probabilities for mixture in fit.mixtures])[file_order]
    assigned = np.concatenate([mixture.assigned for mixture in fit.mixtures])[file_order]

    columns: list[tuple[str, Sequence[Cell]]] = [("line", mixed.lines)]
    if mixed.identifiers:
        columns.append(mixed.identifiers)
    if mixed.labels:
        columns.append(("mixture", mixed.labels))
    columns.append(("assigned", [fit.stocks[stock] for stock in assigned]))
    columns.append(("most_probable", [fit.stocks[stock] for stock in probabilities.argmax(axis=1)]))

    yield [header for header, _ in columns] + [f"p_{stock}" for stock in fit.stocks]
    leading_cells = zip(*(cells for _, cells in columns))
    for cells, by_stock in zip(leading_cells, probabilities):
        yield [*cells, *by_stock.tolist()]
