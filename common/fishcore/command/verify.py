"""The `verify` subcommand: against the paper, or against a lab's own archive."""

import os
import tempfile
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from fishcore.command.compare import DIFFERENT, IDENTICAL, RESPACED, Comparison, Number, compare, unmatched
from fishcore.command.console import BAD_INPUT, FAILED, SUCCESS, say
from fishcore.errors import InputError
from fishcore.files.output import print_text
from fishcore.files.text import find_file, read_text

_MAX_LISTING_BYTES = 2**30  # a listing can be far longer than any input
_BEST_TO_WORST = (IDENTICAL, RESPACED, DIFFERENT)


class Pair(NamedTuple):
    """An archived output and its counterpart from the rerun, as paths."""

    kept: str
    rerun: str
    carriage_control: bool = False  # whether column 1 is for the printer, and may have been dropped


def check_published(tables: Mapping[str, tuple[Sequence[Number], Sequence[Number]]]) -> int:
    """Report how many published numbers match. Each named table is (published, ours)."""
    total = 0
    misses = []
    for name, (published, ours) in tables.items():
        total += len(published)
        misses += [
            f"  {name}, line {number.line}: published {number.text} is not reproduced"
            for number in unmatched(published, ours)
        ]
    print_text("\n".join([f"{total - len(misses)} of {total} published numbers match.", *misses]))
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
    return compare(kept, rerun, pair.carriage_control)


def verify_archives(program: str, directories: Sequence[str], rerun: Callable[[str, str], list[Pair]]) -> int:
    """Check each folder. `rerun(folder, scratch)` reads one, writes the other and pairs the outputs."""
    status = SUCCESS
    for directory in directories:
        try:
            if not os.path.isdir(directory):
                raise InputError("no such folder")
            with tempfile.TemporaryDirectory() as scratch:
                results = [(pair.kept, _compare_pair(pair)) for pair in rerun(directory, scratch)]
            if not results:
                raise InputError("it holds no output of an earlier run to compare with")
        except InputError as error:
            say(program, "error", f"{directory} could not be checked: {error}")
            status = BAD_INPUT
            continue
        verdict = max((result.verdict for _, result in results), key=_BEST_TO_WORST.index)
        lines = [f"{directory}: {verdict} ({', '.join(os.path.basename(path) for path, _ in results)})"]
        for path, result in results:
            lines += [f"  {os.path.basename(path)}, {detail}" for detail in result.details]
        print_text("\n".join(lines))
        if verdict == DIFFERENT:
            status = max(status, FAILED)
    return status
