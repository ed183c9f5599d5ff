"""What `batch` and `verify` found, as text, JSON, a table or a web page."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from fishcore.advice import in_python
from fishcore.archive.attempts import FINISHED, NEVER_RUN, PARTIAL, STOPPED
from fishcore.archive.compare import DIFFERENT, EXCUSED, IDENTICAL, RESPACED
from fishcore.archive.jobs import COULD_NOT_RUN, JobReport
from fishcore.archive.outcome import BAD_INPUT, FAILED, SUCCESS, message_lines
from fishcore.errors import counted
from fishcore.reports.provenance import Provenance

if TYPE_CHECKING:
    import pandas

# In the order of the closing count. The rare ones are left out of it when there are none.
_VERDICTS = {
    "batch": (FINISHED, STOPPED, COULD_NOT_RUN),
    "verify": (IDENTICAL, RESPACED, EXCUSED, PARTIAL, DIFFERENT, COULD_NOT_RUN, NEVER_RUN),
}
_RARE = (RESPACED, EXCUSED, PARTIAL, NEVER_RUN)
_METHODS = (
    "Each job that has kept outputs was run again, in a scratch folder. Nothing in the archive was changed.",
    "The new outputs were compared with the kept ones line by line, apart from dates and line ends.",
    "An identical job repeats the old program's answer, right or wrong; a warning says where it is in doubt.",
)


def job_lines(job: JobReport) -> list[str]:
    """What `verify` prints of one job."""
    names = ", ".join(job.outputs) or os.path.basename(job.input)  # a folder may hold several jobs
    absent = [f"not kept, so not compared: {', '.join(job.absent)}"] if job.absent else []
    return [f"{job.folder}: {job.verdict} ({names})", *(f"  {each}" for each in (*absent, *job.differences))]


class ArchiveResult(NamedTuple):
    """What became of every job below some folders."""

    jobs: tuple[JobReport, ...]  # in the order of their paths
    counts: Mapping[str, int]  # of the jobs with each verdict
    warned: int  # how many jobs have a warning
    doubts: Sequence[str]  # the warnings about folders, and not about jobs
    failures: Sequence[str]  # likewise the errors
    run: Provenance
    citation: str  # of the original program

    @property
    def is_verify(self) -> bool:
        """Whether the jobs were compared with their kept outputs, and not run in place."""
        return self.run.words[1] == "verify"

    @property
    def warnings(self) -> list[str]:
        """The command's warnings, with calls in place of commands. Each names its job."""
        return [*map(in_python, self._warnings())]

    @property
    def errors(self) -> list[str]:
        """The command's errors. Each names its job or folder."""
        return [*map(in_python, self._errors())]

    @property
    def status(self) -> int:
        """The command's exit status: 2 if a job could not run, 1 if one differed or stopped, otherwise 0."""
        if self.failures or COULD_NOT_RUN in self.counts:
            return BAD_INPUT
        return FAILED if DIFFERENT in self.counts or STOPPED in self.counts else SUCCESS

    @property
    def has_doubts(self) -> bool:
        """Whether there is a warning, or a job of which only some outputs were kept."""
        return bool(self.warned or self.doubts or PARTIAL in self.counts)

    def _warnings(self) -> list[str]:
        return [*(each for job in self.jobs for each in job.warnings), *self.doubts]

    def _errors(self) -> list[str]:
        return [*(each for job in self.jobs for each in job.errors), *self.failures]

    def closing_line(self) -> str:
        """The count of each outcome."""
        verdicts = [each for each in _VERDICTS[self.run.words[1]] if each in self.counts or each not in _RARE]
        outcomes = ", ".join(
            f"{self.counts.get(each, 0)} {'with ' * (each == RESPACED)}{each}" for each in verdicts
        )
        warned = f"{self.warned} {'holds' if self.warned == 1 else 'hold'} an answer that we warn of"
        return f"{counted(sum(self.counts.values()), 'job')}: {outcomes}; {warned}."

    def summary(self) -> str:
        """The text that the command prints."""
        if not self.counts.keys() - {NEVER_RUN}:
            return ""
        shown = [job for job in self.jobs if self.is_verify]
        return "\n".join([*(line for job in shown for line in job_lines(job)), self.closing_line()])

    def to_dict(self) -> dict[str, object]:
        """What the command prints as JSON."""
        return {
            "jobs": [*map(_job_document, self.jobs)],
            "counts": {each: self.counts.get(each, 0) for each in _VERDICTS[self.run.words[1]]},
            "warned": self.warned,
            "warnings": [*map(str, self._warnings())],
            "errors": [*map(str, self._errors())],
            "run": self.run.document(),
        }

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each job, with its verdict and its messages."""
        from fishcore.reports.exports import data_frame

        rows = [[each if isinstance(each, str) else "; ".join(each) for each in job] for job in self.jobs]
        return data_frame([JobReport._fields, *rows])

    def to_html(self) -> str:
        """The command's report: one web page."""
        from fishcore.reports.page import Items, Page, Table
        from fishcore.reports.webpage import web_page

        rows = [
            [
                job.folder,
                os.path.basename(job.input),
                job.verdict,
                ", ".join(job.outputs),
                str(len(job.warnings)),
            ]
            for job in self.jobs
        ]
        remarks = [job_lines(job) for job in self.jobs]
        page = Page(
            f"{self.run.words[0].upper()}: an archive {'checked' if self.is_verify else 'run'}",
            answer=[self.closing_line()],
            doubts=["Error: " + each for each in self._errors()],
            blocks=[
                Table(["Folder", "Input", "Verdict", "Outputs", "Warnings"], rows, labels=4),
                *(Items(title, [line.strip() for line in lines]) for title, *lines in remarks),
            ],
            methods=_METHODS if self.is_verify else (),
            citations=[self.citation],
        )
        return web_page(page, self.run, self._warnings())

    def __repr__(self) -> str:
        return "\n".join(filter(None, [self.summary(), *message_lines(self.warnings, self.errors)]))


def _job_document(job: JobReport) -> dict[str, object]:
    return {
        name: value if isinstance(value, str) else [*map(str, value)] for name, value in job._asdict().items()
    }
