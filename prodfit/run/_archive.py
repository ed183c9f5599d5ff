"""PRODFIT's jobs in an archive: each .PAR, with the .LIS of its name."""

import contextlib
import os
from collections.abc import Sequence

from fishcore.archive.jobs import (
    Archive,
    Job,
    Rerun,
    files_among,
    is_among,
    kept_pair,
)
from fishcore.archive.outcome import LegacyRun, worded_for_python
from fishcore.archive.published import PaperCheck
from fishcore.archive.results import ArchiveResult
from fishcore.archive.running import Roots, run_batch, sweep_of, verify_any
from fishcore.errors import InputError
from prodfit.run._legacy import INPUT_NAMES, LegacyRequest, carry_out, listing_name
from prodfit.run._published import CITATION, check_paper

# AD Model Builder, which is common in the same archives, also writes .par files. They open with this.
_ADMB_OPENING = b"# Number of parameters"


class ProdfitArchive(Archive):
    """A folder may hold several jobs."""

    program = "prodfit"
    citation = CITATION
    sought = "a .PAR file"

    def jobs_in(self, folder: str, names: Sequence[str]) -> list[Job]:
        paths = [os.path.join(folder, name) for name in names if _is_input(name, names)]
        if not paths and any(is_among(listing_name(name), names) for name in INPUT_NAMES):
            raise InputError("it has PRODFIT's listing, but no .PAR file")
        return [Job(folder, path) for path in paths if not _is_admb(path)]

    def earlier_outputs(self, job: Job, folder: str) -> list[str]:
        return files_among(folder, [listing_name(job.input)])

    def run(self, job: Job) -> LegacyRun:
        return carry_out(LegacyRequest(job.folder, os.path.basename(job.input)))

    def rerun(self, job: Job, scratch: str) -> Rerun:
        listing = os.path.join(scratch, listing_name(job.input))
        run = carry_out(LegacyRequest(job.folder, os.path.basename(job.input), listing))
        return Rerun([run], [kept_pair(job, listing)._replace(carriage_control=True)])

    def name_of(self, job: Job) -> str:
        return job.input


def _is_input(name: str, names: Sequence[str]) -> bool:
    """Notepad's COD.PAR.txt is one too, unless COD.PAR is there: both would write COD.LIS."""
    if name.startswith("._"):  # what a Mac leaves beside each file on a shared drive
        return False
    if name.casefold().endswith(".par.txt"):
        return os.path.splitext(name)[0].casefold() not in map(str.casefold, names)
    return name.casefold().endswith(".par")


def _is_admb(path: str) -> bool:
    with contextlib.suppress(OSError), open(path, "rb") as stream:
        return stream.read(len(_ADMB_OPENING)) == _ADMB_OPENING
    return False


def batch(*roots: Roots, overwrite: bool = False, jobs: int | None = None) -> ArchiveResult:
    """Run every .PAR file below these folders, in place.

    overwrite: Replace the outputs of earlier runs. Without it, nothing is run if there are any.
    jobs: How many to run at once; by default one for each core.
    """
    with worded_for_python():
        return run_batch(ProdfitArchive(), sweep_of(roots, jobs), overwrite)


def verify(*roots: Roots, jobs: int | None = None) -> ArchiveResult | PaperCheck:
    """Rerun every job below these folders in a scratch folder, and compare with the outputs kept there.

    With no folder, check the published example against its paper. The keywords are those of `batch`.
    """
    with worded_for_python():
        return verify_any(ProdfitArchive(), sweep_of(roots, jobs), check_paper)
