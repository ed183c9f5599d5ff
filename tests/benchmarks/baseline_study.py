"""The coverage of `hisea fit`'s intervals, and how often its checks speak of clean data."""

import numpy as np

import hisea
from fishcore.reports.formatting import text_table
from tests.random_inputs import labelled

SETS = 500
SLOW_SETS = 200  # for the classifiers that refit a matrix for every fish
CLEAN_SETS = 2000
CLASSIFIERS = ("lda", "qda", "shrinkage", "predictive")
MEANS = np.array([[0, 0], [2, 0], [1, 3**0.5]])  # three stocks, 2 SDs apart
CHECKS = {
    "far baseline fish": "SDs from the rest",
    "skew": "is skewed",
    "spreads": "spreads differ",
    "outside the baseline": "outside the baseline",
    "far mixed fish": "far from every stock",
    "another classifier": "clearly better",
}


def share(flags):
    return f"{np.mean(flags):.1%}"


def fitted(seed, truth, fish, apart=1, **options):
    """100 baseline fish of each stock."""
    rng = np.random.default_rng(seed)
    baseline = labelled([rng.normal(mean, 1, (100, 2)) for mean in apart * MEANS])
    mixture = rng.normal(apart * MEANS[rng.choice(3, fish, p=truth)])
    return hisea.fit(*baseline, mixture, seed=seed, **options).mixtures[0]


def holds(result, truth):
    return (np.array([*result.lower.values()]) <= truth) & (truth <= np.array([*result.upper.values()]))


def by_estimator():
    rows = []
    for truth in ([0.5, 0.3, 0.2], [0.6, 0.38, 0.02]):
        covered = []
        for seed in range(SETS):
            result = fitted(seed, truth, 200, bootstrap=500)
            lower, upper = (
                np.array([[*row.values()] for row in each.values()])
                for each in (result.boot_lower, result.boot_upper)
            )
            covered.append((lower <= truth) & (truth <= upper))
        rows.append([str(truth), *map(share, np.swapaxes(covered, 0, 1))])
    print(f"\nhisea fit: coverage of 95% bootstrap intervals in {SETS} sets of 200 mixed fish")
    print(text_table(["true shares", *result.estimates], rows))


def by_classifier():
    """Maximum likelihood alone: over all three stocks of 200 fish, and for a 5% stock among 20."""
    even, rare, rows = [0.5, 0.3, 0.2], [0.6, 0.35, 0.05], []
    for classifier, replicates in [("lda", 0), *((each, 200) for each in CLASSIFIERS)]:
        sets, options = (
            range(SETS if classifier in CLASSIFIERS[:2] else SLOW_SETS),
            {"classifier": classifier, "bootstrap": replicates},
        )
        row = [share([holds(fitted(seed, even, 200, **options), even) for seed in sets])]
        row += [
            share([holds(fitted(seed, rare, 20, apart, **options), rare)[2] for seed in sets])
            for apart in (1, 3)
        ]
        rows.append([classifier, str(replicates), str(len(sets)), *row])
    print(
        text_table(
            ["classifier", "replicates", "sets", "200 fish", "5% of 20", "the same, 6 SDs apart"], rows
        )
    )


def false_alarms():
    """Normal stocks with one covariance: 2 to 6 of them, 1 to 12 variables, 10 to 100 fish each."""
    rows = []
    for classifier in CLASSIFIERS:
        raised = []
        for seed in range(CLEAN_SETS):
            rng = np.random.default_rng(seed)
            stocks, variables = rng.integers(2, 7), rng.integers(1, 13)
            means = rng.normal(0, 2.5 / variables**0.5, (stocks, variables))
            mixing = np.eye(variables) + rng.normal(0, 0.3, (variables, variables))
            sizes = rng.integers(max(10, 2 * variables) if classifier == "qda" else 10, 101, stocks)
            known = [rng.normal(mean, 1, (size, variables)) @ mixing + 20 for mean, size in zip(means, sizes)]
            origins = rng.choice(stocks, rng.integers(20, 300), p=rng.dirichlet(np.ones(stocks)))
            text = " ".join(
                hisea.fit(
                    *labelled(known), rng.normal(means[origins]) @ mixing + 20, classifier=classifier
                ).warnings
            )
            raised.append([words in text for words in CHECKS.values()])
        rows.append([classifier, *map(share, np.transpose(raised)), share(np.any(raised, axis=1))])
    print(f"\nhisea fit: warnings on {CLEAN_SETS} clean sets")
    print(text_table(["classifier", *CHECKS, "any"], rows))


def study():
    false_alarms()
    by_estimator()
    by_classifier()
