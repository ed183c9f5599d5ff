"""The coverage of `prodfit dynamic`'s intervals, and whether its search is global."""

import numpy as np
from scipy import optimize

import prodfit
from fishcore.reports.formatting import text_table
from prodfit._models.dynamic.choices import Model
from prodfit._models.dynamic.search import search
from prodfit._models.dynamic.stock import checked_stock
from tests import oracles
from tests.random_inputs import schaefer_stock

SETS = 300
RATIOS = (0, 0.5, 1)
SEARCHED_SETS = 150


def covers(values, name, truth):
    """An open limit excludes nothing."""
    return not (values[f"lower_{name}"] > truth or values[f"upper_{name}"] < truth)


def coverage():
    """30 years of a Schaefer stock, fished down and partly rebuilt, with an observation SD of 0.15."""
    rows = []
    for process_sd in (0, 0.05, 0.1):
        stocks = [schaefer_stock(np.random.default_rng(seed), process_sd=process_sd) for seed in range(SETS)]
        row = [str(process_sd)]
        for ratio in RATIOS:
            fits = [(prodfit.fit_dynamic(*data, process_ratio=ratio), status) for *data, status in stocks]
            held = [
                (covers(fit.values, "msy", 100), covers(fit.values, "b_bmsy", status))
                for fit, status in fits
                if fit.has_optimum
            ]
            row.append("{:.0%} / {:.0%}".format(*np.mean(held, axis=0)) + f" ({SETS - len(held)})")
            if not ratio:
                runs = np.mean([fit.values["runs_z"][0] < -1.645 for fit, _ in fits])
        rows.append([*row, f"{runs:.0%}"])
    print(f"\nprodfit dynamic: coverage of MSY / B/Bmsy in {SETS} sets (and sets without an optimum)")
    print(text_table(["process SD", *(f"ratio {ratio}" for ratio in RATIOS), "runs test fails"], rows))


@np.errstate(all="ignore")
def scipy_best(catch, index, m, initial, seed):
    box = [(1e-4, 2), (catch.max(), 1e5 * catch.max())]
    box += [(0.05, 12) if m == "estimated" else (m, m), (0.001, 3) if initial == "estimated" else (1, 1)]

    def cost(logs):
        return np.nan_to_num(-oracles.production_loglik(catch, index, *np.exp(logs)), nan=1e3, posinf=1e3)

    settings = {"vectorized": True, "updating": "deferred", "polish": False, "popsize": 40, "tol": 1e-8}
    found = optimize.differential_evolution(cost, np.log(box), seed=seed, maxiter=600, **settings)
    return -found.fun


def global_search():
    """Stocks of every kind, against scipy's differential evolution."""
    optima = beaten = 0
    for seed in range(SEARCHED_SETS):
        rng = np.random.default_rng(seed)
        settings = (
            rng.integers(12, 40),
            rng.choice([0, 0.05, 0.15]),
            rng.uniform(0.03, 0.4),
            rng.uniform(0.08, 1),
        )
        catch, index, _ = schaefer_stock(rng, *settings, rebuilds=seed % 3 > 0)
        m, initial = [2, 0.7, "estimated"][rng.integers(3)], [1, "estimated"][seed % 2]
        with np.errstate(all="ignore"):
            stock = checked_stock(np.arange(len(catch)), catch, {"index": index}, [""] * len(catch))
            found = search(stock, Model(m, initial))
            optima += found.has_optimum
        beaten += scipy_best(catch, index, m, initial, seed) > 1e-5 - found.cost
    print(
        f"Of {SEARCHED_SETS} varied sets, {optima} have an optimum. scipy finds a higher point in {beaten}."
    )


def study():
    global_search()
    coverage()
