"""Matches headers to the names that a command needs."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fishcore.errors import InputError, quoted

UNITS = frozenset(
    {"cm", "mm", "in", "t", "mt", "kt", "kg", "g", "ton", "tons", "tonnes", "days", "hours", "h", "n", "no"}
    | {"fish", "number", "numbers", "count", "counts", "ppm", "ppb", "permil", "pct", "%", "‰"}
)
ROW_NAMES = frozenset({"", "x", "unnamed0", "index", "row", "rownames", "1"})


class Role(NamedTuple):
    """The keys of the headers that mean one thing. If `loose`, a header that has one as a word will do."""

    keys: Sequence[str]
    loose: bool = False


def words(header: str) -> list[str]:
    """A header's words, in lower case and without its units."""
    text = unicodedata.normalize("NFKC", header).casefold()
    found = re.findall(r"[^\W_]+", re.sub(r"\([^()]*\)|\[[^\[\]]*\]", " ", text)) or re.findall(
        r"[^\W_]+", text
    )
    while len(found) > 1 and found[-1] in UNITS:
        found.pop()
    return found


def key(header: str) -> str:
    return "".join(words(header))


def is_unit(cell: str) -> bool:
    return cell.casefold().strip(".") in UNITS or bool(
        re.fullmatch(r"[(\[].*[)\]]|\w{1,6}/\w{1,6}|\W*", cell)
    )


def parse_mapping(pairs: Sequence[str], roles: Mapping[str, Role] | None = None) -> dict[str, str]:
    """The --column options. With `roles`, each name must be one of them."""
    mapping = {}
    for pair in pairs:
        name, equals, header = (part.strip() for part in pair.partition("="))
        if not (name and equals and header):
            raise InputError(f"--column {quoted(pair)}: write it as NAME=HEADER")
        if roles is not None:
            name = name.casefold().replace("-", "_")
            if name not in roles:
                raise InputError(f"--column {quoted(pair)}: NAME must be one of {', '.join(roles)}")
        mapping[name] = header
    return mapping
