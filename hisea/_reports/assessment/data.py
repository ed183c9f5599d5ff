"""The JSON and CSV of `hisea baseline`."""

from collections.abc import Iterator, Sequence

from fishcore.reports.exports import Cell
from hisea._models.assessment import Assessment
from hisea._reports.baseline import BaselineAccount, baseline_document
from hisea._tables.fish import Fish


def document(baseline: BaselineAccount, result: Assessment) -> dict[str, object]:
    """What --json prints, apart from the inputs and the warnings."""
    return {
        "stocks": result.stocks,
        "options": baseline_document(baseline),
        "classification_matrix": result.classification_matrix,
        "values": result.values,
        "subsets": result.subsets,
        "comparison": result.comparison,
        "favoured": result.favoured,
    }


def fish_rows(fish: Fish, result: Assessment) -> Iterator[Sequence[Cell]]:
    """The header, then each fish in the file's order, with its held-out probabilities at equal priors."""
    columns: list[tuple[str, Sequence[Cell]]] = [("line", fish.lines), *filter(None, [fish.identifiers])]
    columns.append(("stock", fish.labels or []))
    columns.append(("assigned", [result.stocks[stock] for stock in result.probabilities.argmax(axis=1)]))
    yield [header for header, _ in columns] + [f"p_{stock}" for stock in result.stocks]
    for cells, by_stock in zip(zip(*(cells for _, cells in columns)), result.probabilities.tolist()):
        yield [*cells, *by_stock]
