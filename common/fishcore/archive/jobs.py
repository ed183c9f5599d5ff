"""A job in an archive, what each program must know about its own, and what becomes of one."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

from fishcore.archive.compare import Fragile
from fishcore.archive.outcome import LegacyRun
from fishcore.files.text import find_file

KEPT_FOLDER = "expected"  # an archive may keep its outputs in a folder of this name, below their inputs
COULD_NOT_RUN = "could not run"


class Job(NamedTuple):
    """One run of an old program."""

    folder: str
    input: str  # the path of the file that says what to do


class JobReport(NamedTuple):
    """What became of one job. Each of its warnings and errors names it."""

    folder: str
    input: str
    verdict: str
    warnings: Sequence[str] = ()
    errors: Sequence[str] = ()
    outputs: Sequence[str] = ()  # the names of those written, or compared
    absent: Sequence[str] = ()  # the names of those that the archive did not keep
    differences: Sequence[str] = ()


class Pair(NamedTuple):
    """An output of a rerun, and the archive's copy of it, as paths."""

    kept: str | None
    rerun: str
    carriage_control: bool = False  # whether column 1 is for the printer, and may have been dropped
    fragile: Fragile | None = None


class Rerun(NamedTuple):
    """A job run again in a scratch folder."""

    runs: list[LegacyRun]
    pairs: list[Pair]


class OtherWay(NamedTuple):
    """A second way in which a kept output may rightly have been printed."""

    why: str
    sign: str  # a pattern; the rerun is worth its time only if a reported difference matches it
    rerun: Callable[[Job, str], Rerun]


class Archive(ABC):
    """One program's jobs, under the user's options. It is sent to the workers, so it must pickle."""

    program: str
    citation: str  # of the original
    sought: str  # what makes a folder a job, to follow "A job is a folder with"

    @abstractmethod
    def jobs_in(self, folder: str, names: Sequence[str]) -> list[Job]:
        """The jobs of a folder with files of these names. Only part of a job is an InputError."""

    @abstractmethod
    def earlier_outputs(self, job: Job, folder: str) -> list[str]:
        """The paths of the job's outputs that are in this folder."""

    @abstractmethod
    def run(self, job: Job) -> LegacyRun:
        """Run the job in its own folder, with nothing on the screen."""

    @abstractmethod
    def rerun(self, job: Job, scratch: str) -> Rerun:
        """Run the job with its outputs going to `scratch`, and pair them with those kept."""

    def other_ways(self, job: Job) -> list[OtherWay]:
        """What to try before a job is called different."""
        return []

    def words(self) -> list[str]:
        """The user's options, as they would be typed."""
        return []

    def name_of(self, job: Job) -> str:
        """What a message calls the job."""
        return job.folder

    def named(self, job: Job, messages: Sequence[str]) -> list[str]:
        """The messages, with the job's name before each that does not open with one of its files."""
        folder = os.path.join(job.folder, "")
        return [each if each.startswith(folder) else f"{self.name_of(job)}: " + each for each in messages]


def files_among(folder: str, names: Sequence[str]) -> list[str]:
    """The paths of those of the named files that the folder holds."""
    return [found for name in names if (found := find_file(os.path.join(folder, name)))]


def is_among(wanted: str, names: Sequence[str]) -> bool:
    """Whether `find_file` would find this file in a folder of these names."""
    return any(name.casefold() in (wanted.casefold(), wanted.casefold() + ".txt") for name in names)


def kept_folders(folder: str) -> list[str]:
    """Where a job's outputs may have been kept."""
    return [each for each in (folder, os.path.join(folder, KEPT_FOLDER)) if os.path.isdir(each)]


def kept_pair(job: Job, rerun: str) -> Pair:
    """A rerun's output, with the kept one of its name if there is one."""
    found = (find_file(os.path.join(each, os.path.basename(rerun))) for each in kept_folders(job.folder))
    return Pair(next(filter(None, found), None), rerun)
