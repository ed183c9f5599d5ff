"""Times whole processes side by side, on Linux or macOS."""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from fishcore.reports.formatting import text_table
from tests.support import write_files

ROUNDS = int(os.environ.get("FISHERIES_ROUNDS", "9"))
BIN = Path(sys.executable).parent
REFERENCE = os.environ.get("FISHERIES_REFERENCE")
# A child's peak memory starts at its parent's, so a small interpreter does the measuring.
STOPWATCH = """
import os, sys, time
start = time.perf_counter()
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ,
                       file_actions=[(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)])
_, status, usage = os.wait4(child, 0)
print(status, time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
"""


class Job(NamedTuple):
    command: list
    files: dict


def ours(command, files):
    program, *arguments = command.split()
    return Job([BIN / program, *arguments], files)


def importing(module):
    return Job([sys.executable, "-c", f"import {module}"], {})


def measure(jobs, rounds):
    """Median seconds and peak MB of each job. They take turns, after a round that warms the caches."""
    with tempfile.TemporaryDirectory() as scratch:
        folders = [write_files(Path(scratch, str(index)), job.files) for index, job in enumerate(jobs)]
        results = [[run_once(job, folder) for job, folder in zip(jobs, folders)] for _ in range(rounds + 1)]
    by_job = zip(*results[1:])
    return [(statistics.median(time for time, _ in runs), max(peak for _, peak in runs)) for runs in by_job]


def run_once(job, folder):
    command = [sys.executable, "-IS", "-c", STOPWATCH, *job.command]
    done = subprocess.run(
        command, cwd=folder, input=job.files.get("answers", b""), capture_output=True, check=True
    )
    status, seconds, megabytes = done.stdout.split()
    if int(status):
        sys.exit(f"{job.command} failed:\n{done.stderr.decode()}")
    return float(seconds), float(megabytes)


def compare_with_targets(targets):
    """Each target is a name, a job, the name of what it is held against, that job, and the highest ratio."""
    rows, met = [], True
    for name, job, against, other, most in targets:
        (seconds, peak), *others = measure([job, other] if other else [job], ROUNDS)
        rows.append([name, against, f"{seconds:.3f}", f"{peak:.0f}"] + ["-"] * 4)
        for their_seconds, their_peak in others:
            ratio = seconds / their_seconds
            rows[-1][4:] = (
                f"{their_seconds:.3f}",
                f"{their_peak:.0f}",
                f"{ratio:.2f}",
                f"{most:g}" + " MISSED" * (ratio > most),
            )
            met &= ratio <= most
    print(
        "\n" + text_table(["Job", "Against", "s", "MB", "their s", "their MB", "ratio", "at most"], rows, 2)
    )
    return met
