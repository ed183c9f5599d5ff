"""Catch at length, in the one form that every design is fitted from."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.errors import InputError

COMPARTMENTS = {"covered": ("codend", "cover"), "paired": ("test", "control")}
MAX_CLASSES = 100_000
MAX_MESHES = 50
MAX_COUNT = 1e12


class Catch(NamedTuple):
    """`counts` and `fractions` are compartments x rows. Meshes are in increasing order."""

    design: str
    lengths: Array
    counts: Array
    fractions: Array
    hauls: Array | None = None
    meshes: tuple[float, ...] = ()

    @property
    def compartments(self) -> tuple[str, ...]:
        return COMPARTMENTS.get(self.design) or tuple(f"{mesh:g}" for mesh in self.meshes)

    def rows(self, chosen: Array) -> "Catch":
        return self._replace(
            lengths=self.lengths[chosen],
            counts=self.counts[:, chosen],
            fractions=self.fractions[:, chosen],
            hauls=None if self.hauls is None else self.hauls[chosen],
        )


def sum_by_length(lengths: Array, values: Array) -> tuple[Array, Array]:
    """The distinct lengths in order, and `values` summed over the rows of each, along its last axis."""
    order = np.argsort(lengths, kind="stable")
    starts = np.flatnonzero(np.diff(lengths[order], prepend=-np.inf))
    return lengths[order][starts], np.add.reduceat(values[..., order], starts, axis=-1)


def raised(catch: Catch, counts: Array) -> tuple[Array, Array]:
    """Counts over their sampling fractions, summed by length and scaled back to the number measured."""
    lengths, totals = sum_by_length(catch.lengths, counts / catch.fractions)
    measured, whole = (each.sum(axis=(-2, -1), keepdims=True) for each in (counts, totals))
    return lengths, totals * measured / np.maximum(whole, 1e-300)


def class_midpoints(lengths: Array, width: float) -> Array:
    if not 1e-9 * lengths.max(initial=1e-90) <= width <= 1e100:
        raise InputError(f"the bin width must be a positive number, not {width:g}")
    # The nudge keeps a length on a boundary, such as 0.3 with width 0.1, in the class above it.
    return np.asarray(width * (np.floor(lengths / width + 1e-9) + 0.5))


def cross_tabulate(lengths: Array, meshes: Array, counts: Array) -> tuple[Array, Array, Array]:
    """Distinct lengths, the counts as meshes x lengths, and distinct meshes."""
    sizes, mesh_index = np.unique(meshes, return_inverse=True)
    classes, class_index = np.unique(lengths, return_inverse=True)
    if len(sizes) > MAX_MESHES or len(classes) > MAX_CLASSES:
        raise InputError(f"more than the limit of {MAX_MESHES} mesh sizes or {MAX_CLASSES:,} length classes")
    table = np.zeros((len(sizes), len(classes)))
    np.add.at(table, (mesh_index, class_index), counts)
    return classes, table, sizes


def mesh_catch(
    design: str | None, lengths: Array, counts: Array, meshes: Array, hauls: Array | None = None
) -> Catch:
    """`counts` is meshes x rows, with the meshes in any order. Without a design, their number decides."""
    if len(set(meshes.tolist())) < len(meshes) or not (meshes > 0).all():
        raise InputError("the mesh sizes must be above 0 and all different")
    if not 2 <= len(meshes) <= (2 if design == "two-mesh" else MAX_MESHES):
        needed = "2" if design == "two-mesh" else f"2 to {MAX_MESHES}"
        raise InputError(f"this design needs {needed} mesh sizes, not {len(meshes)}")
    order = np.argsort(meshes)
    design = design or ("two-mesh" if len(meshes) == 2 else "gillnet")
    return Catch(design, lengths, counts[order], np.ones(counts.shape), hauls, tuple(meshes[order].tolist()))
