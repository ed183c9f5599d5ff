"""Finds the jobs below some folders, in the order of their paths."""

import os
from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

from fishcore.advice import message_of
from fishcore.archive.jobs import KEPT_FOLDER, Archive, Job
from fishcore.errors import InputError


class Found(NamedTuple):
    """The jobs, and what the user should know of the folders that gave none."""

    jobs: list[Job]
    by_root: dict[str, list[Job]]  # for each root that holds any, and lies within no other
    warnings: list[str]
    errors: list[str]


def find_jobs(archive: Archive, roots: Sequence[str]) -> Found:
    """Each job once, however the roots overlap. Links to folders are not followed, so none can loop."""
    found = Found([], {}, [], [f"{root}: no such folder" for root in roots if not os.path.exists(root)])
    outermost = _outermost([root for root in roots if os.path.isdir(root)])
    empty = []
    for real, root in sorted(outermost.items(), key=lambda item: PurePath(item[1]).parts):
        jobs, passed_over = _walk(archive, root, real, outermost)
        if jobs:
            found.jobs.extend(jobs)
            found.by_root[root] = jobs
        elif root in passed_over:  # the user named this folder, so must have meant it for a job
            found.errors.append(passed_over.pop(root))
        else:
            empty.append(root)
        found.warnings.extend(passed_over.values())
    # Among others that hold jobs, an empty root is only passed over. So is a file that a wildcard caught.
    messages = found.warnings if found.jobs else found.errors
    messages += [
        f"{root}: found no job here or below. A job is a folder with " + archive.sought for root in empty
    ]
    files = [root for root in roots if os.path.exists(root) and not os.path.isdir(root)]
    messages += [f"{root} is a file, so it was passed over; name folders only" for root in files]
    return found


def _outermost(roots: Sequence[str]) -> dict[PurePath, str]:
    """The roots that lie within no other, by their real paths."""
    real = {_real_path(root): root for root in reversed(roots)}
    return {path: root for path, root in real.items() if real.keys().isdisjoint(path.parents)}


def _real_path(path: str) -> PurePath:
    return PurePath(os.path.realpath(path))


def _walk(
    archive: Archive, root: str, real_root: PurePath, roots: dict[PurePath, str]
) -> tuple[list[Job], dict[str, str]]:
    """The jobs in and below a root, and a message for each folder that might have held more."""
    jobs: list[Job] = []
    passed_over = {}
    waiting = [(root, real_root)]
    while waiting:
        folder, real = waiting.pop()
        folders: list[str] = []
        try:
            files, folders = _contents(folder)
            jobs += archive.jobs_in(folder, files)
        except OSError as error:
            passed_over[folder] = f"{folder} was passed over, because it cannot be read: {error.strerror}"
        except InputError as error:
            if folder == root or os.path.basename(folder) != KEPT_FOLDER:
                passed_over[folder] = f"{folder} was passed over: " + message_of(error)
        below = []
        for name in folders:
            path = name if folder == os.curdir else os.path.join(folder, name)
            target = _real_path(path)  # this sees Windows' junctions too
            if target == real / name:
                below.append((path, target))
            elif roots.keys().isdisjoint([target, *target.parents]):
                passed_over[path] = f"{path} is a link, so it was passed over; name it to include its jobs"
        waiting += reversed(below)
    return jobs, passed_over


def _contents(folder: str) -> tuple[list[str], list[str]]:
    """The names of its files and of its folders. A broken link counts as a file, which cannot be read."""
    files, folders = [], []
    for name in sorted(os.listdir(folder)):
        path = os.path.join(folder, name)
        if os.path.isdir(path):
            folders.append(name)
        elif os.path.isfile(path) or not os.path.exists(path):
            files.append(name)
    return files, folders
