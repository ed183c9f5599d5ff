"""The JSON and the CSV of `ttrawl compare`."""

from collections.abc import Mapping, Sequence
from typing import Any

from fishcore.reports.exports import Cell
from ttrawl._models.comparison.result import Comparison

Comparisons = Mapping[str | None, Comparison]


def document(results: Comparisons) -> dict[str, Any]:
    """A fit for each group."""
    return {
        "fits": [
            {"curve": each.curve, "options": each.options, "values": each.values}
            | ({} if name is None else {"group": name})
            for name, each in results.items()
        ]
    }


def length_rows(results: Comparisons) -> list[Sequence[Cell]]:
    """The header, then a row for each group and length with fish."""
    rows: list[Sequence[Cell]] = []
    for name, each in results.items():
        test, control = each.counts.T
        arrays = {
            "length": each.lengths,
            "test": test,
            "control": control,
            "observed_share": test / (test + control),
        }
        columns = {header: values.tolist() for header, values in (arrays | each.by_length).items()}
        if name is not None:
            columns["group"] = [name] * len(test)
        rows = rows or [list(columns)]
        rows += zip(*columns.values())
    return rows
