"""How often ttrawl stays quiet about a random label, and names a column that splits the catch."""

import numpy as np

from fishcore.reports.formatting import text_table
from tests.ttrawl.reading.trials import LABELS, LAYOUTS, clean_table, doubts, mixed_table

SETS = 100
HAULS = (4, 8, 24)


def share(flags):
    return f"{np.mean(flags):.1%}"


def quiet(layout, hauls, units):
    return share([not doubts(clean_table(seed, layout, hauls, units), layout) for seed in range(SETS)])


def named(layout, hauls, within_hauls):
    tables = (mixed_table(seed, layout, hauls, within_hauls) for seed in range(SETS // 2))
    return share(["'zork'" in " ".join(doubts(table, layout)) for table in tables])


def study():
    rows = [
        [layout, str(hauls), quiet(layout, hauls, LABELS), quiet(layout, hauls, (LABELS * 17)[:50])]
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
