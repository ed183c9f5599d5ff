"""Shows what became of each input's rows and columns, in the summary and in the JSON."""

import collections
import textwrap
from collections.abc import Sequence

from fishcore.errors import listed, printable
from fishcore.reports.formatting import TERMINAL_WIDTH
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


def _wrapped(label: str, text: str) -> str:
    return textwrap.fill(printable(f"  {label}: {text}"), TERMINAL_WIDTH, subsequent_indent="    ")


def account_text(accounts: Sequence[Account]) -> str:
    """The paragraph that closes every summary."""
    lines = []
    for account in accounts:
        left_out = f", {len(account.rows_left_out):,} left out" if account.rows_left_out else ""
        lines.append(f"Input {printable(account.file)}: {account.rows_used:,} rows used{left_out}")
        lines.append(_wrapped("Columns used", _used(account)))
        if account.unused_columns:
            lines.append(_wrapped("Not used", listed([*account.unused_columns], _MOST_COLUMNS_NAMED)))
    return "\n".join(lines)


def account_document(account: Account) -> dict[str, object]:
    """One entry of the JSON's `inputs`."""
    return {
        "file": account.file,
        "columns": account.columns,
        "unused_columns": account.unused_columns,
        "rows_used": account.rows_used,
        "rows_left_out": [{"line": line, "reason": reason} for line, reason in account.rows_left_out],
    }
