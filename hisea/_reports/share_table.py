"""The summaries' table of a figure for each stock and estimator."""

from fishcore.command.formatting import fixed, text_table
from fishcore.routines.estimators import ESTIMATORS, LABELS
from hisea._models.result import Shares

SHARE_DECIMALS = 4  # as in HISEA's listing


def share_table(title: str, shares: Shares) -> str:
    """A row for each stock, and a column for each estimator."""
    rows = [
        [stock, *(fixed(shares[estimator][stock], SHARE_DECIMALS) for estimator in ESTIMATORS)]
        for stock in shares["raw"]
    ]
    return text_table([title, *LABELS.values()], rows)
