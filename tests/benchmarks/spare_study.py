"""How often hisea speaks of an unused column, when it should and when it should not, and at what cost."""

import time

import numpy as np

import hisea
from fishcore.reports.formatting import text_table
from fishcore.tables.options import TableOptions
from hisea._tables import reader
from hisea._tables.fish import FishRequest
from tests.hisea import otoliths
from tests.hisea.otoliths import RANDOM_LABELS

SETS = 300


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
    """The checks' share of a whole fit's time in one process, with 50 spare columns in each table."""
    rng, spent = np.random.default_rng(1), []
    tables = otoliths.baseline(rng, fish // 3), otoliths.mixture(rng, fish)
    tables = [with_labels(rng, table, [*RANDOM_LABELS] * 5) for table in tables]

    def timed(function):
        def call(*arguments):
            start = time.process_time()
            result = function(*arguments)
            spent.append(time.process_time() - start)
            return result

        return call

    checks = [(reader, "doubt_groups"), (hisea._tables.baseline, "likely_variables")]
    originals = [getattr(module, name) for module, name in checks]
    for (module, name), function in zip(checks, originals):
        setattr(module, name, timed(function))
    start = time.process_time()
    hisea.run.fit(*tables).summary()
    whole = time.process_time() - start
    for (module, name), function in zip(checks, originals):
        setattr(module, name, function)
    return [f"{fish:,}", f"{sum(spent):.3f}", f"{whole:.2f}", f"{sum(spent) / whole:.0%}"]


def rate(trial, *arguments):
    return f"{np.mean([trial(seed, *arguments) for seed in range(SETS)]):.1%}"


def study():
    fifty = [*RANDOM_LABELS] * 5
    print(f"\nhisea: unused columns in {SETS} sets of 3 stocks of 30 fish, with 3 variables")
    rows = [[kind, rate(is_quiet, [kind])] for kind in RANDOM_LABELS]
    rows += [["50 of these", rate(is_quiet, fifty)], ["10, on skewed data", rate(is_quiet, fifty[:10], True)]]
    print(text_table(["Random label in both tables", "no warning, and no variable"], rows))
    trials = [(f"Two years, {shift} SD apart", names_a_drift, shift) for shift in (0.5, 1, 1.5)]
    trials += [(f"North {each} and {0.9 - each:.1f}", names_two_mixtures, each) for each in (0.7, 0.8)]
    rows = [[name, rate(trial, size, []), rate(trial, size, fifty)] for name, trial, size in trials]
    print(text_table(["Groups that differ", "named", "among 50 others"], rows))
    print(text_table(["Fish a table", "checks (s)", "fit (s)", "share"], [*map(cost, (100, 1000, 20_000))]))
