"""Pairs the lines of two listings, so that a lost line does not put all the rest out of step."""

import difflib
import itertools
from collections.abc import Hashable, Iterator, Sequence

Tokens = tuple[Hashable, ...]  # what one line says

_WINDOW = 300  # lines searched for the next match; difflib's time grows as the square of this


def differing_lines(old: Sequence[Tokens], new: Sequence[Tokens]) -> Iterator[tuple[range, range]]:
    """In order: a line of each that differ, or some lines of one beside an empty range of the other."""
    for old_part, new_part in _stretches(old, new):
        paired = min(len(old_part), len(new_part))
        first = _pairs_before_the_gap([old[each] for each in old_part], [new[each] for each in new_part])
        last = paired - first
        for index in range(first):
            yield old_part[index : index + 1], new_part[index : index + 1]
        if len(old_part) != len(new_part):
            yield old_part[first : len(old_part) - last], new_part[first : len(new_part) - last]
        for index in range(-last, 0):
            yield old_part[index:][:1], new_part[index:][:1]


def _stretches(old: Sequence[Tokens], new: Sequence[Tokens]) -> Iterator[tuple[range, range]]:
    """The parts of each that lie between runs of equal lines."""
    at_old = at_new = 0
    while True:
        while at_old < len(old) and at_new < len(new) and old[at_old] == new[at_new]:
            at_old, at_new = at_old + 1, at_new + 1
        if at_old == len(old) and at_new == len(new):
            return
        old_length, new_length = _to_next_match(old[at_old:], new[at_new:])
        yield range(at_old, at_old + old_length), range(at_new, at_new + new_length)
        at_old, at_new = at_old + old_length, at_new + new_length


def _to_next_match(old: Sequence[Tokens], new: Sequence[Tokens]) -> tuple[int, int]:
    """How many lines of each to pass before they agree again."""
    shared = min(len(old), len(new))
    if old[len(old) - shared :] == new[len(new) - shared :]:  # one gap, and nothing else
        return len(old) - shared, len(new) - shared
    matcher = difflib.SequenceMatcher(None, old[:_WINDOW], new[:_WINDOW], autojunk=False)
    match = matcher.get_matching_blocks()[0]
    if not match.size and old[0] in new:  # a gap that is longer than the window
        return 0, new.index(old[0])
    if not match.size and new[0] in old:
        return old.index(new[0]), 0
    return match.a, match.b


def _pairs_before_the_gap(old: Sequence[Tokens], new: Sequence[Tokens]) -> int:
    """Where to put the lines that one has too many, so that the paired ones are most alike."""
    from_start = itertools.accumulate(map(_likeness, old, new), initial=0)
    from_end = [*itertools.accumulate(map(_likeness, reversed(old), reversed(new)), initial=0)]
    totals = [before + after for before, after in zip(from_start, reversed(from_end))]
    return max(reversed(range(len(totals))), key=totals.__getitem__)


def _likeness(old: Tokens, new: Tokens) -> int:
    return len(set(old) & set(new))
