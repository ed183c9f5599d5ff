"""Lines up the arguments of the array functions by their labels, where they come from pandas."""

from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.errors import InputError, listed, quoted
from ttrawl._tables.layouts.mesh_headers import mesh_size

_BY_POSITION = "or pass plain arrays to pair them by position"
_ROUNDING = 0.03  # of a mesh size that was converted to another unit


def _labels(values: object, axis: str) -> list[Hashable] | None:
    labels = getattr(values, axis, None)  # a list's `index` is a method
    return None if labels is None or callable(labels) else list(labels)


def _only_numbers_them(labels: Sequence[Hashable]) -> bool:
    """As pandas does, for rows or columns that have no names."""
    return list(labels) == list(range(len(labels)))


def _order(labels: Sequence[Hashable], wanted: Sequence[Hashable]) -> Indices | None:
    """Where each of the wanted labels is, if these are the same ones, each once."""
    place = {label: at for at, label in enumerate(labels)}
    is_same = len(place) == len(labels) == len(wanted) and set(place) == set(wanted)
    return np.array([place[label] for label in wanted], np.intp) if is_same else None


def row_orders(lengths: Floats, arguments: Mapping[str, object]) -> dict[str, Indices]:
    """The order in which to take the rows of each argument that does not follow the others.

    `arguments` has those with a row for each length, the lengths first. An index may also hold the lengths.
    """
    indexes = {name: _labels(values, "index") for name, values in arguments.items()}
    labelled = {name: index for name, index in indexes.items() if index and len(index) == len(lengths)}
    if len({tuple(index) for index in labelled.values()}) == 1 and "length" in labelled:
        return {}
    orders = {}
    for name, index in list(labelled.items()):
        if (
            name != "length"
            and not _only_numbers_them(index)
            and (order := _order(index, lengths.tolist())) is not None
        ):
            orders[name] = order
            del labelled[name]
    lead = next(iter(labelled), "")
    for name, index in labelled.items():
        if index == labelled[lead]:
            continue
        order = _order(index, labelled[lead])
        if order is not None and all(indexes.values()):
            orders[name] = order
        elif order is not None or not (_only_numbers_them(index) or _only_numbers_them(labelled[lead])):
            raise InputError(
                f"{name} and {lead} have different indexes; give them the same one, {_BY_POSITION}"
            )
    return orders


def mesh_order(values: object, name: str, meshes: Floats) -> Indices | None:
    """The order in which to take a frame's columns, or a series' items, if their labels are mesh sizes."""
    labels = _labels(values, "columns") or _labels(values, "index")
    if labels is None or len(labels) != len(meshes):
        return None
    sizes = [mesh_size(str(label)) for label in labels]
    if (order := _order(sizes, meshes.tolist())) is not None:
        return order
    if None in sizes or (np.diff(np.array(sizes)) == 1).all():  # names, or serial numbers
        return None
    ratios = np.array(sizes) / np.where(meshes > 0, meshes, np.nan)
    if ratios.max() <= (1 + _ROUNDING) * ratios.min():  # the same sizes in another unit
        return None
    ours, theirs = listed([quoted(str(label)) for label in labels]), listed([f"{mesh:g}" for mesh in meshes])
    raise InputError(
        f"the labels of {name} ({ours}) do not match meshes ({theirs}); correct one, {_BY_POSITION}"
    )


def swapped_names(arguments: Mapping[str, object]) -> list[str]:
    """A warning, if two series are each named as the other's argument."""
    names = [str(getattr(values, "name", "")).casefold() for values in arguments.values()]
    if names != list(arguments)[::-1]:
        return []
    first, second = arguments
    return [f"the series given as {first} is named {second}, and the other way round; are they swapped?"]
