"""`hisea fit` on synthetic stocks: its default intervals, and its test for an unsampled stock."""

from importlib.util import find_spec

import numpy as np

from fishcore.reports.formatting import text_table
from hisea._models.analysis import estimate_mixture
from hisea._models.bootstrap import Bootstrap, with_bootstrap
from hisea._models.checks.unsampled import shape_warnings
from hisea._models.resampling import no_progress
from hisea._models.result import SIGNIFICANT
from hisea._models.unsampled.testing import SIMULATIONS, GainTest
from tests.benchmarks.baseline_study import holds, share
from tests.hisea.mixtures import even_means, evidence_of

REPLICATES = 200  # near the least that the command chooses; more would only steady the limits
# Stocks, baseline fish of each, variables, SDs between stocks, mixed fish, classifier, data sets.
DESIGNS = [
    (2, 15, 8, 2.0, 200, "lda", 300),
    (3, 15, 8, 2.5, 400, "lda", 300),
    (3, 30, 8, 2.5, 100, "lda", 300),
    (5, 20, 8, 3.0, 200, "lda", 200),
    (3, 15, 60, 4.0, 100, "shrinkage", 100),
    (3, 15, 60, 4.0, 100, "predictive", 50),
    (3, 30, 8, 2.5, 100, "forest", 40),
]


def _covered(seed, stocks, fish, variables, apart, mixed, classifier):
    """Whether each kind of interval holds each true share; the largest share comes first."""
    rng, means = np.random.default_rng(seed), even_means(stocks, variables, apart)
    truth = np.sort(rng.dirichlet(np.full(stocks, 1.5)))[::-1]
    standards = [rng.normal(mean, 1, (fish, variables)) for mean in means]
    evidence = evidence_of(standards, rng.normal(means[rng.choice(stocks, mixed, p=truth)]), classifier)
    without = estimate_mixture("", np.arange(mixed), evidence.score(), evidence)
    bootstrap = Bootstrap(REPLICATES, seed, is_default=True, has_matrix=False)
    (default,), _ = with_bootstrap(evidence, [without], bootstrap, no_progress)
    lower, upper = (
        np.array([*each["maximum_likelihood"].values()]) for each in (default.boot_lower, default.boot_upper)
    )
    return holds(without, truth), (lower <= truth) & (truth <= upper), holds(default, truth)


def coverage():
    rows = []
    for *design, sets in DESIGNS:
        if "forest" in design and not find_spec("sklearn"):
            continue
        without, plain, default = np.swapaxes([_covered(seed, *design) for seed in range(sets)], 0, 1)
        rows.append([*map(str, [*design, sets]), *map(share, (without, plain, default, default[:, 0]))])
    headers = ["stocks", "fish each", "variables", "SDs apart", "mixed", "classifier", "sets"]
    print("\nhisea fit: coverage of 95% intervals, with random true shares")
    print(text_table([*headers, "no bootstrap", "percentiles", "default", "largest stock"], rows, labels=0))


def _normal(rng, stock, shape):
    return rng.normal(size=shape)


def _unequal(rng, stock, shape):
    return rng.normal(size=shape) * np.where(stock == 0, 1.4, 0.7)[:, None]


def _skewed(sigma):
    spread = np.sqrt(np.expm1(sigma**2) * np.exp(sigma**2))
    return lambda rng, stock, shape: (rng.lognormal(0, sigma, shape) - np.exp(sigma**2 / 2)) / spread


def _long_tailed(rng, stock, shape):
    return rng.standard_t(5, shape) * 0.6**0.5


# A name, the fish's scatter, baseline fish a stock, mixed fish, the extra stock's distance, data sets.
TRIALS = [
    ("none", _normal, 30, 100, None, 300),
    ("none", _normal, 100, 50, None, 200),
    ("none; SDs of 1.4, 0.7 and 0.7", _unequal, 30, 100, None, 1000),
    ("none; SDs of 1.4, 0.7 and 0.7", _unequal, 100, 50, None, 1000),
    ("none; slightly skewed", _skewed(0.25), 30, 100, None, 200),
    ("none; skewed", _skewed(0.6), 30, 100, None, 200),
    ("none; long tails", _long_tailed, 30, 100, None, 200),
    ("15%, 4 SDs away", _normal, 30, 100, 4.0, 100),
    ("15%, 3 SDs away", _normal, 30, 100, 3.0, 100),
]


def _is_found(evidence, mixed, rng):
    """The command's verdict. The simulations stop once the rest could not change it."""
    test, as_large = GainTest(evidence, np.arange(mixed)), 0
    for runs in np.diff([0, 15, 30, 60, 110, SIMULATIONS]):
        as_large += test.simulate(rng, runs).sum()
        if (1 + as_large) / (1 + SIMULATIONS) > SIGNIFICANT:
            return False
    return True


def _tested(seed, scatter, fish, mixed, distance):
    """Three stocks 3 SDs apart on four variables. Returns whether a stock was found, and the test doubted."""
    rng, means = np.random.default_rng(seed), even_means(4, 4, 3.0)
    # The extra stock lies straight out from the first, along a variable in which the known ones agree.
    means[3] = means[0] + [0, 0, 0, distance or 0]
    known = np.repeat(range(3), fish)
    unknown = rng.choice(4, mixed, p=[0.35, 0.3, 0.2, 0.15] if distance else [0.45, 0.35, 0.2, 0])
    baseline, mixture = (means[each] + scatter(rng, each, (len(each), 4)) for each in (known, unknown))
    evidence = evidence_of(np.split(baseline, 3), mixture)
    return _is_found(evidence, mixed, rng), bool(shape_warnings(evidence))


def unsampled():
    rows = []
    for name, scatter, fish, mixed, distance, sets in TRIALS:
        found, doubted = np.transpose([_tested(seed, scatter, fish, mixed, distance) for seed in range(sets)])
        rows.append([name, *map(str, (fish, mixed, sets)), *map(share, (found, doubted, found & ~doubted))])
    print("\nhisea fit: how often an unsampled stock is found at 5%")
    headers = ["extra stock", "fish each", "mixed", "sets", "found", "test doubted", "found, not doubted"]
    print(text_table(headers, rows))


def study():
    coverage()
    unsampled()
