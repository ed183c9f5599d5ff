"""The tables that several summaries share. Each fits a terminal, however long the stocks' names."""

from collections.abc import Sequence

from fishcore.arrays import Floats
from fishcore.reports.formatting import fixed, short_names, shortened, text_table
from fishcore.routines.estimators import ESTIMATORS
from hisea._models.result import Shares

SHARE_DECIMALS = 4  # as in HISEA's listing
SHORT_LABELS = dict(zip(ESTIMATORS, ("Raw", "Cook & Lord", "Cook constr.", "Millar constr.", "Max. likel.")))
_ROOMY_STOCKS = 8
_MOST_STOCKS_SHOWN = 12  # a wider classification matrix would wrap, so only its diagonal is shown


def share_table(title: str, shares: Shares, estimators: Sequence[str] = ESTIMATORS) -> str:
    """A row for each stock, and a column for each estimator."""
    stocks = list(shares["raw"])
    rows = [
        [name, *(fixed(shares[each][stock], SHARE_DECIMALS) for each in estimators)]
        for stock, name in zip(stocks, short_names(stocks))
    ]
    return text_table([title, *(SHORT_LABELS[each] for each in estimators)], rows)


def classification_table(stocks: Sequence[str], sizes: Sequence[int], matrix: Floats) -> str:
    """A row for each true stock, saying where its fish were assigned. The columns go by the rows' numbers."""
    shown = len(stocks) if len(stocks) <= _MOST_STOCKS_SHOWN else 0
    has_room = shown <= _ROOMY_STOCKS
    rows = [
        [f"{index + 1} {shortened(stock, 28 if has_room else 22)}", str(size)]
        + [fixed(matrix[index, index], 3)] * has_room
        + [f"{100 * share:.0f}" for share in matrix[:shown, index]]
        for index, (stock, size) in enumerate(zip(stocks, sizes))
    ]
    headers = ["Baseline stock", "fish", *["correct"] * has_room, *(str(each + 1) for each in range(shown))]
    key = "\nA numbered column has the percentage assigned to that stock." * bool(shown)
    return text_table(headers, rows) + key
