"""Splits a standards or mixture file into groups of fish, as its writer meant them."""

from typing import NamedTuple

from fishcore.errors import InputError, counted, place
from fishcore.files.text import Text
from fishcore.fortran.rows import Gap, Row, ShortRow, could_be_a_row, is_title, scan_rows, with_decimal_points
from hisea._legacy.edition import MAX_FISH

_LARGEST_SINGLE = 3.4028234e38  # the PC edition cannot read a larger value


class Groups(NamedTuple):
    """The fish of a file, group by group."""

    fish: list[list[Row]]
    damage: list[str]  # bad values that ended a group


def _is_damaged_fish(text: Text, gap: Gap) -> bool:
    """Whether the bad value comes after the start of its line, which in 1988 is then no separator."""
    return gap.damaged and bool(text.lines[gap.word.line - 1][: gap.word.column - 1].strip(" \t,"))


def _entries(text: Text, width: int, is_pc: bool, warnings: list[str]) -> list[Row | Gap]:
    entries: list[Row | Gap] = []
    for entry in scan_rows(with_decimal_points(text, width, warnings), width, logicals=is_pc):
        if isinstance(entry, ShortRow):
            warnings.append(entry.message)
        elif isinstance(entry, Row):
            entries.append(_checked_row(text, entry, is_pc, warnings))
        elif not entries and entry.damaged and is_title(text, entry):
            if could_be_a_row(text, entry):
                warnings.append(f"{entry.cause(text.name)}, so the line was taken for a title")
        elif not is_pc and _is_damaged_fish(text, entry):
            raise InputError(entry.cause(text.name))
        elif entries or entry.damaged:  # anything else before the first fish is a title or header
            entries.append(entry)
        if len(entries) > MAX_FISH:
            raise InputError(f"{text.name}: more than the limit of {MAX_FISH:,} fish")
    return entries


def _checked_row(text: Text, row: Row, is_pc: bool, warnings: list[str]) -> Row | Gap:
    if row.empty:
        where = place(text.name, row.empty.line, row.empty.column)
        if is_pc:
            raise InputError(f"{where}: the field is empty; give a value, or remove this fish")
        if text.lines[row.line - 1].lstrip().startswith(","):
            return Gap(row.empty, damaged=True, has_numbers=True)
        warnings.append(f"{where}: an empty field reads as 0")
    if is_pc and max(map(abs, row.values)) > _LARGEST_SINGLE:
        raise InputError(f"{place(text.name, row.line)}: a value is too large for single precision")
    if row.doubt:
        warnings.append(row.doubt)
    return row


def _split(entries: list[Row | Gap], closing_gaps: int | None) -> tuple[list[list[Row]], int]:
    """The groups before the first `closing_gaps` gaps in a row, and how many entries that took."""
    groups: list[list[Row]] = []
    gaps = 1
    for used, entry in enumerate(entries, 1):
        if isinstance(entry, Row):
            if gaps:
                groups.append([])
            groups[-1].append(entry)
            gaps = 0
        else:
            gaps += 1
            if closing_gaps is not None and gaps >= closing_gaps:
                return groups, used
    return groups, len(entries)


def read_groups(
    text: Text,
    width: int,
    expected: int | None,
    is_pc: bool,
    warnings: list[str],
    closing_gaps: int | None = 2,
) -> Groups:
    """One line of text ends a group, and `closing_gaps` in a row end the data.

    If that does not give the expected number of groups, a plain reading that does is taken instead.
    """
    entries = _entries(text, width, is_pc, warnings)
    groups, used = _split(entries, closing_gaps)
    damage = [entry.cause(text.name) for entry in entries[:used] if isinstance(entry, Gap) and entry.damaged]
    if len(groups) != expected and not any(isinstance(entry, Gap) and entry.damaged for entry in entries):
        worded = [entry for entry in entries if isinstance(entry, Row) or entry.word.text is not None]
        for candidate, guess in (
            (entries, "text lines in a row were read as one separator"),
            (worded, "lines of bare separators were read as blank lines"),
        ):
            regrouped, _ = _split(candidate, None)
            if len(regrouped) == expected:
                warnings.append(f"{text.name}: {guess}")
                return Groups(regrouped, [])
    unread = [entry for entry in entries[used:] if isinstance(entry, Row)]
    if unread:
        warnings.append(
            f"{place(text.name, unread[0].line)}: the text above ends the data, "
            f"so the {counted(len(unread), 'row')} from here on went unread"
        )
    return Groups(groups, damage)
