"""Reads `a+b` as two of a table's headers."""

from collections.abc import Callable

JOINER = " / "  # between the parts of a joined name
_MOST_SIGNS = 200


def split_at_plus(typed: str, find: Callable[[str], int | None]) -> list[int] | None:
    """The two or more columns that `typed` joins with +. A header such as `age 2+` keeps its own."""
    pieces = typed.split("+")
    if not 1 < len(pieces) <= _MOST_SIGNS:
        return None
    # The columns that the pieces from each one onwards name. The longest header is tried first.
    columns_from: dict[int, list[int]] = {len(pieces): []}
    for start in reversed(range(len(pieces))):
        for end in sorted(columns_from, reverse=True):
            column = find("+".join(pieces[start:end]).strip())
            if column is not None:
                columns_from[start] = [column, *columns_from[end]]
                break
    columns = columns_from.get(0, [])
    return columns if len(columns) > 1 else None
