"""How often ttrawl stays quiet about a random label, and names a column that splits the catch."""

import os
import tempfile
from pathlib import Path

import numpy as np

from fishcore.reports.formatting import text_table
from tests.support import run_process, write_files
from tests.ttrawl.reading.trials import LABELS, LAYOUTS, as_file, clean_table, doubts, mixed_table

SETS = 100
HAULS = (4, 16)
FIFTY = (LABELS * 17)[:50]


def share(flags):
    return f"{np.mean(flags):.1%}"


def quiet(layout, hauls, units):
    return share([not doubts(clean_table(seed, layout, hauls, units), layout) for seed in range(SETS)])


def named(layout, hauls, within_hauls):
    tables = (mixed_table(seed, layout, hauls, within_hauls) for seed in range(SETS // 2))
    return share(["'zork'" in " ".join(doubts(table, layout)) for table in tables])


def cost(command, layout, hauls):
    """The least CPU time of a command with 50 spare columns: judged, and ignored."""
    table = clean_table(1, layout, hauls, FIFTY)
    ignoring = ["--ignore", ",".join(name for name in table if name.startswith("zq"))]

    def seconds(folder, options):
        before = sum(os.times()[2:4])
        run_process("ttrawl", command, "t.csv", *options, folder=folder).check_returncode()
        return sum(os.times()[2:4]) - before

    with tempfile.TemporaryDirectory() as name:
        folder = write_files(Path(name), as_file(table))
        judged, ignored = np.min([[seconds(folder, []), seconds(folder, ignoring)] for _ in range(5)], axis=0)
    rows = f"{len(table['length']):,}"
    return [f"{command}, {layout}", rows, f"{judged:.2f}", f"{ignored:.2f}", f"{1 - ignored / judged:.0%}"]


def costs():
    runs = [("fit", "covered", 24), ("hauls", "covered", 24), ("compare", "paired rows", 24)]
    runs += [("fit", "gillnet fish", 24), ("fit", "gillnet fish", 150)]
    print(
        text_table(
            ["50 spare columns", "rows", "judged (s)", "ignored (s)", "cost"], [cost(*each) for each in runs]
        )
    )


def study():
    rows = [
        [layout, str(hauls), quiet(layout, hauls, LABELS), quiet(layout, hauls, FIFTY)]
        + [named(layout, hauls, within_hauls) for within_hauls in (False, True)]
        for layout in LAYOUTS
        for hauls in HAULS
    ]
    print(f"\nttrawl: unused columns, in {SETS} clean sets and {SETS // 2} that pool two groups")
    print(
        text_table(
            ["layout", "hauls", "quiet, 3 labels", "quiet, 50", "kinds of haul named", "of fish"], rows
        )
    )
    costs()
