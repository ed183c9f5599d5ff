"""Shows what became of each input's rows and columns, in the summary and in the JSON."""

import collections

from fishcore.errors import listed
from fishcore.reports.page import Items
from fishcore.tables.account import Account

# Enough for an otolith's elements, without a screenful of shape coefficients. The JSON has them all.
_MOST_COLUMNS_NAMED = 30


def _used(account: Account) -> str:
    """`length = lgth; codend; mesh 40`: a header is given where the role does not already say it."""
    by_role = collections.defaultdict(list)
    for header, role in account.columns.items():
        by_role[role].append(header)
    return "; ".join(
        role if headers in ([role], role.split()[-1:]) else f"{role} = {listed(headers, _MOST_COLUMNS_NAMED)}"
        for role, headers in by_role.items()
    )


def account_block(account: Account) -> Items:
    """What closes every summary."""
    left_out = f", {len(account.rows_left_out):,} left out" if account.rows_left_out else ""
    lines = [f"Columns used: {_used(account)}"]
    if account.unused_columns:
        lines.append(f"Not used: {listed([*account.unused_columns], _MOST_COLUMNS_NAMED)}")
    return Items(f"Input {account.file}: {account.rows_used:,} rows used{left_out}", lines)


def account_document(account: Account) -> dict[str, object]:
    """One entry of the JSON's `inputs`."""
    return {
        "file": account.file,
        "columns": account.columns,
        "unused_columns": account.unused_columns,
        "rows_used": account.rows_used,
        "rows_left_out": [{"line": line, "reason": reason} for line, reason in account.rows_left_out],
    }
