"""Makes a catch from the arrays given to the Python functions, with the checks that a table gets."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import Floats, Labels, as_floats, as_labels, checked, one_or_each, same_length
from fishcore.errors import InputError, listed
from ttrawl._models.catch import COMPARTMENTS, Catch, mesh_catch
from ttrawl._models.screening.strays import stray_rows
from ttrawl._tables.labelled import mesh_order, row_orders, swapped_names
from ttrawl._tables.layouts.pairing import is_unpaired, settle_zero_fractions
from ttrawl._tables.values.fractions import is_out_of_range

Pair = tuple[ArrayLike, ArrayLike]


class Given(NamedTuple):
    """A catch, and what is doubtful in the arrays that it was made from."""

    catch: Catch
    warnings: list[str]


def lined_up(
    given: Mapping[str, ArrayLike], arrays: Mapping[str, Floats], haul: ArrayLike | None = None
) -> tuple[dict[str, Floats], Labels | None]:
    """The arrays, and the hauls, in the order of the lengths. `given` has each as it was passed."""
    labels = {} if haul is None else {"haul": np.array(as_labels(haul, "haul"), dtype=str)}
    same_length(**arrays, **labels)
    passed = {**given} if haul is None else {**given, "haul": haul}
    by_row = {name: values for name, values in passed.items() if np.ndim(values)}
    orders = row_orders(arrays["length"], by_row)
    hauls = labels["haul"][orders.get("haul", slice(None))] if labels else None
    return {name: values[orders.get(name, slice(None))] for name, values in arrays.items()}, hauls


def _strays(catch: Catch) -> list[str]:
    strays = stray_rows(catch.lengths, catch.counts.sum(axis=0))
    if not strays.any():
        return []
    shown = listed([f"length[{row}] = {catch.lengths[row]:g}" for row in np.flatnonzero(strays)])
    return [f"{shown} is far from the other lengths, and may sway the fit; correct it, or leave it out"]


def _refuse_out_of_range(values: Floats, name: str) -> None:
    if is_out_of_range(values).any():
        raise InputError(f"{name} has a value that is too far from 1 to be meant")


def trawl_arrays(
    design: str,
    length: ArrayLike,
    catches: Pair,
    shares: Pair,
    haul: ArrayLike | None,
    comparing: bool = False,
) -> Given:
    """`catches` are the two compartments' counts, and `shares` their sampling fractions."""
    names = COMPARTMENTS[design]
    fraction_names = [f"q_{name}" for name in names]
    given = dict(zip(("length", *names, *fraction_names), (length, *catches, *shares)))
    arrays = {name: checked(given[name], name) for name in ("length", *names)}
    arrays |= {name: one_or_each(given[name], name, len(arrays["length"])) for name in fraction_names}
    arrays, hauls = lined_up(given, arrays, haul)
    counts, fractions = (np.array([arrays[name] for name in each]) for each in (names, fraction_names))
    has_fish = np.asarray(counts.any(axis=0))
    catch = settle_zero_fractions(Catch(design, arrays["length"], counts, fractions, hauls), comparing)
    is_alternate = design == "paired" and is_unpaired(catch)
    for name, own, fish in zip(fraction_names, fractions[:, has_fish], counts[:, has_fish]):
        _refuse_out_of_range(own, name)
        if not comparing and ((own > 1) | ((own == 0) & ((fish > 0) | (not is_alternate)))).any():
            raise InputError(f"{name} must be above 0 and at most 1")
    warnings = swapped_names({name: given[name] for name in names}) + _strays(catch)
    return Given(catch.rows(np.asarray(catch.fractions.any(axis=0))), warnings)


def mesh_arrays(
    design: str,
    length: ArrayLike,
    catches: ArrayLike,
    sizes: ArrayLike,
    haul: ArrayLike | None,
    effort: ArrayLike | None,
) -> Given:
    """`catches` has a row a length, and a column for each of the meshes' `sizes`."""
    lengths, meshes = checked(length, "length"), checked(sizes, "meshes")
    counts = checked(catches, "counts", 2)
    if counts.shape != (len(lengths), len(meshes)):
        raise InputError(f"counts must be {len(lengths)} lengths by {len(meshes)} meshes, not {counts.shape}")
    order = mesh_order(catches, "counts", meshes)
    order = np.arange(len(meshes)) if order is None else order
    by_row = {"length": length, "counts": catches}
    efforts = np.ones(counts.shape)
    if effort is not None:
        values = as_floats(effort, "effort")
        if values.shape not in (counts.shape, meshes.shape):
            raise InputError("effort must have one value a mesh, or the shape of counts")
        _refuse_out_of_range(checked(values, "effort", values.ndim), "effort")
        own_order = mesh_order(effort, "effort", meshes)
        if values.ndim > 1:
            by_row["effort"], own_order = effort, order if own_order is None else own_order
        efforts *= values if own_order is None else values[..., own_order]
    arrays, hauls = lined_up(by_row, {"length": lengths, "counts": counts[:, order], "effort": efforts}, haul)
    if arrays["counts"][arrays["effort"] == 0].any():
        raise InputError("a mesh has fish where its effort is 0")
    catch = mesh_catch(design, lengths, arrays["counts"].T, meshes, hauls, arrays["effort"].T)
    return Given(catch, _strays(catch))
