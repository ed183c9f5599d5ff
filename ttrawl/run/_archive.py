"""TTRAWL's jobs in an archive: each folder that holds the data file which its answers name."""

import os
from collections.abc import Sequence
from pathlib import PurePath

from fishcore.advice import option
from fishcore.archive.jobs import (
    Archive,
    Job,
    Rerun,
    files_among,
    is_among,
    kept_pair,
)
from fishcore.archive.outcome import LegacyRun, PathName, discard, optional_name, worded_for_python
from fishcore.archive.published import PaperCheck
from fishcore.archive.results import ArchiveResult
from fishcore.archive.running import Roots, run_batch, sweep_of, verify_any
from fishcore.errors import InputError
from fishcore.files.identity import same_file
from fishcore.files.text import find_file
from ttrawl._legacy.dialogue import Dialogue
from ttrawl.run._legacy import ANSWERS, PARAMS, RPROBS, LegacyRequest, carry_out, open_answers
from ttrawl.run._published import CITATION, RESIDUAL, check_paper

_OUTPUTS = (PARAMS, RPROBS)
_NAME_THE_ANSWERS = "give the file of answers with " + option("--answers", "FILE")


class TtrawlArchive(Archive):
    """A folder's own answers come first. The file that the user named serves the folders without any."""

    program = "ttrawl"
    citation = CITATION
    sought = "the data file that its answers name; " + _NAME_THE_ANSWERS

    def __init__(self, answers: str | None) -> None:
        self._answers = answers
        self._shared = find_file(answers) if answers else None

    def jobs_in(self, folder: str, names: Sequence[str]) -> list[Job]:
        was_run = any(is_among(name, names) for name in _OUTPUTS)
        answers = find_file(os.path.join(folder, self._answers or ANSWERS)) or self._shared
        if answers is None:
            if was_run:
                raise InputError(
                    f"it has TTRAWL's outputs but no file {self._answers or ANSWERS}; " + _NAME_THE_ANSWERS
                )
            return []
        # Shared answers are tried on every folder, so most that do not suit them were never meant to.
        is_meant = was_run or not (self._shared and same_file(answers, self._shared))
        try:
            data = Dialogue(open_answers(answers), discard).ask_data_file(folder)
        except InputError:
            if is_meant:
                raise
            return []
        return [Job(folder, answers)] if is_meant or _lies_in(folder, data) else []

    def earlier_outputs(self, job: Job, folder: str) -> list[str]:
        return files_among(folder, _OUTPUTS)

    def run(self, job: Job) -> LegacyRun:
        return carry_out(LegacyRequest(job.folder, job.input), discard)

    def rerun(self, job: Job, scratch: str) -> Rerun:
        paths = [os.path.join(scratch, name) for name in _OUTPUTS]
        run = carry_out(LegacyRequest(job.folder, job.input, *paths), discard)
        return Rerun([run], [kept_pair(job, path)._replace(fragile=RESIDUAL) for path in paths])

    def words(self) -> list[str]:
        return ["--answers", self._answers] if self._answers else []


def _lies_in(folder: str, path: str) -> bool:
    return PurePath(os.path.abspath(path)).is_relative_to(os.path.abspath(folder))


def batch(
    *roots: Roots, answers: PathName | None = None, overwrite: bool = False, jobs: int | None = None
) -> ArchiveResult:
    """Run every job below these folders, in place.

    answers: The file of four answers. Each folder's own is used if it has one; by default, `answers`.
    overwrite: Replace the outputs of earlier runs. Without it, nothing is run if there are any.
    jobs: How many to run at once; by default one for each core.
    """
    with worded_for_python():
        return run_batch(TtrawlArchive(optional_name(answers)), sweep_of(roots, jobs), overwrite)


def verify(
    *roots: Roots, answers: PathName | None = None, jobs: int | None = None
) -> ArchiveResult | PaperCheck:
    """Rerun every job below these folders in a scratch folder, and compare with the outputs kept there.

    With no folder, check the published example against its paper. The keywords are those of `batch`.
    """
    with worded_for_python():
        return verify_any(TtrawlArchive(optional_name(answers)), sweep_of(roots, jobs), check_paper)
