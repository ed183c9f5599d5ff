"""How well `ttrawl fit` does on synthetic paired trials."""

import numpy as np

import ttrawl
from fishcore.reports.formatting import text_table
from tests import oracles
from tests.random_inputs import paired_catch

SETS = 500


def share(flags):
    return f"{np.mean(flags):.1%}"


def study():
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
