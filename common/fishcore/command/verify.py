"""The `verify` subcommand: against the paper, or against a lab's own archive."""

import os
import re
import tempfile
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from fishcore.command.compare import (
    DIFFERENT,
    EXCUSED,
    IDENTICAL,
    RESPACED,
    Comparison,
    Fragile,
    Number,
    compare,
    unmatched,
)
from fishcore.command.console import BAD_INPUT, FAILED, SUCCESS, say
from fishcore.errors import InputError
from fishcore.files.streams import print_text
from fishcore.files.text import find_file, read_text

_MAX_LISTING_BYTES = 2**30  # a listing can be far longer than any input
_BEST_TO_WORST = (IDENTICAL, RESPACED, EXCUSED, DIFFERENT)


class Pair(NamedTuple):
    """An archived output and its counterpart from the rerun, as paths."""

    kept: str
    rerun: str
    carriage_control: bool = False  # whether column 1 is for the printer, and may have been dropped
    fragile: Fragile | None = None


# Reads an archived folder, writes to a scratch folder, and pairs the outputs.
Rerun = Callable[[str, str], list[Pair]]


class OtherWay(NamedTuple):
    """A second way in which a kept output may rightly have been printed."""

    why: str
    sign: str  # a pattern; the rerun is worth its time only if a reported difference matches it
    rerun: Rerun


def check_published(
    tables: Mapping[str, tuple[Sequence[Number], Sequence[Number]]], fragile: Fragile | None = None
) -> int:
    """Report how many published numbers match. Each named table is (published, ours)."""
    total = 0
    misses, excused = [], []
    for name, (published, ours) in tables.items():
        total += len(published)
        for number in unmatched(published, ours):
            where = f"  {name}, line {number.line}: published {number.text}"
            near = [each for each in ours if fragile and fragile.covers(number, each)]
            if fragile and near:
                excused.append(f"{where}, here {near[0].text}; {fragile.why}")
            else:
                misses.append(f"{where} is not reproduced")
    matched = total - len(misses) - len(excused)
    print_text("\n".join([f"{matched} of {total} published numbers match.", *misses, *excused]))
    return FAILED if misses or not total else SUCCESS


def kept_folders(directory: str) -> list[str]:
    """Where an archive's outputs may be: beside the inputs, or in `expected` below them."""
    return [folder for folder in (directory, os.path.join(directory, "expected")) if os.path.isdir(folder)]


def find_kept(directory: str, name: str) -> str | None:
    """The path of the output that the archive kept under this name, if there is one."""
    for folder in kept_folders(directory):
        if found := find_file(os.path.join(folder, name)):
            return found
    return None


def kept_pairs(
    directory: str, scratch: str, names: Sequence[str], carriage_control: bool = False
) -> list[Pair]:
    """The named outputs that the archive kept."""
    pairs = []
    for name in names:
        if kept := find_kept(directory, name):
            pairs.append(Pair(kept, os.path.join(scratch, name), carriage_control))
    return pairs


def _compare_pair(pair: Pair) -> Comparison:
    if not os.path.exists(pair.rerun):
        return Comparison(DIFFERENT, ["the rerun did not write this file"])
    kept, rerun = (read_text(path, _MAX_LISTING_BYTES).lines for path in (pair.kept, pair.rerun))
    return compare(kept, rerun, pair.carriage_control, pair.fragile)


def _compare_rerun(directory: str, rerun: Rerun) -> dict[str, Comparison]:
    with tempfile.TemporaryDirectory() as scratch:
        return {pair.kept: _compare_pair(pair) for pair in rerun(directory, scratch)}


def _verdict(results: dict[str, Comparison]) -> str:
    return max((result.verdict for result in results.values()), key=_BEST_TO_WORST.index, default=DIFFERENT)


def _check_folder(directory: str, rerun: Rerun, other_ways: Sequence[OtherWay]) -> str:
    """Print what became of one folder, and return its verdict."""
    if not os.path.isdir(directory):
        raise InputError("no such folder")
    results = _compare_rerun(directory, rerun)
    if not results:
        raise InputError("it holds no output of an earlier run to compare with")
    verdict = _verdict(results)
    details = [f"{os.path.basename(path)}, {each}" for path in results for each in results[path].details]
    for way in other_ways:
        is_likely = verdict == DIFFERENT and re.search(way.sign, "\n".join(details))
        if is_likely and _verdict(_compare_rerun(directory, way.rerun)) != DIFFERENT:
            verdict, details = EXCUSED, [way.why]
    names = ", ".join(map(os.path.basename, results))
    print_text("\n  ".join([f"{directory}: {verdict} ({names})", *details]))
    return verdict


def verify_archives(
    program: str, directories: Sequence[str], rerun: Rerun, other_ways: Sequence[OtherWay] = ()
) -> int:
    """Check each folder. One that differs may yet match one of `other_ways`."""
    status = SUCCESS
    for directory in directories:
        try:
            if _check_folder(directory, rerun, other_ways) == DIFFERENT:
                status = max(status, FAILED)
        except InputError as error:
            say(program, "error", f"{directory} could not be checked: {error}")
            status = BAD_INPUT
    return status
