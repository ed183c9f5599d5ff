"""Intervals for gear trials whose hauls differ from one another."""

import numpy as np

import ttrawl
from fishcore.reports.formatting import text_table
from tests.random_inputs import covered_hauls

SETS = 500
HAULS = (4, 8, 16)


def percentages(flags):
    return [f"{each:.1%}" for each in np.mean(flags, axis=0)]


def haul_intervals():
    rows = []
    for hauls in HAULS:
        held = []
        for seed in range(SETS):
            *catch, haul = covered_hauls(np.random.default_rng(seed), hauls)
            values = ttrawl.fit_covered(*catch, haul=haul).values
            held.append(
                [values[f"{kind}lower_l50"] < 30 < values[f"{kind}upper_l50"] for kind in ("", "haul_")]
            )
        rows.append([str(hauls), *percentages(held)])
    print(f"\nttrawl fit: coverage of L50 in {SETS} sets")
    print(text_table(["hauls", "by fish", "by haul"], rows))


def study():
    haul_intervals()
