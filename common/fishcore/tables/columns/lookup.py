"""Finds a column by what the user typed, and says how to type one."""

import difflib
import re
from collections.abc import Callable, Collection, Sequence

from fishcore.errors import InputError, listed, quoted
from fishcore.tables.names import full_key, key

_MOST_HEADERS_SHOWN = 15
_LONGEST_TYPED_HEADER = 60
_MOST_PARTS = 60


def find_column(file: str, headers: Sequence[str], typed: str) -> int | None:
    """The column with this header, give or take case and units; or with this number."""
    spellings: tuple[Callable[[str], str], ...] = str.strip, str.casefold, full_key, key
    signs = typed.count("+")  # the looser spellings drop them, and would take a+b for ab
    candidates = [(column, header) for column, header in enumerate(headers) if header.count("+") >= signs]
    for spelt in spellings:
        wanted = spelt(typed)
        found = [column for column, header in candidates if wanted and spelt(header) == wanted]
        if len(found) > 1:
            both = f"columns {found[0] + 1} and {found[1] + 1} both match {quoted(typed)}"
            raise InputError(f"{file}: {both}; rename one, or give its number")
        if found:
            return found[0]
    is_position = re.fullmatch("[0-9]{1,5}", typed) and 0 < int(typed) <= len(headers)
    return int(typed) - 1 if is_position else None


def find_parts(file: str, headers: Sequence[str], typed: str) -> list[int] | None:
    """The two or more columns that `typed` joins with +. A header such as `age 2+` keeps its own."""
    pieces = typed.split("+")
    if not 1 < len(pieces) <= _MOST_PARTS:
        return None
    # The columns that the pieces from each one onwards name. The longest header is tried first.
    columns_from: dict[int, list[int]] = {len(pieces): []}
    for start in reversed(range(len(pieces))):
        for end in sorted(columns_from, reverse=True):
            column = find_column(file, headers, "+".join(pieces[start:end]).strip())
            if column is not None:
                columns_from[start] = [column, *columns_from[end]]
                break
    columns = columns_from.get(0, [])
    if len(set(columns)) < len(columns):
        raise InputError(f"{file}: {quoted(typed)} names one column twice")
    return columns if len(columns) > 1 else None


def find_ratio(file: str, headers: Sequence[str], typed: str) -> list[int] | None:
    """The two columns of a/b. A header may hold a slash of its own."""
    for slash in [match.start() for match in re.finditer("/", typed)][:_MOST_PARTS]:
        above, below = (
            find_column(file, headers, each.strip()) for each in (typed[:slash], typed[slash + 1 :])
        )
        if above is not None and below is not None and above != below:
            return [above, below]
    return None


def unknown_part(file: str, headers: Sequence[str], typed: str) -> str:
    """The part of a+b that no column has, if the others are known. Otherwise all that was typed."""
    parts = [part.strip() for part in typed.split("+")]
    unknown = [part for part in parts if find_column(file, headers, part) is None]
    return unknown[0] if 0 < len(unknown) < len(parts) and all(unknown) else typed


def word_for(headers: Sequence[str], column: int) -> str:
    """A column as an option takes it: by its header if that singles it out, or else by its number."""
    header = headers[column]
    can_be_typed = header.isprintable() and len(header) <= _LONGEST_TYPED_HEADER and header[:1] not in "-"
    is_clear = can_be_typed and not {*header} & {*',"`='} and headers.count(header) == 1
    return header if is_clear else str(column + 1)


def _nearness(wanted: str, header: str) -> float:
    first, second = full_key(wanted)[:50], full_key(header)[:50]
    return (first in second) + difflib.SequenceMatcher(None, first, second).ratio()


def described(headers: Sequence[str], wanted: Collection[str]) -> str:
    """The headers, for an error. If there are many, those nearest to the wanted ones come first."""
    named = [header for header in headers if header]
    if len(named) <= _MOST_HEADERS_SHOWN or not wanted:
        return "the headers are " + listed([*map(quoted, named)], _MOST_HEADERS_SHOWN)
    named.sort(key=lambda header: -max(_nearness(each, header) for each in wanted))
    return "the nearest headers are " + listed([*map(quoted, named)], _MOST_HEADERS_SHOWN // 2)
