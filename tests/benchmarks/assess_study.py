"""The coverage, width and bias of `prodfit assess`'s intervals, with its default priors."""

import numpy as np

from fishcore.errors import InputError
from fishcore.reports.formatting import text_table
from prodfit._models.assess.fitting import assess_stock
from prodfit._models.assess.priors import Priors
from prodfit._models.dynamic.choices import Extras
from prodfit._models.dynamic.stock import checked_stock
from prodfit._reports.assess.verdicts import warnings
from tests.random_inputs import schaefer_stock

SETS = 100
YEARS = 30
CASES = [(rebuilds, process_sd) for rebuilds in (True, False) for process_sd in (0, 0.1)]


def against_truth(seed, rebuilds, process_sd):
    """MSY and B/Bmsy, each as its median and limits over the truth; and whether there was a warning.

    K is 1000, and r from 0.15 to 0.8.
    """
    rng = np.random.default_rng([seed, rebuilds])
    r = np.exp(rng.uniform(np.log(0.15), np.log(0.8)))
    catch, index, b_bmsy = schaefer_stock(rng, YEARS, process_sd, r=r, rebuilds=rebuilds)
    stock = checked_stock(np.arange(YEARS), catch, {"index": index}, [""] * YEARS)
    try:
        fit = assess_stock(stock, Priors(), Extras(seed=seed))
    except InputError:
        return np.full((2, 3), np.nan), True
    return np.array([fit.msy, fit.b_bmsy]) / [[250 * r], [b_bmsy]], bool(warnings(fit))


def study():
    rows = []
    for rebuilds, process_sd in CASES:
        ratios, warned = zip(*(against_truth(seed, rebuilds, process_sd) for seed in range(SETS)))
        median, lower, upper = np.transpose(ratios)
        rows.append(
            [
                "partly rebuilt" if rebuilds else "one-way trip",
                str(process_sd),
                "{:.0%} / {:.0%}".format(*np.mean((lower < 1) & (upper > 1), axis=1)),
                "{:.1f} / {:.1f}".format(*np.nanmedian(upper / lower, axis=1)),
                "{:+.0%} / {:+.0%}".format(*np.nanmedian(median, axis=1) - 1),
                f"{np.mean(warned):.0%}",
                str(np.isnan(median[0]).sum()),
            ]
        )
    print(
        f"\nprodfit assess: MSY / B/Bmsy in {SETS} stocks a row. One that is not converged counts as a miss."
    )
    headers = ["history", "process SD", "coverage", "upper / lower", "bias", "warned", "not converged"]
    print(text_table(headers, rows))


if __name__ == "__main__":
    study()
