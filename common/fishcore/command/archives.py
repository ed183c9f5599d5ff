"""The shell's face of `batch`, `verify` and `example`, which is the same for the three programs."""

from collections.abc import Callable
from typing import NamedTuple

import click

from fishcore.archive.attempts import NEVER_RUN
from fishcore.archive.examples import Example
from fishcore.archive.jobs import Archive, JobReport
from fishcore.archive.outcome import FAILED, SUCCESS
from fishcore.archive.published import PaperCheck
from fishcore.archive.results import ArchiveResult, job_lines
from fishcore.archive.running import MOST_WORKERS, Sweep, run_batch, verify_any
from fishcore.command import options
from fishcore.command.console import Outcome, Progress, report
from fishcore.command.folders import expanded
from fishcore.files.output import OutputFiles
from fishcore.files.streams import print_text


class Manner(NamedTuple):
    """The options that say how to work and what to show."""

    roots: tuple[str, ...]
    jobs: int | None
    as_json: bool
    quiet: bool
    strict: bool
    report_path: str | None = None


def _roots(metavar: str, required: bool) -> Callable[[options.Command], options.Command]:
    return click.argument(
        "roots", metavar=metavar, nargs=-1, required=required, callback=lambda _, __, names: expanded(names)
    )


_shared_options = options.combine(
    click.option(
        "--jobs",
        type=click.IntRange(1, MOST_WORKERS),
        metavar="N",
        help="How many jobs to run at once.  [default: one for each core]",
    ),
    click.option("--json", "as_json", is_flag=True, help="Print JSON instead of the summary."),
    options.warning_options,
    options.gathered("manner", Manner),
)
# A command with either of these takes `manner: Manner`; `batch` also takes `overwrite`.
batch_options = options.combine(
    _roots("ROOT...", required=True),
    click.option("--overwrite", is_flag=True, help="Replace the outputs of earlier runs."),
    _shared_options,
)
verify_options = options.combine(_roots("[ROOT]...", required=False), options.report_option, _shared_options)


class _Watcher:
    """Prints each job's lines and messages as it ends."""

    def __init__(self, program: str, manner: Manner, lists_jobs: bool) -> None:
        self._program, self._manner = program, manner
        self._lists_jobs = lists_jobs and not manner.as_json
        self._waiting: list[str] = []
        self._has_listed = False
        self.progress = Progress(f"{program}: job", quiet_seconds=0)

    def sweep(self) -> Sweep:
        manner = self._manner
        keeps_reports = manner.as_json or bool(manner.report_path)
        return Sweep(manner.roots, manner.jobs, self, self.progress, keeps_reports)

    def __call__(self, job: JobReport) -> None:
        if self._lists_jobs or job.errors or (job.warnings and not self._manner.quiet):
            self.progress.clear()
        if self._lists_jobs:
            self._list(job)
        report(self._program, Outcome(job.warnings, job.errors), self._manner.quiet)

    def _list(self, job: JobReport) -> None:
        """If no job was ever run there is only an error to print, so such jobs wait for one that was."""
        self._waiting += job_lines(job)
        self._has_listed |= job.verdict != NEVER_RUN
        if self._has_listed:
            print_text("\n".join(self._waiting))
            self._waiting.clear()


def _conclude(program: str, result: ArchiveResult | PaperCheck, manner: Manner) -> int:
    if isinstance(result, PaperCheck):
        text, has_doubts = result.summary(), False
    else:
        report(program, Outcome(result.doubts, result.failures), manner.quiet)
        text, has_doubts = result.closing_line() if result.summary() else "", result.has_doubts
    if manner.as_json:
        from fishcore.reports.exports import json_text

        text = json_text(result.to_dict())
    if text:
        print_text(text)
    return max(result.status, FAILED if manner.strict and has_doubts else SUCCESS)


def batch(archive: Archive, manner: Manner, overwrite: bool) -> int:
    """Run the jobs in place, and return the exit status."""
    watcher = _Watcher(archive.program, manner, lists_jobs=False)
    with watcher.progress:
        result = run_batch(archive, watcher.sweep(), overwrite)
    return _conclude(archive.program, result, manner)


def verify(archive: Archive, manner: Manner, check_paper: Callable[[], PaperCheck]) -> int:
    """Check the jobs, or without a root the published example, and return the exit status."""
    watcher = _Watcher(archive.program, manner, lists_jobs=True)
    with OutputFiles() as outputs, watcher.progress:
        if manner.report_path:
            from fishcore.reports import webpage

            webpage.check_name(manner.report_path)
            outputs.write(manner.report_path, b"")  # a locked file fails now, not after every job
        result = verify_any(archive, watcher.sweep(), check_paper)
        if manner.report_path:
            outputs.write(manner.report_path, webpage.file_bytes(result.to_html()))
    return _conclude(archive.program, result, manner)


def example_command(write_example: Callable[[str], Example]) -> click.Command:
    """The command for a program's `run.example`."""

    @click.command("example")
    @options.example_argument
    def command(directory: str) -> int:
        """Write the published example's inputs to DIR."""
        print_text(write_example(directory).summary())
        return SUCCESS

    return command
