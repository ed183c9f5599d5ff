"""From a catch to a finished comparison: the curve, its bands, the totals and the tests."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import remedy
from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.solvers.distributions import NORMAL_95, student_95
from fishcore.solvers.resampling import MOST_FAILED_SHARE, percentile_interval, simultaneous_band
from ttrawl._models.catch import Catch, sum_by_length
from ttrawl._models.comparison import binomial
from ttrawl._models.comparison.binomial import Counts
from ttrawl._models.comparison.curves import Curve, CurveName, Fitted, bounded, choose_curve, fit_curve
from ttrawl._models.comparison.hauls import Hauls, arrange
from ttrawl._models.comparison.permutation import permutation_tests
from ttrawl._models.comparison.result import Agreement, BySize, Comparisons, GearComparison, Shares
from ttrawl._models.experiment import CANNOT_STACK, HaulPooling
from ttrawl._models.groups import about, each_group, outside_the_catch
from ttrawl._models.inference.indicators import Ratio
from ttrawl._models.inference.resampling import Resampler, Resampling

DEFAULT_DEGREE = 3
_MOST_BAND_CELLS = 50_000_000  # replicates x lengths, all of which a simultaneous band must hold at once


class Plan(NamedTuple):
    """What to work out."""

    curve: CurveName = "average"
    degree: int | None = None
    hauls: HaulPooling = "raised"
    at: Sequence[float] | None = None  # by default, every length with fish
    mls: float | None = None
    permutations: int = 0


class _Rows(NamedTuple):
    """What the curve is fitted to."""

    counts: Counts
    lengths: Floats
    offset: Floats


def _rows(hauls: Hauls, curve: Curve, counts: Floats, pooling: HaulPooling) -> _Rows:
    """`counts` is runs x gears x rows."""
    if pooling == "raised":
        return _Rows(hauls.raised_counts(counts), curve.lengths, np.zeros(len(curve.lengths)))
    q_test, q_control = hauls.catch.fractions
    return _Rows(Counts(*counts.swapaxes(0, 1)), hauls.catch.lengths, np.log(q_test / q_control))


def _totals(raised: Counts, lengths: Floats, mls: float | None) -> Floats:
    """Runs x gears x 2: the raised catch of undersized fish, and of the rest."""
    is_undersized = lengths < (mls or 0.0)
    return np.stack([each @ np.column_stack([is_undersized, ~is_undersized]) for each in raised], axis=1)


def _by_size(totals: Floats, mls: float, has_bootstrap: bool) -> BySize:
    (small_test, large_test), (small_control, large_control) = np.moveaxis(totals, 0, -1)
    return BySize(
        mls,
        undersized=Ratio.of(small_test / small_control, has_bootstrap),
        legal=Ratio.of(large_test / large_control, has_bootstrap),
        discards_of_test=Ratio.of(small_test / (small_test + large_test), has_bootstrap),
        discards_of_control=Ratio.of(small_control / (small_control + large_control), has_bootstrap),
    )


def _agreement(fitted: Fitted, rows: _Rows) -> Agreement:
    (loglik,) = binomial.log_likelihood(rows.counts, _log_odds(fitted.share(rows.lengths, rows.offset)))
    return Agreement(
        loglik=float(loglik + binomial.log_coefficients(rows.counts)),
        deviance=max(0.0, float(2.0 * (binomial.saturated(rows.counts)[0] - loglik))),
        df=int(fitted.df[0]),
        dispersion=float(fitted.dispersion[0]),
    )


def _log_odds(share: Floats) -> Floats:
    return np.asarray(np.log(share) - np.log1p(-share))


def _replicates(
    hauls: Hauls, curve: Curve, plan: Plan, at: Floats, resampling: Resampling
) -> tuple[Floats, Floats]:
    """The usable replicates' shares at `at`, and their totals."""
    shares, totals, done = [], [], 0
    for counts in Resampler(hauls.catch, resampling).blocks():
        fitted = fit_curve(curve, *_rows(hauls, curve, counts, plan.hauls))
        shares.append(fitted.share(at)[fitted.is_usable])
        totals.append(_totals(hauls.raised_counts(counts[fitted.is_usable]), curve.lengths, plan.mls))
        done += len(counts)
        if resampling.progress:
            resampling.progress(done, resampling.replicates)
    return np.concatenate(shares), np.concatenate(totals)


def _widened(band: Floats, share: Floats, hauls: Hauls) -> Floats:
    """A few hauls show too little of their own variation, so stretch the band by Student's t over z."""
    df = hauls.fewest - 1  # Welch's df are never fewer, however the two gears' spreads differ
    if df < 1:
        return band
    lower, upper = _log_odds(band)
    middle, extra = _log_odds(share), student_95(df) / NORMAL_95 - 1.0
    lower, upper = (
        lower - extra * np.maximum(middle - lower, 0),
        upper + extra * np.maximum(upper - middle, 0),
    )
    return bounded(binomial.share_of(np.array([lower, upper])))


def _doubts(hauls: Hauls, plan: Plan, lengths: Floats, asked: int, failed: int) -> Iterator[str]:
    yield from outside_the_catch(lengths, plan.at, plan.mls, "nothing is estimated there")
    if hauls.fewest == 1:
        cause = "no hauls are named" if hauls.catch.hauls is None else "a gear has only one haul"
        untested = ", and no permutation test is possible" if plan.permutations and hauls.total == 1 else ""
        yield f"{cause}, so the results cannot allow for variation between hauls{untested}"
    if failed > MOST_FAILED_SHARE * asked:
        yield f"{failed} of {asked} bootstrap replicates have too few fish, so the bands are too narrow"


def _check(plan: Plan, hauls: Hauls, band_cells: int) -> None:
    if plan.degree is not None and plan.curve != "polynomial":
        raise InputError("a degree belongs to the polynomial curve; give " + remedy("--curve", "polynomial"))
    if plan.hauls == "stacked" and not hauls.are_paired:
        raise InputError(CANNOT_STACK)
    if band_cells > _MOST_BAND_CELLS:
        raise InputError(
            f"more than the limit of {_MOST_BAND_CELLS:,} replicates times lengths; round the lengths"
        )


@np.errstate(all="ignore")  # a gear without fish on one side of a length gives a ratio of NaN or infinity
def compare_gears(catch: Catch, plan: Plan, resampling: Resampling) -> GearComparison:
    """Raises InputError if the catch cannot bear the plan."""
    hauls = arrange(catch)
    lengths, _ = sum_by_length(hauls.catch.lengths, hauls.catch.counts)
    _check(plan, hauls, resampling.replicates * len(lengths))
    degree = DEFAULT_DEGREE if plan.degree is None else plan.degree
    curve = choose_curve(plan.curve, degree, lengths)
    # Each result is worked out at the data's lengths, and then at those asked for.
    asked = np.array(plan.at or (), float)
    at = np.concatenate([lengths, np.clip(asked, lengths[0], lengths[-1])])

    as_caught = hauls.catch.counts[None]
    rows, raised = _rows(hauls, curve, as_caught, plan.hauls), hauls.raised_counts(as_caught)
    fitted = fit_curve(curve, *rows)
    shares, totals = Shares(at, fitted.share(at)[0]), _totals(raised, lengths, plan.mls)
    has_bootstrap, failed = resampling.replicates > 0, 0
    if has_bootstrap:
        curves, more_totals = _replicates(hauls, curve, plan, at, resampling)
        whole = _widened(simultaneous_band(curves, len(lengths)), shares.share, hauls)
        shares = shares._replace(pointwise=percentile_interval(curves), simultaneous=whole)
        totals, failed = np.concatenate([totals, more_totals]), resampling.replicates - len(curves)
    test, control = totals.sum(axis=2).T
    is_tested = plan.permutations and hauls.total > 1
    return GearComparison(
        curve=plan.curve,
        degree=degree if plan.curve == "polynomial" else None,
        weights=fitted.weights[0].tolist() if plan.curve == "average" else None,
        pooling=plan.hauls,
        hauls=hauls.total,
        fewest_hauls=hauls.fewest,
        are_paired=hauls.are_paired,
        fish=float(catch.counts.sum()),
        counts=np.concatenate(raised),
        agreement=_agreement(fitted, rows),
        by_length=shares.part(slice(len(lengths)), lengths),
        asked=None if plan.at is None else shares.part(slice(len(lengths), None), asked),
        ratio=Ratio.of(test / control, has_bootstrap),
        by_size=None if plan.mls is None else _by_size(totals, plan.mls, has_bootstrap),
        replicates=resampling.replicates,
        failed=failed,
        tests=permutation_tests(hauls, lengths, plan.permutations, resampling) if is_tested else None,
        warnings=tuple(_doubts(hauls, plan, lengths, resampling.replicates, failed)),
    )


def said_once(messages: Mapping[str | None, Sequence[str]]) -> list[str]:
    """Each group's messages under its name; but one that is true of several groups, and of all, only once."""
    first, *others = messages.values()
    shared = [each for each in first if others and all(each in own for own in others)]
    return shared + [
        about(name, each) for name, own in messages.items() for each in own if each not in shared
    ]


def compare_groups(catches: Mapping[str | None, Catch], plan: Plan, resampling: Resampling) -> Comparisons:
    """A group that cannot be compared is left out, with a warning, unless all are."""
    groups, refusals = each_group(
        catches, lambda _, catch, number: compare_gears(catch, plan, resampling._replace(group=number))
    )
    warnings = said_once({name: each.warnings for name, each in groups.items()})
    return Comparisons(groups, warnings + refusals)
