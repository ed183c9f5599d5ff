"""The results of a composition analysis and of a simulation."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypedDict

from fishcore.arrays import Floats, Indices, Mask
from fishcore.routines.estimators import ESTIMATORS

Shares = dict[str, dict[str, float]]  # {estimator: {stock: value}}
BEST = "maximum_likelihood"  # the estimator that reports lead with
SIGNIFICANT = 0.05
_MOST_UNSAMPLED = 0.5  # if more of a mixture is unlike the baseline, its measurements may have drifted


def by_name(table: Floats, stocks: tuple[str, ...]) -> Shares:
    """An estimators x stocks table as {estimator: {stock: value}}."""
    return {name: dict(zip(stocks, row)) for name, row in zip(ESTIMATORS, table.tolist())}


class Misfit(TypedDict):
    """`Mixture.misfit`."""

    distance: float
    t2: float
    p_value: float
    shifts: dict[str, float]


class Region(NamedTuple):
    """The sum of some stocks' maximum-likelihood shares, with its standard error and 95% limits."""

    stocks: tuple[str, ...]
    share: float
    se: float
    lower: float
    upper: float


@dataclass(frozen=True, eq=False)
class Unsampled:
    """A mixture fitted with one more stock than the baseline has.

    Attributes:
        share, shares: The extra stock's share, and the known stocks'. They mean little unless `is_found`.
        p_value: The chance of so large a `gain` in log-likelihood if there is no such stock.
        simulations: The number of simulated mixtures behind that.
        probabilities: Each mixed fish's probability of the extra stock; NaN for a fish that was not used.
        is_shrunken: Whether the pooled covariance was shrunken.
        is_reliable: False if the baseline has long tails, which make `p_value` too small.
    """

    share: float
    shares: dict[str, float]
    p_value: float
    gain: float
    simulations: int
    probabilities: Floats = field(repr=False)
    is_shrunken: bool = False
    is_reliable: bool = True

    @property
    def is_found(self) -> bool:
        """Whether the test is significant at 5%."""
        return self.p_value <= SIGNIFICANT

    @property
    def explains_misfit(self) -> bool:
        """Whether the stock was found, and leaves most of the fish to the known ones."""
        return self.is_found and self.share <= _MOST_UNSAMPLED

    @property
    def members(self) -> Mask:
        """The fish that more likely than not belong to the extra stock, if it was found."""
        return (self.probabilities > 0.5) & self.is_found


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
        is_outside: Whether that misfit is large, and no unsampled stock explains it.
        far_fish: How many of the fish are far from every stock.
        groups: Each region's share, if regions were given.
        unsampled: The fit with a stock that the baseline lacks, if it was asked for.
        allows_for_bias: Whether `lower` and `upper` were stretched for the bootstrap's bias.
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
    misfit: Misfit | None = field(default=None, repr=False)
    is_outside: bool = field(default=False, repr=False)
    groups: dict[str, Region] | None = field(default=None, repr=False)
    unsampled: Unsampled | None = field(default=None, repr=False)
    allows_for_bias: bool = field(default=False, repr=False)
    far_fish: int = field(default=0, repr=False)


@dataclass(frozen=True, eq=False)
class Fit:
    """A composition analysis.

    Attributes:
        stocks: The stocks, in the order of every table.
        classification_matrix: The share of each true stock (a column) assigned to each stock (a row).
        mixtures: One result a mixed sample.
        warnings: What makes the estimates doubtful.
        sizes: The fish of each stock behind that matrix; empty if there is no baseline.
    """

    stocks: tuple[str, ...]
    classification_matrix: Floats = field(repr=False)
    mixtures: tuple[Mixture, ...]
    warnings: tuple[str, ...]
    sizes: tuple[int, ...] = field(default=(), repr=False)


class Errors(NamedTuple):
    """A region's maximum-likelihood share over the simulated mixtures, as in `Simulation`."""

    mean: float
    bias: float
    sd: float
    rmse: float


class SampleSize(NamedTuple):
    """How many mixed fish bring each share within `margin` of the truth, 95 times in 100."""

    margin: float
    fish: int | None  # None if no number would
    least_margin: float  # what the baseline's own errors leave, however many are sampled
    hardest: str  # the stock or region that sets the number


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
        groups: Each region's errors, if regions were given.
        sample_size: How many fish to sample, if a margin was given. Only the largest size has it.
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
    groups: dict[str, Errors] | None = field(default=None, repr=False)
    sample_size: SampleSize | None = field(default=None, repr=False)
