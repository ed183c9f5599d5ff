"""`hisea verify`."""

import functools
import math
import os
import re
import tempfile
from collections.abc import Sequence

import click

from fishcore.command import options
from fishcore.command.compare import Number, numbers_in
from fishcore.command.console import FAILED, SUCCESS
from fishcore.command.examples import data_path
from fishcore.command.verify import (
    OtherWay,
    Pair,
    check_published,
    find_kept,
    kept_folders,
    kept_pairs,
    verify_archives,
)
from fishcore.errors import InputError, listed
from fishcore.files.streams import print_text
from fishcore.files.text import decode, read_text
from hisea._commands.legacy import run
from hisea._commands.legacy_output import ANALYSIS_FILES, PC_LISTING, RESAMPLING_FILES
from hisea._commands.program import edition_option
from hisea._legacy.edition import PcHabits, Program
from hisea._legacy.reading.files import EditionName, Request, choose_edition

_MEANING = """
The paper's chinook data were never published, so these standards are synthetic. They were made to
have its means and SDs, and tuned to its RAW and COOK & LORD figures; the Cyber's seeding is a guess.
This shows that the installation reads, computes and lists as it should, and that its estimates are
consistent with the paper's. It does not prove that they equal the original's digit for digit.
For that, run 'hisea verify DIR' on a run that you archived."""
_HEADINGS: dict[str, Program] = {
    "PROGRAM HISEA": "main",
    "OUTPUT FROM ANALYSIS": "analysis",
    "OUTPUT FROM RANDOM": "random",
}
_HEADING_BYTES = 600  # a listing's heading lies within these
_RUNS = 100  # in the paper's Simulation 1
_STANDARD_ERRORS = 3.0  # chance seldom parts two simulations by more
_LEAST_ALLOWANCE = 0.005  # for a figure whose published SD is about 0
_LISTING = "listing"
_TIE = "the executable prints the tie .03125 as 0.0312 or as 0.0313, by no known rule"
_FIRST_VERSION = "version 1.0 of this suite printed a vanishing estimate, or a variance below 0, as a number"
# Why a kept PC listing may rightly differ, how such a difference starts, and the habits that would match it.
_OTHER_HABITS = [
    (_TIE, r"kept -?0?\.031[23]", PcHabits(tie_up_in_run_files=False)),
    (_TIE, r"kept -?0?\.031[23]", PcHabits(tie_up_in_tables=True)),
    (_TIE, r"kept -?0?\.031[23]", PcHabits(tie_up_in_run_files=False, tie_up_in_tables=True)),
    (
        _FIRST_VERSION,
        r"kept -?0\.0",
        PcHabits(tie_up_in_run_files=False, stars_vanishing_estimate=False, clamps_covariance=False),
    ),
]


def _sections(path: str) -> tuple[list[Number], list[Number]]:
    """The settings, means, SDs and sizes; and the three tables of estimates."""
    lines = read_text(path).lines
    first, last = (
        next(number for number, line in enumerate(lines, 1) if words in line)
        for words in ("FUNCTION OF THIS RUN", "THE SIZES OF THE STANDARDS")
    )
    numbers = list(numbers_in([re.sub(r"\.{3,}(?=[ \d])", " ", line) for line in lines]))
    is_row = [bool(re.match(r" ?(ASIA|WEST|CENT|SEBC) ", line)) for line in lines]
    settings = [each for each in numbers if first <= each.line <= last]
    estimates = [each for each in numbers if is_row[each.line - 1]]
    return settings, estimates


def _check_estimates(published: Sequence[Number], ours: Sequence[Number]) -> int:
    """Two simulations differ by chance, by about sqrt(2 / runs) of a cell's published SD."""
    cells = len(published) // 3
    misses = []
    for index, (theirs, mine) in enumerate(zip(published, ours, strict=True)):
        allowed = _STANDARD_ERRORS * math.sqrt(2 / _RUNS) * float(published[cells + index % cells].text)
        if not abs(float(theirs.text) - float(mine.text)) <= max(allowed, _LEAST_ALLOWANCE):
            misses.append(f"  line {theirs.line}: published {theirs.text}, here {mine.text}")
    largest = max(abs(float(theirs.text) - float(mine.text)) for theirs, mine in zip(published, ours))
    agreed = (
        f"{len(published) - len(misses)} of {len(published)} simulated figures agree within Monte Carlo error"
    )
    print_text("\n".join([f"{agreed} (largest difference {largest:.4f}).", *misses]))
    return FAILED if misses else SUCCESS


def verify_published() -> int:
    """Run Simulation 1, compare it with the paper's listing, and return the exit status."""
    print_text("HISEA: Simulation 1 of Millar (1988), on synthetic standards, against the paper's listing.")
    with tempfile.TemporaryDirectory() as scratch:
        path = os.path.join(scratch, _LISTING)
        run(Request(folder=data_path("hisea", ""), edition="1988", output=path))
        settings, estimates = _sections(path)
    published_settings, published_estimates = _sections(data_path("hisea", "published-simulation-1.txt"))
    statuses = (
        check_published({"Simulation 1": (published_settings, settings)}),
        _check_estimates(published_estimates, estimates),
    )
    print_text(_MEANING)
    return max(statuses)


def _program_of(path: str) -> Program | None:
    """Which 1988 program wrote this file, if any did."""
    try:
        with open(path, "rb") as stream:
            start = " ".join(" ".join(decode(stream.read(_HEADING_BYTES), path).lines).split())
    except (OSError, InputError):
        return None
    if re.search(r"EXECUTION DATE: [A-Z][a-z]{2} ", start):
        return None  # the PC edition's date
    return next((program for heading, program in _HEADINGS.items() if heading in start), None)


def _kept_listings(directory: str, name: str | None) -> dict[str, Program]:
    if name is not None:
        path = find_kept(directory, name)
        if path is None:
            raise InputError(f"{name}: no such file")
        return {path: _program_of(path) or "main"}
    folders = kept_folders(directory)
    paths = [os.path.join(folder, entry) for folder in folders for entry in sorted(os.listdir(folder))]
    found = {path: program for path in filter(os.path.isfile, paths) if (program := _program_of(path))}
    if len(set(found.values())) < len(found):
        names = listed([os.path.relpath(path, directory) for path in found])
        raise InputError(f"it holds several listings ({names}); choose one with --listing FILE")
    return found


def _rerun_pc(directory: str, scratch: str, habits: PcHabits | None = None) -> list[Pair]:
    request = Request(folder=directory, edition="pc", output=os.path.join(scratch, PC_LISTING))
    run(request, show=lambda _: None, habits=habits)
    # A folder used for both kinds of run keeps the other kind's files.
    written = [
        name for name in (*ANALYSIS_FILES, *RESAMPLING_FILES) if os.path.exists(os.path.join(scratch, name))
    ]
    return kept_pairs(directory, scratch, [PC_LISTING, *written])


def verify_folders(directories: Sequence[str], edition: EditionName | None, listing: str | None) -> int:
    """Rerun each archived folder, compare with the outputs kept there, and return the exit status."""
    if listing and not edition:
        edition = "1988"  # only its listing has no fixed name

    def is_pc(directory: str) -> bool:
        return choose_edition(Request(folder=directory, edition=edition), []).is_pc

    def rerun_with(habits: PcHabits, directory: str, scratch: str) -> list[Pair]:
        return _rerun_pc(directory, scratch, habits) if is_pc(directory) else []

    def rerun(directory: str, scratch: str) -> list[Pair]:
        if is_pc(directory):
            return _rerun_pc(directory, scratch)
        pairs = []
        for kept, program in _kept_listings(directory, listing).items():
            pairs.append(Pair(kept, os.path.join(scratch, program), carriage_control=True))
            run(Request(program, directory, "1988", output=pairs[-1].rerun))
        return pairs

    others = [
        OtherWay(why, sign, functools.partial(rerun_with, habits)) for why, sign, habits in _OTHER_HABITS
    ]
    return verify_archives("hisea", directories, rerun, others)


@click.command("verify")
@options.archive_arguments
@edition_option
@click.option(
    "--listing", metavar="FILE", help="The kept 1988 listing in each DIR.  [default: found by its heading]"
)
def command(directories: tuple[str, ...], edition: EditionName | None, listing: str | None) -> int:
    """Check against the paper, or rerun each archived DIR."""
    if (edition or listing) and not directories:
        raise click.UsageError("--edition and --listing need a DIR to verify")
    return verify_folders(directories, edition, listing) if directories else verify_published()
