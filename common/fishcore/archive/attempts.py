"""The work on one job, which a worker does: run it in place, or rerun it and compare."""

import os
import re
import tempfile
from collections.abc import Callable

from fishcore.advice import message_of
from fishcore.archive.compare import DIFFERENT, EXCUSED, IDENTICAL, RESPACED, Comparison, compare
from fishcore.archive.jobs import COULD_NOT_RUN, Archive, Job, JobReport, Pair, Rerun, kept_folders
from fishcore.errors import InputError, OutputError
from fishcore.files.text import read_text

FINISHED, STOPPED = "finished", "stopped early"
PARTIAL, NEVER_RUN = "partial", "never run"

_MAX_LISTING_BYTES = 2**30  # a listing can be far longer than any input
_BEST_TO_WORST = (IDENTICAL, RESPACED, EXCUSED, DIFFERENT)

Attempt = Callable[[Archive, Job], JobReport]


def failed(archive: Archive, job: Job, cause: str) -> JobReport:
    """The report of a job that could not run."""
    return JobReport(*job, COULD_NOT_RUN, errors=archive.named(job, [cause]))


def safely(attempt: Attempt, archive: Archive, job: Job) -> JobReport:
    """Whatever goes wrong with one job, the others must still be done."""
    try:
        return attempt(archive, job)
    except (InputError, OutputError) as error:
        return failed(archive, job, message_of(error))
    except MemoryError:
        return failed(archive, job, "not enough memory for this job")
    except OSError as error:
        return failed(archive, job, str(error))
    except Exception as error:
        return failed(archive, job, f"{archive.program} met a fault of its own: {error!r}")


def run_in_place(archive: Archive, job: Job) -> JobReport:
    """As the bare command would in the job's folder."""
    run = archive.run(job)
    return JobReport(
        *job,
        STOPPED if run.stops else FINISHED,
        warnings=archive.named(job, run.doubts),
        errors=archive.named(job, run.stops),
        outputs=[*map(os.path.basename, run.outputs)],
    )


def rerun_and_compare(archive: Archive, job: Job) -> JobReport:
    """Nothing in the job's folder changes. A stop that the archive kept is a warning, not a failure."""
    if not any(archive.earlier_outputs(job, folder) for folder in kept_folders(job.folder)):
        return JobReport(*job, NEVER_RUN)
    with tempfile.TemporaryDirectory() as scratch:
        rerun = archive.rerun(job, scratch)
        verdict, differences = _compare_all(rerun)
        absent = [pair.rerun for pair in rerun.pairs if not pair.kept and os.path.getsize(pair.rerun)]
    kept = [pair.kept for pair in rerun.pairs if pair.kept]
    if not kept:
        return JobReport(*job, NEVER_RUN)
    if verdict == DIFFERENT and (why := _other_way_that_matches(archive, job, differences)):
        verdict, differences = EXCUSED, [why]
    return JobReport(
        *job,
        PARTIAL if absent and verdict != DIFFERENT else verdict,
        warnings=archive.named(job, [each for run in rerun.runs for each in (*run.doubts, *run.stops)]),
        outputs=[*map(os.path.basename, kept)],
        absent=[*map(os.path.basename, absent)],
        differences=differences,
    )


def _compare_pair(kept: str, pair: Pair) -> Comparison:
    old, new = (read_text(path, _MAX_LISTING_BYTES).lines for path in (kept, pair.rerun))
    return compare(old, new, pair.carriage_control, pair.fragile)


def _compare_all(rerun: Rerun) -> tuple[str, list[str]]:
    """The worst verdict on the kept outputs, and each difference under its file's name."""
    results = {pair.kept: _compare_pair(pair.kept, pair) for pair in rerun.pairs if pair.kept}
    verdict = max((each.verdict for each in results.values()), key=_BEST_TO_WORST.index, default=DIFFERENT)
    return verdict, [
        f"{os.path.basename(path)}, {each}" for path in results for each in results[path].details
    ]


def _other_way_that_matches(archive: Archive, job: Job, differences: list[str]) -> str | None:
    for way in archive.other_ways(job):
        if re.search(way.sign, "\n".join(differences)):
            with tempfile.TemporaryDirectory() as scratch:
                if _compare_all(way.rerun(job, scratch))[0] != DIFFERENT:
                    return way.why
    return None
