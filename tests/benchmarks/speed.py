"""Times whole processes side by side. Run with `make bench`, on Linux or macOS.

FISHERIES_REFERENCE names a folder of reference commands; without it their rows are left out.
The exit status is 1 if a target is missed.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from fishcore.reports.formatting import text_table
from tests.benchmarks import inputs
from tests.support import case_files, write_files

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


def fortran(files):
    return REFERENCE and Job([Path(REFERENCE).resolve() / "hisea"], files)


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


def targets():
    largest, typical, pc = (
        case_files(f"bench/{name}") for name in ("hisea-largest", "hisea-typical", "hiseapc-typical")
    )
    click, numpy = importing("click"), importing("numpy")
    hauls = "ttrawl fit t.csv --curve logit --bootstrap 1000 --hauls "
    by_net, pooled = (ours("ttrawl fit t.csv", files) for files in inputs.gillnets(35))
    against_numpy = [
        (
            "ttrawl compare, 12 hauls",
            "ttrawl compare t.csv --bootstrap 1000 --permutations 1000",
            inputs.hauls(12),
            8.0,
        ),
        ("prodfit dynamic, 25 years", "prodfit dynamic t.csv --m 2 --bootstrap 1000", inputs.stock(25), 15.0),
        ("hisea baseline, 500 by 10", "hisea baseline b.csv", inputs.otoliths(500, 10), 20.0),
        (
            "hisea predictive, 200 by 60",
            "hisea fit b.csv m.csv --classifier predictive",
            inputs.otoliths(200, 60),
            20.0,
        ),
    ]
    return [
        ("ttrawl, plaice", ours("ttrawl", case_files("ttrawl/plaice-published")), "import click", click, 1.5),
        (
            "prodfit, bigeye",
            ours("prodfit", case_files("prodfit/bigeye-published")),
            "import click",
            click,
            1.5,
        ),
        ("hisea-largest", ours("hisea", largest), "Fortran", fortran(largest), 1.0),
        ("hisea-typical", ours("hisea", typical), "Fortran", fortran(typical), 3.0),
        ("hiseapc-typical", ours("hisea", pc), "Fortran, hisea-typical", fortran(typical), 12.0),
        (
            "PC analysis, 9,999 fish",
            ours("hisea", inputs.pc_analysis(9999)),
            "hiseapc-typical",
            ours("hisea", pc),
            1.2,
        ),
        (
            "ttrawl fit, 19 hauls raised",
            ours(hauls + "raised", inputs.hauls(19)),
            "import numpy",
            numpy,
            10.0,
        ),
        (
            "ttrawl fit, 19 hauls stacked",
            ours(hauls + "stacked", inputs.hauls(19)),
            "import numpy",
            numpy,
            10.0,
        ),
        (
            "hisea fit, typical",
            ours("hisea fit TAPE7 TAPE9 --bootstrap 1000", typical),
            "import numpy",
            numpy,
            10.0,
        ),
        *(
            (name, ours(command, files), "import numpy", numpy, most)
            for name, command, files, most in against_numpy
        ),
        ("ttrawl fit, gillnets by net", by_net, "the pooled table", pooled, 3.0),
    ]


def compare_with_targets():
    rows, met = [], True
    for name, job, against, other, most in targets():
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
    print(text_table(["Job", "Against", "s", "MB", "their s", "their MB", "ratio", "at most"], rows, 2))
    return met


def compare_with_ten_times_the_size():
    rows = []
    for name, command, make, size in (
        ("ttrawl: length classes", "ttrawl", inputs.length_classes, 100),
        ("prodfit: years", "prodfit", inputs.years, 99),
        ("hisea, PC: runs", "hisea", inputs.pc_runs, 10_000),
        ("hisea, PC: mixed fish", "hisea", inputs.pc_analysis, 9999),
        ("ttrawl fit: hauls", "ttrawl fit t.csv", inputs.hauls, 19),
        ("prodfit fit: years", "prodfit fit PRODFIPC.PAR", inputs.years, 99),
        (
            "hisea fit: mixed fish",
            "hisea fit b.csv m.csv --bootstrap 20 --csv p.csv",
            inputs.mixed_tables,
            10_000,
        ),
    ):
        results = measure([ours(command, make(each)) for each in (size, 10 * size)], 1)
        rows.append(
            [name, f"{size:,}", *(text for time, peak in results for text in (f"{time:.2f}", f"{peak:.0f}"))]
        )
    print("\n" + text_table(["Job", "size", "s", "MB", "s at 10 times", "MB at 10 times"], rows))
    return max(float(row[-1]) for row in rows) < 300


if __name__ == "__main__":
    sys.exit(not all([compare_with_targets(), compare_with_ten_times_the_size()]))
