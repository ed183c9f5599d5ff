"""Catch at length, in the one form that every design is fitted from."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Labels, Mask
from fishcore.errors import InputError

# The trawl designs, each with its selective compartment first.
COMPARTMENTS = {"covered": ("codend", "cover"), "paired": ("test", "control")}
# Far beyond any real trial: more than this is a misread table.
MAX_CLASSES = 100_000
MAX_MESHES = 50
MAX_COUNT = 1e12

_TINY = 1e-300  # stands in for a total of 0, so that an empty replicate stays empty
# A bin width must be large enough to tell classes apart in double precision, and small enough to square.
_LEAST_RELATIVE_WIDTH = 1e-9
_LEAST_LENGTH = 1e-90
_GREATEST_WIDTH = 1e100
_BOUNDARY_NUDGE = 1e-9  # keeps a length on a boundary, such as 0.3 with width 0.1, in the class above it


class Catch(NamedTuple):
    """A row is a length class, or a length class of one haul."""

    design: str  # "covered", "paired", "two-mesh" or "gillnet"
    lengths: Floats  # one a row
    counts: Floats  # compartments x rows: the fish measured
    fractions: (
        Floats  # compartments x rows: the share of the catch measured, or a mesh's effort; 0 if not fished
    )
    hauls: Labels | None = None  # one a row
    meshes: tuple[float, ...] = ()  # one a compartment, in increasing order; none for a trawl

    @property
    def is_trawl(self) -> bool:
        """Whether the compartments are a selective gear and its cover or control, and not meshes."""
        return self.design in COMPARTMENTS

    @property
    def reported_compartment(self) -> int:
        """Which of two compartments has its share reported: the selective gear, or the larger mesh."""
        return 0 if self.is_trawl else 1

    @property
    def compartments(self) -> tuple[str, ...]:
        """Their names, or their mesh sizes as text."""
        return COMPARTMENTS.get(self.design) or tuple(f"{mesh:g}" for mesh in self.meshes)

    def over_fractions(self, counts: Floats) -> Floats:
        """Compartments x rows of counts, or a stack of such, over the fractions. Unfished cells stay."""
        return counts / np.where(self.fractions > 0, self.fractions, 1.0)

    def rows(self, chosen: Mask | Indices) -> "Catch":
        """The catch in these rows only."""
        return self._replace(
            lengths=self.lengths[chosen],
            counts=self.counts[:, chosen],
            fractions=self.fractions[:, chosen],
            hauls=None if self.hauls is None else self.hauls[chosen],
        )


def sum_by_length(lengths: Floats, values: Floats) -> tuple[Floats, Floats]:
    """The distinct lengths in order, and `values` summed over the rows of each, along its last axis."""
    order = np.argsort(lengths, kind="stable")
    starts = np.flatnonzero(np.diff(lengths[order], prepend=-np.inf))
    return lengths[order][starts], np.add.reduceat(values[..., order], starts, axis=-1)


def raised(catch: Catch, counts: Floats) -> tuple[Floats, Floats]:
    """Counts over their sampling fractions, summed by length and scaled back to the number measured.

    `counts` is compartments x rows, or a stack of such. Returns the distinct lengths, and the counts
    with a column for each.
    """
    lengths, totals = sum_by_length(catch.lengths, catch.over_fractions(counts))
    measured = counts.sum(axis=(-2, -1), keepdims=True)
    caught = totals.sum(axis=(-2, -1), keepdims=True)
    return lengths, totals * measured / np.maximum(caught, _TINY)


def class_midpoints(lengths: Floats, width: float) -> Floats:
    """The middle of each length's class, where the classes have this width and start at 0."""
    if not _LEAST_RELATIVE_WIDTH * lengths.max(initial=_LEAST_LENGTH) <= width <= _GREATEST_WIDTH:
        raise InputError(f"the bin width must be a positive number, not {width:g}")
    return np.asarray(width * (np.floor(lengths / width + _BOUNDARY_NUDGE) + 0.5))


def cross_tabulate(lengths: Floats, meshes: Floats, counts: Floats) -> tuple[Floats, Floats, Floats]:
    """Distinct lengths, the counts as meshes x lengths, and distinct meshes."""
    sizes, mesh_index = np.unique(meshes, return_inverse=True)
    classes, class_index = np.unique(lengths, return_inverse=True)
    if len(sizes) > MAX_MESHES or len(classes) > MAX_CLASSES:
        raise InputError(f"more than the limit of {MAX_MESHES} mesh sizes or {MAX_CLASSES:,} length classes")
    table = np.zeros((len(sizes), len(classes)))
    np.add.at(table, (mesh_index, class_index), counts)
    return classes, table, sizes


def mesh_catch(
    design: str | None,
    lengths: Floats,
    counts: Floats,
    meshes: Floats,
    hauls: Labels | None = None,
    effort: Floats | None = None,
) -> Catch:
    """`counts` and any `effort` are meshes x rows, in any order. Without a design, their number decides."""
    if len(set(meshes.tolist())) < len(meshes) or not (meshes > 0).all():
        raise InputError("the mesh sizes must be above 0 and all different")
    if design == "two-mesh" and len(meshes) != 2:
        raise InputError(f"this design needs 2 mesh sizes, not {len(meshes)}")
    if not 2 <= len(meshes) <= MAX_MESHES:
        raise InputError(f"this design needs 2 to {MAX_MESHES} mesh sizes, not {len(meshes)}")
    order = np.argsort(meshes)
    design = design or ("two-mesh" if len(meshes) == 2 else "gillnet")
    return Catch(
        design,
        lengths,
        counts[order],
        np.ones(counts.shape) if effort is None else effort[order],
        hauls,
        tuple(meshes[order].tolist()),
    )
