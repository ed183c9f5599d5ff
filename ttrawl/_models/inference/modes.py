"""Where each mesh's curve peaks, and how wide it is."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ttrawl._models.curves.mesh import MODE, SPREAD
from ttrawl._models.curves.searched import K1, K2, LOWER_WEIGHT
from ttrawl._models.designs.mesh import MeshModel

# A curve with two peaks has no formula for these, so it is traced, from far below its peaks to far above.
_TRACE = np.geomspace(0.02, 20.0, 4001)
_ZOOM_POINTS = 2001


class Peaks(NamedTuple):
    """One of each a mesh."""

    modes: list[float]
    spreads: list[float]
    height: float  # the retention at the mode: 1, but for a curve with two peaks


def _traced(model: MeshModel, point: Sequence[float], middle: float) -> tuple[float, float, float]:
    """The smallest mesh's mode, SD and height."""
    lengths = middle * _TRACE
    retention = np.exp(model.log_retention(point, lengths)[0])
    weights = retention * lengths  # the steps grow with the length
    mean = np.average(lengths, weights=weights)
    top = int(np.clip(retention.argmax(), 1, len(lengths) - 2))
    near = np.linspace(lengths[top - 1], lengths[top + 1], _ZOOM_POINTS)
    heights = np.exp(model.log_retention(point, near)[0])
    spread = np.sqrt(np.average((lengths - mean) ** 2, weights=weights))
    return float(near[heights.argmax()]), float(spread), float(heights.max())


def peaks(model: MeshModel, point: Sequence[float]) -> Peaks:
    """The model's curve must have a peak."""
    given, smallest = model.quantities(point), model.meshes[0]
    if MODE in given:
        mode, spread, height = float(given[MODE]), float(given[SPREAD]), 1.0
    else:
        heavier = K1 if given[LOWER_WEIGHT] > 0.5 else K2
        mode, spread, height = _traced(model, point, given[heavier] * smallest)
    scales = [mesh / smallest for mesh in model.meshes]
    spreads = [spread * (scale if model.curve.spread_grows else 1.0) for scale in scales]
    return Peaks([mode * scale for scale in scales], spreads, height)
