"""Simulation studies on synthetic data: the accuracy figures in the docs. Run with `make studies`."""

import sys

import numpy as np

import prodfit
import ttrawl
from fishcore.reports.formatting import text_table
from tests import oracles
from tests.benchmarks import baseline_study, dynamic_study, gear_study
from tests.random_inputs import paired_catch

SETS = 500


def share(flags):
    return f"{np.mean(flags):.1%}"


def paired_study():
    """Whether `fit` reaches scipy's best likelihood, and how often its intervals hold the truth."""
    rows = []
    for split in ("estimated", 0.5):
        short = unbounded = missed = 0
        covered = []
        for seed in range(SETS):
            lengths, test, control, truth = paired_catch(np.random.default_rng(seed))
            fit = ttrawl.fit_paired(
                lengths, test, control, split=split, bootstrap=200 * (split != 0.5), seed=seed
            )
            start = truth if split != 0.5 else (*truth[:2], 0.5)
            loglik, *_ = oracles.trawl_maximum(start, lengths, test, control, split != 0.5)
            if fit.has_maximum:
                short += fit.values["loglik"] < loglik - 1e-6
            else:
                unbounded += 1
                missed += (
                    loglik > oracles.knife_edge_loglik(test, control, 0.5 if split == 0.5 else None) + 1e-6
                )
            if fit.has_maximum and split != 0.5:
                limits = [
                    [fit.values[f"{kind}{end}_{name}"] for end in ("lower", "upper")]
                    for kind in ("", "boot_")
                    for name in ("l50", "sr", "split")
                ]
                covered.append([low < value < high for (low, high), value in zip(limits, truth * 2)])
        rows.append([str(split), str(SETS - unbounded), str(short), str(unbounded), str(missed)])
        if covered:
            coverage = np.reshape([*map(share, np.transpose(covered))], (2, 3)).tolist()
    headers = ["split", "maximum found", "below scipy", "no maximum", "of which scipy beats the knife edge"]
    print(f"ttrawl fit: {SETS} paired sets", text_table(headers, rows), sep="\n")
    print(
        text_table(
            ["95% interval", "L50", "SR", "split"], [["Wald", *coverage[0]], ["bootstrap", *coverage[1]]]
        )
    )


def prodfit_study():
    """30 years at equilibrium on a Fox curve, effort 0.2 to 1.4 times the optimum, 15% noise."""
    effort, rows = np.linspace(20, 140, 30), []
    for m in (1, "estimated"):
        covered = []
        for seed in range(SETS):
            noise = 1 + 0.15 * np.random.default_rng(seed).normal(size=30)
            values = prodfit.fit(
                effort=effort, cpue=oracles.production_cpue(effort, 500, 100, 1) * noise, m=m
            ).values
            covered.append(
                [
                    values[f"lower_{name}"] < truth < values[f"upper_{name}"]
                    for name, truth in (("msy", 500), ("fopt", 100))
                ]
            )
        rows.append([str(m), *map(share, np.transpose(covered))])
    print(f"\nprodfit fit: coverage of 95% intervals in {SETS} sets")
    print(text_table(["m", "MSY", "optimum effort"], rows))


STUDIES = {
    "paired": paired_study,
    "gear": gear_study.study,
    "hisea": baseline_study.study,
    "equilibrium": prodfit_study,
    "dynamic": dynamic_study.study,
}

if __name__ == "__main__":
    for name in sys.argv[1:] or STUDIES:
        STUDIES[name]()
