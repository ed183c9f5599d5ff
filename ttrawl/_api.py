"""The public functions of `ttrawl`."""

from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import (
    MAX_SEED,
    Floats,
    Labels,
    as_floats,
    as_labels,
    checked,
    one_of,
    one_or_each,
    real_number,
    same_length,
    whole_number,
)
from fishcore.errors import InputError
from ttrawl._models.catch import COMPARTMENTS, MAX_COUNT, Catch, class_midpoints, cross_tabulate, mesh_catch
from ttrawl._models.choices import curve_names, model_choices
from ttrawl._models.comparison.comparing import Plan, compare_gears
from ttrawl._models.comparison.curves import CURVES, MAX_DEGREE, CurveName
from ttrawl._models.experiment import HaulPooling, Preparation, prepare_experiment
from ttrawl._models.fitting import Fitter
from ttrawl._models.inference.resampling import Resampling
from ttrawl._reports.released import Comparison, Fit, released_comparison, released_fit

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


def _hauls(haul: ArrayLike | None, lengths: Floats) -> Labels | None:
    if haul is None:
        return None
    labels = np.array(as_labels(haul, "haul"), dtype=str)
    same_length(length=lengths, haul=labels)
    return labels


def _trawl_catch(
    design: str,
    length: ArrayLike,
    counts: list[ArrayLike],
    fractions: list[ArrayLike],
    haul: ArrayLike | None,
    comparing: bool = False,
) -> Catch:
    names = COMPARTMENTS[design]
    lengths = checked(length, "length")
    catches = {name: checked(each, name) for name, each in zip(names, counts)}
    sampled = {
        f"q_{name}": one_or_each(each, f"q_{name}", len(lengths)) for name, each in zip(names, fractions)
    }
    same_length(length=lengths, **catches, **sampled)
    table = np.array(list(catches.values()))
    has_fish = table.sum(axis=0) > 0
    for name, fraction in sampled.items():
        is_valid = (fraction > 0) & (fraction <= 1)
        if not comparing and not is_valid[has_fish].all():
            raise InputError(f"{name} must be above 0 and at most 1")
    given = np.array(list(sampled.values()))
    return Catch(design, lengths, table, np.where(given > 0, given, 1.0), _hauls(haul, lengths))


def _mesh_catch(
    design: str,
    length: ArrayLike,
    counts: ArrayLike,
    meshes: ArrayLike,
    haul: ArrayLike | None,
    effort: ArrayLike | None,
) -> Catch:
    lengths, table, sizes = checked(length, "length"), checked(counts, "counts", 2), checked(meshes, "meshes")
    if table.shape != (len(lengths), len(sizes)):
        raise InputError(f"counts must be {len(lengths)} lengths by {len(sizes)} meshes, not {table.shape}")
    efforts = np.ones(table.shape)
    if effort is not None:
        given = as_floats(effort, "effort")
        if given.shape not in (table.shape, sizes.shape):
            raise InputError("effort must have one value a mesh, or the shape of counts")
        efforts *= checked(given, "effort", given.ndim)
        if table[efforts == 0].any():
            raise InputError("a mesh has fish where its effort is 0")
    return mesh_catch(design, lengths, table.T, sizes, _hauls(haul, lengths), efforts.T)


def _resampling(bootstrap: int, seed: int) -> Resampling:
    return Resampling(whole_number(bootstrap, "bootstrap"), whole_number(seed, "seed", most=MAX_SEED))


def _fit(
    catch: Catch,
    curve: str,
    hauls: str,
    min_count: int,
    bootstrap: int,
    seed: int,
    split: float | str | None = None,
    power: str | None = None,
) -> Fit:
    """Check the options that the public functions share, and fit."""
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
    return released_fit(
        Fitter(prepare_experiment(catch, preparation)).fit(choice, _resampling(bootstrap, seed))
    )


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
    catch = _trawl_catch("covered", length, [codend, cover], [q_codend, q_cover], haul)
    return _fit(catch, curve, hauls, min_count, bootstrap, seed)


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
    catch = _trawl_catch("paired", length, [test, control], [q_test, q_control], haul)
    return _fit(catch, curve, hauls, min_count, bootstrap, seed, split=split)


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
    catch = _mesh_catch("two-mesh", length, counts, meshes, haul, effort)
    return _fit(catch, curve, "stacked", min_count, bootstrap, seed, power=power)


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
    that was not fished. The other arguments are those of `fit_covered`.
    """
    catch = _mesh_catch("gillnet", length, counts, meshes, haul, effort)
    return _fit(catch, curve, "stacked", min_count, bootstrap, seed, power=power)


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
    catch = _trawl_catch("paired", length, [test, control], [q_test, q_control], haul, comparing=True)
    return released_comparison(compare_gears(catch, plan, _resampling(bootstrap, seed)))


def bin_lengths(length: ArrayLike, mesh: ArrayLike, bin_width: float = 1.0) -> tuple[Floats, Floats, Floats]:
    """Turn each fish's length and mesh into the `length, counts, meshes` that the mesh fits take."""
    lengths, meshes = checked(length, "length"), checked(mesh, "mesh")
    same_length(length=lengths, mesh=meshes)
    classes, counts, sizes = cross_tabulate(
        class_midpoints(lengths, real_number(bin_width, "the bin width")), meshes, np.ones(len(lengths))
    )
    return classes, counts.T, sizes
