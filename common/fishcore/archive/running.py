"""`batch` and `verify` on a whole archive. The shell and Python both come through here."""

import collections
import contextlib
import os
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from fishcore.advice import command, option, remedy
from fishcore.archive.attempts import NEVER_RUN, Attempt, failed, rerun_and_compare, run_in_place, safely
from fishcore.archive.cores import usable_cores
from fishcore.archive.jobs import Archive, Job, JobReport, kept_folders
from fishcore.archive.outcome import PathName
from fishcore.archive.published import PaperCheck
from fishcore.archive.results import ArchiveResult
from fishcore.archive.walking import Found, find_jobs
from fishcore.archive.workers import in_order
from fishcore.errors import InputError, counted
from fishcore.reports.provenance import provenance

MOST_WORKERS = 256
_LOST = "its worker process ended before the job did; " + option("--jobs", "1") + " runs without workers"
Roots = PathName | Iterable[PathName]


class Sweep(NamedTuple):
    """How to go through an archive."""

    roots: Sequence[str]
    workers: int | None = None  # None for one a core
    watch: Callable[[JobReport], None] = lambda _report: None  # is given each report, in order
    advance: Callable[[int, int], None] = lambda _done, _total: None  # is told how far the work has come
    keeps_reports: bool = True  # without them, the result has only counts, and memory does not grow


def sweep_of(roots: Sequence[Roots], jobs: int | None) -> Sweep:
    """From Python's arguments, of which each is a folder or a list of folders."""
    if jobs is not None and jobs not in range(1, MOST_WORKERS + 1):
        raise InputError(f"jobs must be a whole number from 1 to {MOST_WORKERS}, not {jobs!r}")
    lists = [[root] if isinstance(root, str | os.PathLike) else root for root in roots]
    folders = [os.fspath(folder) for each in lists for folder in each]
    if roots and not folders:
        raise InputError("the list of folders is empty")
    return Sweep(folders, jobs and int(jobs))


def run_batch(archive: Archive, sweep: Sweep, overwrite: bool) -> ArchiveResult:
    """Run every job in place."""
    if not sweep.roots:
        raise InputError("name a folder that holds the jobs")
    found = find_jobs(archive, sweep.roots)
    if not overwrite:
        _refuse_to_replace(archive, sweep.roots, found.jobs)
    return _go_through(archive, "batch", run_in_place, found, sweep)


def run_verify(archive: Archive, sweep: Sweep) -> ArchiveResult:
    """Rerun every job in a scratch folder, and compare."""
    found = find_jobs(archive, sweep.roots)
    for root in _never_run(archive, found):
        found.errors.append(f"{root} could not be checked: it holds no output of an earlier run")
    result = _go_through(archive, "verify", rerun_and_compare, found, sweep)
    if {*result.counts} == {NEVER_RUN} and not result.failures:
        jobs = counted(result.counts[NEVER_RUN], "job")
        return result._replace(failures=[f"found {jobs}, but no output of an earlier run to compare with"])
    return result


def _never_run(archive: Archive, found: Found) -> list[str]:
    """The roots that are a job's own folder, with nothing in or below them to check."""

    def was_run(job: Job) -> bool:
        return any(_earlier_outputs(archive, job, folder) for folder in kept_folders(job.folder))

    return [
        root for root, jobs in found.by_root.items() if jobs[0].folder == root and not any(map(was_run, jobs))
    ]


def verify_any(
    archive: Archive, sweep: Sweep, check_paper: Callable[[], PaperCheck]
) -> ArchiveResult | PaperCheck:
    """Without a root, `verify` checks the published example."""
    if sweep.roots:
        return run_verify(archive, sweep)
    if archive.words():
        raise InputError(option(archive.words()[0]) + " needs a folder to verify")
    return check_paper()


def _refuse_to_replace(archive: Archive, roots: Sequence[str], jobs: Sequence[Job]) -> None:
    """An archive's listings may be the only copies."""
    earlier = [path for job in jobs for path in _earlier_outputs(archive, job, job.folder)[:1]]
    if earlier:
        have = "has" if len(earlier) == 1 else "have"
        raise InputError(
            f"nothing was run, because {len(earlier)} of {counted(len(jobs), 'job')} already {have} outputs, "
            f"such as {earlier[0]}. To replace them, add "
            + remedy("--overwrite")
            + ". To check them and change nothing, run: "
            + command([archive.program, "verify", *roots, *archive.words()])
        )


def _earlier_outputs(archive: Archive, job: Job, folder: str) -> list[str]:
    try:
        return archive.earlier_outputs(job, folder)
    except InputError:  # two whose names differ only in case
        return [f"those in {folder}"]


def _go_through(archive: Archive, name: str, attempt: Attempt, found: Found, sweep: Sweep) -> ArchiveResult:
    counts: collections.Counter[str] = collections.Counter()
    kept, warned = [], 0
    work = partial(safely, attempt, archive)
    lost = partial(failed, archive, cause=_LOST)
    sweep.advance(0, len(found.jobs))
    with contextlib.closing(in_order(work, found.jobs, sweep.workers or usable_cores(), lost)) as reports:
        for done, report in enumerate(reports, 1):
            counts[report.verdict] += 1
            warned += bool(report.warnings)
            if sweep.keeps_reports:
                kept.append(report)
            sweep.watch(report)
            sweep.advance(done, len(found.jobs))
    run = provenance([archive.program, name, *sweep.roots, *archive.words()])
    return ArchiveResult(
        tuple(kept), dict(counts), warned, found.warnings, found.errors, run, archive.citation
    )
