"""From a catch to a finished comparison: the curve, its bands, the totals and the tests."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import InputError, listed
from fishcore.solvers.resampling import (
    MOST_FAILED_SHARE,
    finite_interval,
    percentile_interval,
    simultaneous_band,
)
from ttrawl._models.catch import Catch, sum_by_length
from ttrawl._models.comparison import binomial
from ttrawl._models.comparison.binomial import Counts
from ttrawl._models.comparison.curves import Curve, CurveName, Fitted, choose_curve, fit_curve
from ttrawl._models.comparison.hauls import Hauls, arrange
from ttrawl._models.comparison.permutation import permutation_tests
from ttrawl._models.comparison.result import Comparison
from ttrawl._models.experiment import HaulPooling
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


def _totals(raised: Counts, lengths: Floats, mls: float | None) -> dict[str, Floats]:
    """Ratios of the raised catches, one a run."""
    test, control = (each.sum(axis=1) for each in raised)
    totals = {"ratio_all": test / control}
    if mls is not None:
        small_test, small_control = (each[:, lengths < mls].sum(axis=1) for each in raised)
        large_test, large_control = (each[:, lengths >= mls].sum(axis=1) for each in raised)
        totals |= {"ratio_below": small_test / small_control, "ratio_above": large_test / large_control}
        totals |= {"discard_ratio_test": small_test / test, "discard_ratio_control": small_control / control}
    return totals


def _goodness(fitted: Fitted, rows: _Rows) -> dict[str, Any]:
    share = fitted.share(rows.lengths, rows.offset)
    (loglik,) = binomial.log_likelihood(rows.counts, np.log(share) - np.log1p(-share))
    values = {
        "loglik": float(loglik + binomial.log_coefficients(rows.counts)),
        "deviance": max(0.0, float(2.0 * (binomial.saturated(rows.counts)[0] - loglik))),
        "df": int(fitted.df[0]),
        "dispersion": float(fitted.dispersion[0]),
    }
    return values | ({"weights": fitted.weights[0].tolist()} if fitted.curve.name == "average" else {})


def _replicates(
    hauls: Hauls, curve: Curve, plan: Plan, at: Floats, resampling: Resampling
) -> tuple[Floats, dict[str, Floats]]:
    """The usable replicates' shares at `at`, and their totals."""
    shares, totals, done = [], [], 0
    for counts in Resampler(hauls.catch, resampling).blocks():
        fitted = fit_curve(curve, *_rows(hauls, curve, counts, plan.hauls))
        shares.append(fitted.share(at)[fitted.is_usable])
        totals.append(_totals(hauls.raised_counts(counts[fitted.is_usable]), curve.lengths, plan.mls))
        done += len(counts)
        if resampling.progress:
            resampling.progress(done, resampling.replicates)
    return np.concatenate(shares), {
        name: np.concatenate([each[name] for each in totals]) for name in totals[0]
    }


def _doubts(hauls: Hauls, plan: Plan, values: dict[str, Any], lengths: Floats) -> Iterator[str]:
    caught = f"outside the lengths caught, {lengths[0]:g} to {lengths[-1]:g}"
    if beyond := [f"{each:g}" for each in plan.at or () if not lengths[0] <= each <= lengths[-1]]:
        yield f"--at {listed(beyond)}: {caught}, so nothing is estimated there"
    if plan.mls is not None and not lengths[0] < plan.mls <= lengths[-1]:
        yield f"--mls {plan.mls:g}: {caught}, so every fish is on one side of it"
    if min(map(len, hauls.by_gear)) == 1:
        cause = "no hauls are named" if hauls.catch.hauls is None else "a gear has only one haul"
        untested = ", and no permutation test is possible" if plan.permutations and hauls.total == 1 else ""
        yield f"{cause}, so the results cannot allow for variation between hauls{untested}"
    failed, replicates = values.get("boot_failed", 0), values.get("boot_replicates", 0)
    if failed > MOST_FAILED_SHARE * replicates:
        yield f"{failed} of {replicates} bootstrap replicates have too few fish, so the bands are too narrow"


def _check(plan: Plan, hauls: Hauls, band_cells: int) -> None:
    if plan.degree is not None and plan.curve != "polynomial":
        raise InputError("a degree belongs to the polynomial curve; give --curve polynomial")
    if plan.hauls == "stacked" and not hauls.are_paired:
        raise InputError("each haul has one gear, so the hauls cannot be stacked; use --hauls raised")
    if band_cells > _MOST_BAND_CELLS:
        raise InputError(
            f"more than the limit of {_MOST_BAND_CELLS:,} replicates times lengths; round the lengths"
        )


@np.errstate(all="ignore")  # a gear without fish on one side of a length gives a ratio of NaN or infinity
def compare_gears(catch: Catch, plan: Plan, resampling: Resampling) -> Comparison:
    """Raises InputError if the catch cannot bear the plan."""
    hauls = arrange(catch)
    lengths, _ = sum_by_length(hauls.catch.lengths, hauls.catch.counts)
    _check(plan, hauls, resampling.replicates * len(lengths))
    degree = DEFAULT_DEGREE if plan.degree is None else plan.degree
    curve = choose_curve(plan.curve, degree, lengths)
    # Each result is worked out at the data's lengths, and then at those asked for.
    asked = lengths if plan.at is None else np.array(plan.at, float)
    is_inside = (lengths[0] <= asked) & (asked <= lengths[-1])
    at = np.concatenate([lengths, np.clip(asked, lengths[0], lengths[-1])])

    rows, raised = (
        _rows(hauls, curve, hauls.catch.counts[None], plan.hauls),
        hauls.raised_counts(hauls.catch.counts[None]),
    )
    fitted = fit_curve(curve, *rows)
    curves = {"share": fitted.share(at)[0]}
    values = _goodness(fitted, rows) | {"hauls": hauls.total, "fish": float(catch.counts.sum())}
    values |= {name: float(each[0]) for name, each in _totals(raised, lengths, plan.mls).items()}
    if resampling.replicates:
        shares, totals = _replicates(hauls, curve, plan, at, resampling)
        curves["boot_lower_share"], curves["boot_upper_share"] = percentile_interval(shares)
        curves["simultaneous_lower_share"], curves["simultaneous_upper_share"] = simultaneous_band(
            shares, len(lengths)
        )
        for name, column in totals.items():
            values[f"boot_lower_{name}"], values[f"boot_upper_{name}"] = finite_interval(column).tolist()
        values |= {
            "boot_replicates": resampling.replicates,
            "boot_failed": resampling.replicates - len(shares),
        }
    if plan.permutations and hauls.total > 1:
        values |= permutation_tests(hauls, lengths, plan.permutations, resampling)
    curves |= {name.replace("share", "ratio"): share / (1.0 - share) for name, share in curves.items()}
    at_asked = {
        name: np.where(is_inside, each[len(lengths) :], np.nan).tolist() for name, each in curves.items()
    }

    options = {
        "hauls": plan.hauls,
        "paired": hauls.are_paired,
        "degree": degree if plan.curve == "polynomial" else None,
        "mls": plan.mls,
    }
    return Comparison(
        curve=plan.curve,
        options={name: value for name, value in options.items() if value is not None},
        values={"at": asked.tolist()} | at_asked | values,
        warnings=tuple(_doubts(hauls, plan, values, lengths)),
        lengths=lengths,
        counts=np.column_stack([each[0] for each in raised]),
        by_length={name: each[: len(lengths)] for name, each in curves.items()},
    )
