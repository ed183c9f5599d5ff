"""The intervals, bands and tests of `ttrawl compare`, when hauls differ from one another."""

import numpy as np

import ttrawl
from fishcore.reports.formatting import text_table
from tests.random_inputs import TRIAL_LENGTHS, compared_hauls

SETS = 500
DESIGNS = ((4, True), (8, True), (16, True), (8, False))  # the hauls, and whether they are paired
RISING = 0.5 * (TRIAL_LENGTHS - 30) / 10 - 0.2  # a log catch ratio
MEASURES = (
    "The overall ratio's interval holds the truth",
    "The pointwise band holds the truth",
    "The simultaneous band holds all of it",
    "Equal gears: any difference at p <= 0.05",
    "Equal gears: a length effect",
    "A constant ratio of 1.5: a length effect",
)


def compared(seed, hauls, is_paired, log_ratio, **options):
    length, test, control, haul = compared_hauls(np.random.default_rng(seed), hauls, log_ratio)
    if not is_paired:
        test, control = test * (haul % 2), control * (1 - haul % 2)
    return ttrawl.compare(length, test, control, haul=haul, seed=seed, **options)


def outcomes(seed, design, true_ratio):
    """The bands are judged against the ratio of the mean catches, which here is the true ratio."""
    rising = compared(seed, *design, RISING, bootstrap=1000)
    truth, curves = np.exp(np.interp(rising.lengths, TRIAL_LENGTHS, RISING)), rising.by_length
    pointwise, whole = (
        (curves[f"{kind}_lower_ratio"] < truth) & (truth < curves[f"{kind}_upper_ratio"])
        for kind in ("boot", "simultaneous")
    )
    overall = rising.values["boot_lower_ratio_all"] < true_ratio < rising.values["boot_upper_ratio_all"]
    equal, level = (compared(seed, *design, each, permutations=199).values for each in (0, 0.4))
    alarms = [equal["p_equal"] <= 0.05, equal["p_length"] <= 0.05, level["p_length"] <= 0.05]
    return [overall, pointwise.mean(), whole.all(), *alarms]


def study():
    _, test, control, _ = compared_hauls(np.random.default_rng(SETS), 20_000, RISING)
    rates = [
        np.mean([outcomes(seed, design, test.sum() / control.sum()) for seed in range(SETS)], axis=0)
        for design in DESIGNS
    ]
    headers = [f"{hauls} {'paired' if is_paired else 'unpaired'}" for hauls, is_paired in DESIGNS]
    rows = [[name, *(f"{each:.1%}" for each in row)] for name, row in zip(MEASURES, np.transpose(rates))]
    print(f"\nttrawl compare: coverage and false alarms in {SETS} sets")
    print(text_table(["Hauls", *headers], rows))
