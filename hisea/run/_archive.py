"""HISEA's jobs in an archive: each folder with a control file, of either edition."""

import os
import re
from collections.abc import Sequence
from functools import partial
from pathlib import PurePath

from fishcore.advice import option
from fishcore.archive.jobs import (
    Archive,
    Job,
    OtherWay,
    Pair,
    Rerun,
    files_among,
    is_among,
    kept_folders,
    kept_pair,
)
from fishcore.archive.outcome import LegacyRun, PathName, discard, optional_name, worded_for_python
from fishcore.archive.published import PaperCheck
from fishcore.archive.results import ArchiveResult
from fishcore.archive.running import Roots, run_batch, sweep_of, verify_any
from fishcore.errors import InputError, listed
from fishcore.files.text import decode
from hisea._legacy.edition import MAIN_1988, PC, PcHabits, Program
from hisea._legacy.reading.files import EditionName, Request, edition_named
from hisea.run._legacy import carry_out
from hisea.run._legacy_output import ANALYSIS_FILES, PC_LISTING, RESAMPLING_FILES
from hisea.run._published import CITATION, check_paper

LISTING_1988 = "hisea.lst"  # a bare run prints it, so it has no name of its own
_HEADINGS: dict[str, Program] = {
    "PROGRAM HISEA": "main",
    "OUTPUT FROM ANALYSIS": "analysis",
    "OUTPUT FROM RANDOM": "random",
}
_HEADING_BYTES = 600  # a listing's heading lies within these
_TIE = "the executable prints the tie .03125 as 0.0312 or as 0.0313, by no known rule"
_FIRST_VERSION = "version 1.0 of this suite printed a vanishing estimate, or a variance below 0, as a number"
# Why a kept PC listing may rightly differ, a sign of that in the report, and the habits that would match it.
_OTHER_HABITS = [
    (_TIE, r"kept -?0?\.031[23]", PcHabits(tie_up_in_run_files=False)),
    (_TIE, r"kept -?0?\.031[23]", PcHabits(tie_up_in_tables=True)),
    (_TIE, r"kept -?0?\.031[23]", PcHabits(tie_up_in_run_files=False, tie_up_in_tables=True)),
    (
        _FIRST_VERSION,
        r"kept -?0\.0|\*{6}",
        PcHabits(tie_up_in_run_files=False, stars_vanishing_estimate=False, clamps_covariance=False),
    ),
]


class HiseaArchive(Archive):
    """As in a bare run, the PC edition is taken where a folder has the files of both."""

    program = "hisea"
    citation = CITATION

    def __init__(self, edition: EditionName | None, listing: str | None) -> None:
        self._typed_edition, self._listing = edition, listing
        self._edition = edition or ("1988" if listing else None)  # only that listing has no fixed name
        editions = {None: [PC, MAIN_1988], "pc": [PC], "1988": [MAIN_1988]}[self._edition]
        self._controls = [each.control for each in editions]
        self.sought = " or ".join(self._controls)

    def jobs_in(self, folder: str, names: Sequence[str]) -> list[Job]:
        controls = files_among(folder, [each for each in self._controls if is_among(each, names)])
        if not controls and PC.control in self._controls and is_among(PC_LISTING, names):
            raise InputError(f"it has {PC_LISTING}, but no {PC.control}")
        return [Job(folder, control) for control in controls[:1]]

    def earlier_outputs(self, job: Job, folder: str) -> list[str]:
        if _is_pc(job):
            return files_among(folder, [PC_LISTING, *ANALYSIS_FILES, *RESAMPLING_FILES])
        named = files_among(folder, [self._listing or LISTING_1988])
        if self._listing:
            return named
        paths = [os.path.join(folder, name) for name in sorted(os.listdir(folder))]
        return named + [
            path for path in paths if path not in named and os.path.isfile(path) and _program_of(path)
        ]

    def run(self, job: Job) -> LegacyRun:
        if self._listing and _is_pc(job):
            raise InputError(
                option("--listing") + f" is for the 1988 edition, and this one writes {PC_LISTING}"
            )
        if self._listing and (os.path.isabs(self._listing) or os.pardir in PurePath(self._listing).parts):
            raise InputError(
                option("--listing") + " must be within each job's folder, or the jobs would share it"
            )
        output = None if _is_pc(job) else self._listing or LISTING_1988
        return carry_out(Request(folder=job.folder, edition=self._edition, output=output), discard)

    def rerun(self, job: Job, scratch: str) -> Rerun:
        if _is_pc(job):
            return self._rerun_pc(None, job, scratch)
        rerun = Rerun([], [])
        made: dict[Program, str] = {}
        for kept, program in self._kept_listings(job).items():
            if program not in made:
                made[program] = os.path.join(scratch, program)
                rerun.runs.append(
                    carry_out(Request(program, job.folder, "1988", output=made[program]), discard)
                )
            rerun.pairs.append(Pair(kept, made[program], carriage_control=True))
        return rerun

    def other_ways(self, job: Job) -> list[OtherWay]:
        ways = [OtherWay(why, sign, partial(self._rerun_pc, habits)) for why, sign, habits in _OTHER_HABITS]
        return ways if _is_pc(job) else []

    def words(self) -> list[str]:
        given = {"--edition": self._typed_edition, "--listing": self._listing}
        return [word for flag, value in given.items() if value for word in (flag, value)]

    def _rerun_pc(self, habits: PcHabits | None, job: Job, scratch: str) -> Rerun:
        """Only what it writes is compared: the folder may keep the files of another kind of run."""
        request = Request(folder=job.folder, edition="pc", output=os.path.join(scratch, PC_LISTING))
        run = carry_out(request, discard, habits=habits)
        return Rerun([run], [kept_pair(job, path) for path in run.outputs])

    def _kept_listings(self, job: Job) -> dict[str, Program]:
        """Each 1988 listing, and the program that wrote it. Of two by one program, one may be stale."""
        paths = [path for folder in kept_folders(job.folder) for path in self.earlier_outputs(job, folder)]
        found = {path: _program_of(path) or "main" for path in (paths[:1] if self._listing else paths)}
        old = {path: program for path, program in found.items() if os.path.basename(path) != LISTING_1988}
        if len(set(old.values())) < len(old):
            names = listed([os.path.relpath(path, job.folder) for path in old])
            raise InputError(
                f"it holds several listings ({names}); choose one with " + option("--listing", "FILE")
            )
        return found


def _is_pc(job: Job) -> bool:
    return os.path.basename(job.input).casefold().startswith(PC.control)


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


def batch(
    *roots: Roots,
    edition: str | int | None = None,
    listing: PathName | None = None,
    overwrite: bool = False,
    jobs: int | None = None,
) -> ArchiveResult:
    """Run every job below these folders, in place.

    edition: "pc" or "1988". By default the files in each folder choose.
    listing: The name of each 1988 listing; by default hisea.lst.
    overwrite: Replace the outputs of earlier runs. Without it, nothing is run if there are any.
    jobs: How many to run at once; by default one for each core.
    """
    with worded_for_python():
        return run_batch(
            HiseaArchive(edition_named(edition), optional_name(listing)), sweep_of(roots, jobs), overwrite
        )


def verify(
    *roots: Roots, edition: str | int | None = None, listing: PathName | None = None, jobs: int | None = None
) -> ArchiveResult | PaperCheck:
    """Rerun every job below these folders in a scratch folder, and compare with the outputs kept there.

    With no folder, check the published example against its paper. The keywords are those of `batch`.
    """
    with worded_for_python():
        return verify_any(
            HiseaArchive(edition_named(edition), optional_name(listing)), sweep_of(roots, jobs), check_paper
        )
