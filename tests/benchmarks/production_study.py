"""Studies of `prodfit fit`'s intervals, and of the reader's judgement of unused columns."""

import time

import numpy as np

import prodfit
from fishcore.reports.formatting import percent, text_table
from prodfit._models.equilibrium.fitting import Choices, fit_series
from prodfit._models.series import complete
from tests import oracles
from tests.prodfit import histories

SETS = 500


def equilibrium():
    """30 years at equilibrium on a Fox curve, effort 0.2 to 1.4 times the optimum, 15% noise."""
    effort, rows = np.linspace(20, 140, 30), []
    for m in (1, "estimated"):
        covered = []
        for seed in range(SETS):
            noise = 1 + 0.15 * np.random.default_rng(seed).normal(size=30)
            cpue = oracles.production_cpue(effort, 500, 100, 1) * noise
            found = fit_series(complete(np.arange(30.0), None, effort, cpue, np.ones(30)), Choices(m, True))
            truths = ((found.estimates.msy, 500), (found.estimates.fopt, 100))
            covered.append([each.lower < truth < each.upper for each, truth in truths])
        rows.append([str(m), *(percent(share, 1) for share in np.mean(covered, axis=0))])
    print(f"\nprodfit fit: coverage of 95% intervals in {SETS} sets")
    print(text_table(["m", "MSY", "optimum effort"], rows))


def _warned(make, spare):
    """The share of tables in which the telling column is named; without one, in which anything is."""
    found = []
    for seed in range(SETS):
        rng = np.random.default_rng(seed)
        columns, header = histories.with_telling(rng, make) if make else (histories.history(rng)[0], " ")
        found.append(
            header in histories.reader_warnings(histories.with_harmless(rng, columns, spare), "dynamic")
        )
    return percent(np.mean(found), 1)


def _seconds(work):
    times = []
    for _ in range(7):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def unused_columns():
    """25 years with 15% noise in the index, under headers that mean nothing."""
    rows = [
        [make.__name__.replace("_", " ") if make else "nothing", *(_warned(make, spare) for spare in (1, 50))]
        for make in (None, *histories.TELLING)
    ]
    print(f"\nprodfit: tables with a warning, of {SETS}")
    print(text_table(["The table also has", "1 harmless column", "50"], rows))
    rng = np.random.default_rng(0)
    wide = histories.with_harmless(rng, histories.history(rng)[0], 50)
    unjudged = {"ignore": [*wide][3:]}
    for name in histories.READINGS:
        run = getattr(prodfit.run, name)
        judged, ignored = (_seconds(lambda run=run, each=each: run(wide, **each)) for each in ({}, unjudged))
        print(
            f"prodfit {name}: {judged:.3f} s with 50 spare columns, and {ignored:.3f} s if they are ignored"
        )


def study():
    equilibrium()
    unused_columns()
