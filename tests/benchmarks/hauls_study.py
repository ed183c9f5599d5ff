"""How often the intervals of `ttrawl hauls` hold the truth."""

import numpy as np
from scipy import stats

import ttrawl
from fishcore.reports.formatting import text_table
from tests.ttrawl.haul_trials import L50, PER_MM, SD_L50, SR, trial

SETS = 400
# The gear, the hauls, and the fish measured in a haul.
DESIGNS = [
    ("covered", 8, 400),
    ("covered", 24, 400),
    ("covered", 8, 25),
    ("covered", 24, 25),
    ("paired", 8, 800),
    ("paired", 24, 800),
    ("paired", 24, 100),
]


def holds(values, name, truth):
    return values[f"lower_{name}"] <= truth <= values[f"upper_{name}"]


def outcomes(gear, hauls, fish):
    """For each trial that could be fitted, which intervals held, and the share of new hauls in range."""
    new_hauls = stats.norm(L50, SD_L50)
    for seed in range(SETS):
        try:
            result = ttrawl.run.hauls(trial(seed, hauls, fish, gear == "paired"), covariates="mesh_mm")
        except ValueError:
            continue
        values = result.to_dict()["fits"][0]["values"]
        yield [
            holds(values, "l50", L50),
            holds(values, "sr", SR),
            holds(values["effects"]["mesh_mm"], "l50", PER_MM),
            new_hauls.cdf(values["new_haul_upper_l50"]) - new_hauls.cdf(values["new_haul_lower_l50"]),
        ]


def study():
    rows = []
    for design in DESIGNS:
        held = list(outcomes(*design))
        rows.append([*map(str, design), str(len(held)), *(f"{each:.1%}" for each in np.mean(held, axis=0))])
    print(f"\nttrawl hauls: coverage in {SETS} trials a design")
    print(text_table(["gear", "hauls", "fish a haul", "fitted", "L50", "SR", "effect", "a new haul"], rows))
