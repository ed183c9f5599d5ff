"""Times `batch` beside a shell loop over the Fortran, and shows that its memory stays level.

FISHERIES_REFERENCE names the folder of reference commands; without it only memory is measured.
"""

import contextlib
import sys
import tempfile
from pathlib import Path

from fishcore.reports.formatting import text_table
from tests.benchmarks.timing import BIN, REFERENCE, ROUNDS, Job, measure
from tests.support import case_files, write_files

# Each program's job, how many copies of it, and the most that `batch` may take of the loop's time.
TARGETS = [
    ("prodfit", "prodfit/bigeye-published", 200, 1.0),
    ("ttrawl", "ttrawl/plaice-published", 200, 1.3),
    ("hisea", "bench/hisea-typical", 30, 1.0),
]
MOST_GROWTH = 1.1  # in peak memory, from 200 jobs to 2,000


@contextlib.contextmanager
def copies(case, count):
    files = case_files(case)
    with tempfile.TemporaryDirectory() as root:
        for number in range(count):
            write_files(Path(root, f"job{number:04}"), files)
        yield root


def shell_loop(program, root):
    command = '"$2"' + " <answers" * (program == "ttrawl")
    loop = f'for job in "$1"/*/; do cd "$job" && {command} || exit; done'
    return Job(["/bin/sh", "-c", loop, "loop", root, Path(REFERENCE).resolve() / program], {})


def batch(program, root):
    return Job([BIN / program, "batch", root, "--overwrite"], {})


def compare_with_the_loop():
    rows, met = [], True
    for program, case, count, most in TARGETS if REFERENCE else []:
        with copies(case, count) as root:
            (seconds, peak), (theirs, _) = measure([batch(program, root), shell_loop(program, root)], ROUNDS)
        ratio = seconds / theirs
        verdict = f"{most:g}" + " MISSED" * (ratio > most)
        rows.append(
            [
                f"{program} batch",
                str(count),
                f"{seconds:.2f}",
                f"{peak:.0f}",
                f"{theirs:.2f}",
                f"{ratio:.2f}",
                verdict,
            ]
        )
        met &= ratio <= most
    if rows:
        print("\n" + text_table(["Command", "jobs", "s", "MB", "the loop's s", "ratio", "at most"], rows))
    return met


def compare_with_ten_times_the_jobs():
    """The peak is that of the largest process, whether the command or one of its workers."""
    case = "prodfit/bigeye-published"
    with copies(case, 200) as small, copies(case, 2000) as large:
        (few_seconds, few), (many_seconds, many) = measure(
            [batch("prodfit", small), batch("prodfit", large)], 1
        )
    rows = [["200", f"{few_seconds:.2f}", f"{few:.1f}"], ["2,000", f"{many_seconds:.2f}", f"{many:.1f}"]]
    print("\n" + text_table(["prodfit batch: jobs", "s", "MB"], rows))
    return many <= MOST_GROWTH * few


def benchmark():
    return all([compare_with_the_loop(), compare_with_ten_times_the_jobs()])


if __name__ == "__main__":
    sys.exit(not benchmark())
