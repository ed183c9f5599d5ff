"""The tables that several summaries share. Each fits a terminal, however long the stocks' names."""

from collections.abc import Sequence

from fishcore.arrays import Floats
from fishcore.reports.formatting import fixed, short_names, shortened
from fishcore.reports.page import Table
from fishcore.routines.estimators import ESTIMATORS
from hisea._models.result import Shares

SHARE_DECIMALS = 4  # as in HISEA's listing
SHORT_LABELS = dict(zip(ESTIMATORS, ("Raw", "Cook & Lord", "Cook constr.", "Millar constr.", "Max. likel.")))
_ROOMY_STOCKS = 8
_MOST_STOCKS_SHOWN = 12  # a wider classification matrix would wrap, so only its diagonal is shown


def share_table(
    heading: str, shares: Shares, estimators: Sequence[str] = ESTIMATORS, notes: Sequence[str] = ()
) -> Table:
    """A row for each stock, and a column for each estimator."""
    stocks = list(shares["raw"])
    rows = [
        [name, *(fixed(shares[each][stock], SHARE_DECIMALS) for each in estimators)]
        for stock, name in zip(stocks, short_names(stocks))
    ]
    return Table([heading, *(SHORT_LABELS[each] for each in estimators)], rows, notes=notes)


def classification_table(names: Sequence[str], sizes: Sequence[float], matrix: Floats, kind: str) -> Table:
    """A row for each true stock or region, saying where its fish went. Columns go by the rows' numbers."""
    shown = len(names) if len(names) <= _MOST_STOCKS_SHOWN else 0
    has_room = shown <= _ROOMY_STOCKS
    rows = [
        [f"{index + 1} {shortened(name, 28 if has_room else 22)}", fixed(size, 0)]
        + [fixed(matrix[index, index], 3)] * has_room
        + [fixed(100 * share, 0) for share in matrix[:shown, index]]
        for index, (name, size) in enumerate(zip(names, sizes))
    ]
    headers = [f"Baseline {kind}", "fish", *["correct"] * has_room, *(str(each + 1) for each in range(shown))]
    key = f"Each numbered column has the percentage of the row's fish that went to that {kind}."
    return Table(headers, rows, notes=[key] if shown else [])
