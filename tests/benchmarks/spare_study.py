"""How often hisea speaks of an unused column, when it should and when it should not, and at what cost."""

import os
import tempfile
from pathlib import Path

import numpy as np

from fishcore.reports.formatting import text_table
from fishcore.tables.options import TableOptions
from hisea._tables import reader
from hisea._tables.fish import FishRequest
from tests.hisea import otoliths
from tests.hisea.otoliths import RANDOM_LABELS
from tests.support import run_process, write_files

SETS = 300
FIFTY = [*RANDOM_LABELS] * 5


def warnings_of(known, mixed):
    reading, _ = reader.read_fish(known, mixed, FishRequest(), TableOptions())
    return [warning for account in reading.accounts for warning in account.warnings], reading.variables


def with_labels(rng, table, kinds):
    rows = len(table["Sr"])
    return table | {f"zq{number}x": RANDOM_LABELS[kind](rng, rows) for number, kind in enumerate(kinds)}


def is_quiet(seed, kinds, skewed=False):
    rng = np.random.default_rng(seed)
    tables = [otoliths.baseline(rng), otoliths.mixture(rng)]
    if skewed:
        tables = [table | {name: np.exp(table[name] - 9) for name in otoliths.ELEMENTS} for table in tables]
    return warnings_of(*(with_labels(rng, table, kinds) for table in tables)) == ([], otoliths.ELEMENTS)


def names_a_drift(seed, shift, spares):
    rng = np.random.default_rng(seed)
    known, mixed = otoliths.baseline(rng), otoliths.mixture(rng)
    year = rng.integers(1, 3, len(known["Sr"]))
    known = with_labels(rng, known | {"Sr": known["Sr"] + shift * year, "qq": year}, spares)
    return any("'qq'" in warning for warning in warnings_of(known, mixed)[0])


def names_two_mixtures(seed, north, spares):
    rng = np.random.default_rng(seed)
    halves = [otoliths.mixture(rng, 50, (share, 0.9 - share, 0.1)) for share in (north, 0.9 - north)]
    mixed = with_labels(rng, otoliths.stacked(*halves) | {"qq": np.repeat(["a", "b"], 50)}, spares)
    return any("'qq'" in warning for warning in warnings_of(otoliths.baseline(rng), mixed)[0])


def cost(fish):
    """The least CPU time of `hisea fit` with 50 spare columns in each table: judged, and ignored."""
    rng = np.random.default_rng(1)
    tables = {"b.csv": otoliths.baseline(rng, fish // 3), "m.csv": otoliths.mixture(rng, fish)}
    files = {name: otoliths.as_csv(with_labels(rng, table, FIFTY)) for name, table in tables.items()}
    ignoring = ["--ignore", ",".join(f"zq{number}x" for number in range(len(FIFTY)))]

    def seconds(folder, options):
        before = sum(os.times()[2:4])
        run_process("hisea", "fit", *files, *options, folder=folder).check_returncode()
        return sum(os.times()[2:4]) - before

    with tempfile.TemporaryDirectory() as name:
        folder = write_files(Path(name), files)
        judged, ignored = np.min([[seconds(folder, []), seconds(folder, ignoring)] for _ in range(5)], axis=0)
    return [f"{fish:,}", f"{judged:.2f}", f"{ignored:.2f}", f"{1 - ignored / judged:.0%}"]


def rate(trial, *arguments):
    return f"{np.mean([trial(seed, *arguments) for seed in range(SETS)]):.1%}"


def study():
    print(f"\nhisea: unused columns in {SETS} sets of 3 stocks of 30 fish, with 3 variables")
    rows = [[kind, rate(is_quiet, [kind])] for kind in RANDOM_LABELS]
    rows += [["50 of these", rate(is_quiet, FIFTY)], ["10, on skewed data", rate(is_quiet, FIFTY[:10], True)]]
    print(text_table(["Random label in both tables", "no warning, and no variable"], rows))
    trials = [(f"Two years, {shift} SD apart", names_a_drift, shift) for shift in (0.5, 1, 1.5)]
    trials += [(f"North {each} and {0.9 - each:.1f}", names_two_mixtures, each) for each in (0.7, 0.8)]
    rows = [[name, rate(trial, size, []), rate(trial, size, FIFTY)] for name, trial, size in trials]
    print(text_table(["Groups that differ", "named", "among 50 others"], rows))
    print(
        text_table(["Fish a table", "judged (s)", "ignored (s)", "cost"], [*map(cost, (100, 1000, 20_000))])
    )
