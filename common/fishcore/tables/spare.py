"""Unused columns are judged by their values: a program's model says whether each would change its answer.

`columns/spare.py` finds them. This file holds them as plain records, and words the warnings.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import Message, joined, option, parts_of, remedy
from fishcore.arrays import Floats, Indices
from fishcore.errors import listed, quoted

# The chance that any of a table's random labels draws a warning. It leaves room, under 5 in 100, for a
# second table and for tests that are only approximate.
FALSE_ALARM_RATE = 0.02
_MOST_COLUMNS_SHOWN = 20
_MOST_GROUPS_SHOWN = 4
_MOST_GROUPS_TO_FIT = 50
_LONGEST_VALUE = 60


class Column(NamedTuple):
    """A column as a message names it."""

    title: str  # after the word "column"
    word: str  # in an option
    position: int  # in its table, from 0


class Grouping(NamedTuple):
    """One way to sort the rows into groups, with every column that sorts them so."""

    columns: tuple[Column, ...]
    codes: Indices  # each row's place in `levels`, or -1 if it has no value
    levels: Sequence[str]  # as the first column spells them
    is_numeric: bool = False


class Series(NamedTuple):
    """A column of numbers."""

    column: Column
    values: Floats  # NaN where a row has none


class Spares(NamedTuple):
    """A table's unused columns. Each array has an entry for each of `lines`."""

    file: str
    lines: Sequence[int] = ()
    groupings: Sequence[Grouping] = ()
    series: Sequence[Series] = ()

    def at(self, lines: Sequence[int] | Indices) -> "Spares":
        """The same for these lines, in their order. A column left with one group is dropped."""
        if not self.groupings and not self.series:
            return self._replace(lines=list(lines))
        position = {line: row for row, line in enumerate(self.lines)}
        rows = np.array([position[line] for line in lines], np.intp)
        groupings = [_renumbered(each, each.codes[rows]) for each in self.groupings]
        series = [each._replace(values=each.values[rows]) for each in self.series]
        return Spares(self.file, list(lines), distinct_groupings(groupings), series)


def _renumbered(grouping: Grouping, codes: Indices) -> Grouping:
    """With the groups that these codes hold numbered from 0, in the order in which they first come."""
    first_row = np.full(len(grouping.levels) + 1, len(codes))
    first_row[codes[::-1]] = np.arange(len(codes))[::-1]
    present = np.flatnonzero(first_row[:-1] < len(codes))
    order = present[np.argsort(first_row[present])]
    new_code = np.full(len(first_row), -1, np.intp)
    new_code[order] = np.arange(len(order))
    return grouping._replace(codes=new_code[codes], levels=[grouping.levels[code] for code in order])


def distinct_groupings(groupings: Sequence[Grouping]) -> list[Grouping]:
    """Columns that sort the rows alike become one. Groups must be numbered in the order they first come."""
    found: dict[bytes, Grouping] = {}
    for grouping in groupings:
        if len(grouping.levels) > 1:
            first = found.setdefault(codes := grouping.codes.tobytes(), grouping)
            if first is not grouping:
                found[codes] = first._replace(columns=first.columns + grouping.columns)
    return list(found.values())


def unused_warning(file: str, columns: Sequence[Column], cause: str) -> str:
    """The one form of every warning about unused columns. `cause` may start with "it"."""
    titles = listed([column.title for column in columns], _MOST_COLUMNS_SHOWN)
    subject = f"column {titles} is not used" if len(columns) == 1 else f"columns {titles} are not used"
    if len(columns) > 1 and cause.startswith("it "):
        cause = "each " + _without_prefix(cause, "it ")
    silencer = remedy("--ignore", ",".join(column.word for column in columns))
    return f"{file}: {subject}, but " + cause + "; " + silencer + " silences this"


def _without_prefix(message: str, prefix: str) -> str:
    """As `removeprefix`, with the advice kept."""
    first, *rest = parts_of(message)
    return Message(first.removeprefix(prefix) if isinstance(first, str) else first, *rest)


def _is_within(inner: Grouping, outer: Grouping) -> bool:
    """Whether each of the inner groups lies in one of the outer, as species do in genera."""
    outer_of = np.zeros(len(inner.levels) + 1, np.intp)
    outer_of[inner.codes] = outer.codes
    return bool((outer_of[inner.codes] == outer.codes).all())


def _pooled(grouping: Grouping, differs: str, by: str | None, can_split: bool) -> str:
    lead, levels = grouping.columns[0], grouping.levels
    names = listed([quoted(level) if level else "blank" for level in levels], _MOST_GROUPS_SHOWN)
    count = len(levels)
    groups = f"its {count} groups" if len(grouping.columns) == 1 else f"the {count} groups of {lead.title}"
    remedies: list[str] = []
    if can_split and all(levels) and grouping.codes.min() >= 0 and count <= _MOST_GROUPS_TO_FIT:
        split = remedy("--by", lead.word) if by is None else option("--by", f"{by}+{lead.word}")
        remedies.append(split + " fits each")
    largest = levels[int(np.bincount(grouping.codes[grouping.codes >= 0]).argmax())]
    remedies.append(keep_one(lead.word, largest, levels) + " keeps one")
    return f"{differs} differs between {groups} ({names}), which were pooled; " + joined(", and ", remedies)


def keep_one(word: str, level: str, levels: Sequence[str]) -> str:
    """The advice that keeps one of a column's groups. A blank group has just one other."""
    value = level or next(filter(None, levels))
    if not value.isprintable() or len(value) > _LONGEST_VALUE:
        return option("--where", f"{word}=VALUE")
    return remedy("--where", f"{word}{'=' if level else '!='}{value}")


def telling_groupings(spares: Spares, p_value: Callable[[Grouping], float | None]) -> list[Grouping]:
    """Those whose groups differ beyond chance, allowing for how many were tried; the clearest first.

    `p_value` is the model's test that the groups are alike, or None if it has none. A grouping that only
    splits or merges the groups of a clearer one adds its columns to that one.
    """
    tested = [(p, each) for each in spares.groupings if (p := p_value(each)) is not None]
    telling = [(p, each) for p, each in tested if p * len(tested) < FALSE_ALARM_RATE]
    leads: list[Grouping] = []
    for _, grouping in sorted(telling, key=lambda pair: (pair[0], len(pair[1].levels))):
        for place, lead in enumerate(leads):
            if _is_within(grouping, lead) or _is_within(lead, grouping):
                leads[place] = lead._replace(columns=lead.columns + grouping.columns)
                break
        else:
            leads.append(grouping)
    return leads


def grouping_warnings(
    spares: Spares,
    p_value: Callable[[Grouping], float | None],
    differs: str,
    by: str | None = None,
    can_split: bool = True,
    also: Callable[[Grouping], str | None] = lambda _: None,
) -> list[str]:
    """A warning for each of the `telling_groupings`.

    `differs` names the answer, as in "the selection curve". `by` is the --by in force, `can_split` says
    whether that option would help, and `also` gives any further advice.
    """
    warnings = []
    for grouping in telling_groupings(spares, p_value):
        cause = joined("; ", filter(None, [_pooled(grouping, differs, by, can_split), also(grouping)]))
        warnings.append(unused_warning(spares.file, grouping.columns, cause))
    return warnings


def series_warnings(spares: Spares, doubt: Callable[[Series], str | None]) -> list[str]:
    """A warning for each column of numbers that `doubt` gives a cause for. Equal columns share one."""
    alike: dict[bytes, list[Series]] = {}
    for series in spares.series:
        alike.setdefault(series.values.tobytes(), []).append(series)
    by_cause: dict[str, list[Column]] = {}
    for twins in alike.values():
        if cause := next(filter(None, map(doubt, twins)), None):
            by_cause.setdefault(cause, []).extend(series.column for series in twins)
    return [unused_warning(spares.file, columns, cause) for cause, columns in by_cause.items()]
