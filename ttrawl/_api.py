"""The public functions of `ttrawl`."""

from __future__ import annotations  # so that help() shows `ArrayLike`, and not what it stands for

import dataclasses
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from fishcore.advice import in_python
from fishcore.archive.outcome import worded_for_python
from fishcore.arrays import MAX_SEED, Floats, checked, one_of, one_or_each, real_number, whole_number
from ttrawl._models.catch import MAX_COUNT, class_midpoints, cross_tabulate
from ttrawl._models.choices import curve_names, model_choices
from ttrawl._models.comparison.comparing import Plan, compare_gears
from ttrawl._models.comparison.curves import CURVES, MAX_DEGREE, CurveName
from ttrawl._models.designs.trawl import EVEN_SPLIT
from ttrawl._models.experiment import HaulPooling, Preparation, prepare_experiment
from ttrawl._models.fitting import Fitter
from ttrawl._models.inference.resampling import Resampling
from ttrawl._reports.released import Comparison, Fit, released_comparison, released_fit
from ttrawl._tables.arrays import Given, lined_up, mesh_arrays, trawl_arrays
from ttrawl._tables.layouts.pairing import is_unpaired, unequal_hauls

__all__ = [
    "Comparison",
    "Fit",
    "bin_lengths",
    "compare",
    "fit_covered",
    "fit_gillnet",
    "fit_paired",
    "fit_two_mesh",
]


def _resampling(bootstrap: int, seed: int) -> Resampling:
    return Resampling(whole_number(bootstrap, "bootstrap"), whole_number(seed, "seed", most=MAX_SEED))


def _fit(
    given: Given,
    curve: str,
    hauls: str,
    min_count: int,
    bootstrap: int,
    seed: int,
    split: float | str | None = None,
    power: str | None = None,
) -> Fit:
    """Check the options that the public functions share, and fit."""
    catch, doubts = given
    one_of(hauls, "hauls", ("stacked", "raised"))
    one_of(curve, f"for the {catch.design} design, the curve", curve_names(catch.design))
    choice, *_ = model_choices(catch.design, curve, split, power)
    whole_number(min_count, "min_count", most=int(MAX_COUNT))
    # A fit's options name only the settings that have an effect.
    pools_hauls = catch.hauls is not None or hauls == "raised"
    preparation = Preparation(
        hauls=cast(HaulPooling, hauls) if pools_hauls else None,
        min_count=min_count if min_count > 1 else None,
    )
    fit = released_fit(
        Fitter(prepare_experiment(catch, preparation)).fit(choice, _resampling(bootstrap, seed))
    )
    if choice.split == EVEN_SPLIT and is_unpaired(catch) and (doubt := unequal_hauls(catch)):
        doubts = [*doubts, in_python(doubt)]
    return dataclasses.replace(fit, warnings=(*doubts, *fit.warnings))


@worded_for_python()
def fit_covered(
    length: ArrayLike,
    codend: ArrayLike,
    cover: ArrayLike,
    *,
    curve: str = "logit",
    q_codend: ArrayLike = 1.0,
    q_cover: ArrayLike = 1.0,
    haul: ArrayLike | None = None,
    hauls: str = "stacked",
    min_count: int = 1,
    bootstrap: int = 0,
    seed: int = 1,
) -> Fit:
    """Fit a selection curve to a covered-codend experiment.

    Args:
        length, codend, cover: Each class's length and the fish measured in each compartment.
            pandas Series are lined up by their indexes.
        curve: "logit", "probit", "loglog", "cloglog", "richards" or "contact".
        q_codend, q_cover: The fractions measured: one number, or one a class.
        haul: Each class's haul, for errors and a bootstrap that allow for hauls.
        hauls: "stacked" fits every row; "raised" fits the sum of the raised hauls.
        min_count: Classes with fewer fish are left out.
        bootstrap, seed: The number of bootstrap replicates, and their random seed.

    Raises:
        ValueError: If the data or options cannot be used. Data without a finite maximum are no
            error: see `Fit.has_maximum`.
    """
    given = trawl_arrays("covered", length, (codend, cover), (q_codend, q_cover), haul)
    return _fit(given, curve, hauls, min_count, bootstrap, seed)


@worded_for_python()
def fit_paired(
    length: ArrayLike,
    test: ArrayLike,
    control: ArrayLike,
    *,
    curve: str = "logit",
    split: float | str = "estimated",
    q_test: ArrayLike = 1.0,
    q_control: ArrayLike = 1.0,
    haul: ArrayLike | None = None,
    hauls: str = "stacked",
    min_count: int = 1,
    bootstrap: int = 0,
    seed: int = 1,
) -> Fit:
    """Fit a selection curve to a trouser-trawl, twin-trawl or alternate-haul experiment.

    `split` is the share of fish that enter the test gear, or "estimated". The other arguments are
    those of `fit_covered`.
    """
    given = trawl_arrays("paired", length, (test, control), (q_test, q_control), haul)
    return _fit(given, curve, hauls, min_count, bootstrap, seed, split=split)


@worded_for_python()
def fit_two_mesh(
    length: ArrayLike,
    counts: ArrayLike,
    meshes: ArrayLike,
    *,
    curve: str = "normal",
    power: str = "estimated",
    haul: ArrayLike | None = None,
    min_count: int = 1,
    bootstrap: int = 0,
    seed: int = 1,
    effort: ArrayLike | None = None,
) -> Fit:
    """Fit a "normal" or "logistic" curve, and Holt's regression, to the catches of two meshes.

    `counts` has a row a length and a column a mesh. The meshes' fishing `power` is "estimated" or
    "equal". The other arguments are those of `fit_gillnet`.
    """
    given = mesh_arrays("two-mesh", length, counts, meshes, haul, effort)
    return _fit(given, curve, "stacked", min_count, bootstrap, seed, power=power)


@worded_for_python()
def fit_gillnet(
    length: ArrayLike,
    counts: ArrayLike,
    meshes: ArrayLike,
    *,
    curve: str = "normal",
    power: str = "equal",
    haul: ArrayLike | None = None,
    min_count: int = 1,
    bootstrap: int = 0,
    seed: int = 1,
    effort: ArrayLike | None = None,
) -> Fit:
    """Fit a "normal-fixed", "normal", "lognormal", "gamma", "binormal" or "bilognormal" curve to gillnets.

    `counts` has a row a length and a column a mesh. Fishing `power` is "equal", or "mesh" for power in
    proportion to mesh size. `effort` has one value a mesh, or the shape of `counts`, with 0 for a mesh
    that was not fished. Columns that are labelled with sizes are matched to `meshes`. The other
    arguments are those of `fit_covered`.
    """
    given = mesh_arrays("gillnet", length, counts, meshes, haul, effort)
    return _fit(given, curve, "stacked", min_count, bootstrap, seed, power=power)


@worded_for_python()
def compare(
    length: ArrayLike,
    test: ArrayLike,
    control: ArrayLike,
    *,
    curve: str = "average",
    degree: int | None = None,
    q_test: ArrayLike = 1.0,
    q_control: ArrayLike = 1.0,
    haul: ArrayLike | None = None,
    hauls: str = "raised",
    at: ArrayLike | None = None,
    mls: float | None = None,
    bootstrap: int = 0,
    permutations: int = 0,
    seed: int = 1,
) -> Comparison:
    """Compare the catches of two selective gears, by length.

    Args:
        length, test, control: Each class's length and the fish measured from each gear.
        curve, degree: "average", "spline", or "polynomial" with a degree from 0 to 4, by default 3.
        q_test, q_control: The fractions measured, times any tow time: one number, or one a class.
        haul: Each class's haul. If no haul has fish in both gears, the hauls are taken as unpaired.
        hauls: "raised" fits the sum of the raised hauls; "stacked" fits every row.
        at: The lengths to report. By default, all that have fish.
        mls: A minimum landing size, for the ratios below and above it.
        bootstrap, permutations, seed: The replicates for the bands and for the tests, and their seed.

    Raises:
        ValueError: If the data or options cannot be used.
    """
    one_of(curve, "curve", CURVES)
    one_of(hauls, "hauls", ("stacked", "raised"))
    plan = Plan(
        curve=cast(CurveName, curve),
        degree=None if degree is None else whole_number(degree, "degree", most=MAX_DEGREE),
        hauls=cast(HaulPooling, hauls),
        at=None if at is None else one_or_each(at, "at", 1).tolist(),
        mls=None if mls is None else real_number(mls, "mls"),
        permutations=whole_number(permutations, "permutations"),
    )
    catch, doubts = trawl_arrays("paired", length, (test, control), (q_test, q_control), haul, comparing=True)
    found = released_comparison(compare_gears(catch, plan, _resampling(bootstrap, seed)))
    return dataclasses.replace(found, warnings=(*doubts, *found.warnings))


def bin_lengths(length: ArrayLike, mesh: ArrayLike, bin_width: float = 1.0) -> tuple[Floats, Floats, Floats]:
    """Turn each fish's length and mesh into the `length, counts, meshes` that the mesh fits take."""
    given = {"length": length, "mesh": mesh}
    arrays, _ = lined_up(given, {name: checked(values, name) for name, values in given.items()})
    lengths, meshes = arrays.values()
    classes, counts, sizes = cross_tabulate(
        class_midpoints(lengths, real_number(bin_width, "the bin width")), meshes, np.ones(len(lengths))
    )
    return classes, counts.T, sizes
