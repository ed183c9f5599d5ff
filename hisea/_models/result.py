"""The results of a composition analysis and of a simulation."""

from dataclasses import dataclass, field
from typing import Any

from fishcore.arrays import Floats, Indices
from fishcore.routines.estimators import ESTIMATORS

Shares = dict[str, dict[str, float]]  # {estimator: {stock: value}}


def by_name(table: Floats, stocks: tuple[str, ...]) -> Shares:
    """An estimators x stocks table as {estimator: {stock: value}}."""
    return {name: dict(zip(stocks, row)) for name, row in zip(ESTIMATORS, table.tolist())}


@dataclass(frozen=True, eq=False)
class Mixture:
    """The composition of one mixed sample.

    Each table is `{estimator: {stock: value}}`, with NaN for a value that does not exist. The
    estimators are "raw", "cook_lord", "cook_constrained", "millar_constrained" and "maximum_likelihood".

    Attributes:
        name, fish: The sample's label and size.
        estimates: The stocks' shares.
        sd: The standard deviations of Millar's Appendix 2.
        boot_se, boot_lower, boot_upper: Bootstrap standard errors and 95% limits, or None.
        boot_replicates, boot_failed: The replicates run, and those in which an estimate did not exist.
        rows: The positions of these fish in the mixture that was given.
        probabilities: Each fish's probability of each stock, given the maximum-likelihood shares.
        assigned: The position in `Fit.stocks` of each fish's stock of highest likelihood.
        lower, upper: By stock, the 95% limits of the maximum-likelihood share: the bootstrap's, or else
            from its SD, which allows for the mixture alone.
        misfit: How far the mixture's mean is from any blend of the stocks: "distance", "t2", "p_value",
            and each variable's "shifts" in pooled SDs. None for likelihoods that were given.
    """

    name: str
    fish: int
    estimates: Shares
    sd: Shares = field(repr=False)
    rows: Indices = field(repr=False)
    probabilities: Floats = field(repr=False)
    assigned: Indices = field(repr=False)
    boot_se: Shares | None = field(default=None, repr=False)
    boot_lower: Shares | None = field(default=None, repr=False)
    boot_upper: Shares | None = field(default=None, repr=False)
    boot_replicates: int = 0
    boot_failed: int = 0
    lower: dict[str, float] = field(default_factory=dict, repr=False)
    upper: dict[str, float] = field(default_factory=dict, repr=False)
    misfit: dict[str, Any] | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False)
class Fit:
    """A composition analysis.

    Attributes:
        stocks: The stocks, in the order of every table.
        classification_matrix: The share of each true stock (a column) assigned to each stock (a row).
        mixtures: One result a mixed sample.
        warnings: What makes the estimates doubtful.
    """

    stocks: tuple[str, ...]
    classification_matrix: Floats = field(repr=False)
    mixtures: tuple[Mixture, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Simulation:
    """How the estimators did on simulated mixtures of one size.

    Attributes:
        stocks, size, runs: What was simulated.
        failed: The runs in which an estimate did not exist. Each statistic uses the runs in which it did.
        mean, bias, sd, rmse: `{estimator: {stock: value}}`. The last three are the mean, standard
            deviation and root mean square of the estimate less the true share.
        truth: The true shares, with a row a run and a column a stock.
        estimates: The same table for each estimator.
        warnings: What makes the estimates doubtful.
    """

    stocks: tuple[str, ...]
    size: int
    runs: int
    failed: int
    mean: Shares = field(repr=False)
    bias: Shares = field(repr=False)
    sd: Shares = field(repr=False)
    rmse: Shares
    truth: Floats = field(repr=False)
    estimates: dict[str, Floats] = field(repr=False)
    warnings: tuple[str, ...] = ()
