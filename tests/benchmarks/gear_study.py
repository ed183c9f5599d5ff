"""Intervals, bands and tests for gear trials whose hauls differ from one another."""

import numpy as np

import ttrawl
from fishcore.reports.formatting import text_table
from tests.random_inputs import TRIAL_LENGTHS, compared_hauls, covered_hauls

SETS = 500
HAULS = (4, 8, 16)
RISING = 0.5 * (TRIAL_LENGTHS - 30) / 10 - 0.2  # a log catch ratio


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


def compared(seed, hauls, log_ratio, **options):
    *catch, haul = compared_hauls(np.random.default_rng(seed), hauls, log_ratio)
    return ttrawl.compare(*catch, haul=haul, seed=seed, **options)


def comparisons():
    """The bands are judged against the ratio of the mean catches, which here is the true ratio."""
    rows = []
    for hauls in HAULS:
        results = []
        for seed in range(SETS):
            rising = compared(seed, hauls, RISING, bootstrap=1000)
            truth, curves = np.exp(np.interp(rising.lengths, TRIAL_LENGTHS, RISING)), rising.by_length
            pointwise, whole = (
                (curves[f"{kind}_lower_ratio"] < truth) & (truth < curves[f"{kind}_upper_ratio"])
                for kind in ("boot", "simultaneous")
            )
            equal, level = (compared(seed, hauls, each, permutations=500).values for each in (0, 0.4))
            alarms = [equal["p_equal"] <= 0.05, equal["p_length"] <= 0.05, level["p_length"] <= 0.05]
            results.append([pointwise.mean(), whole.all(), *alarms])
        rows.append([str(hauls), *percentages(results)])
    print(f"\nttrawl compare: coverage, and false alarms at the 5% level, in {SETS} sets")
    print(
        text_table(
            ["hauls", "pointwise", "simultaneous", "any difference", "length", "length, ratio 1.5"], rows
        )
    )


def study():
    haul_intervals()
    comparisons()
