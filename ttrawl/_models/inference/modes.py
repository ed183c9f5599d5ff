"""Where each mesh's curve peaks, and how wide it is."""

from collections.abc import Mapping, Sequence

import numpy as np

from ttrawl._models.likelihood import Model

# A curve with two peaks has no formula for these, so it is traced, from far below its peaks to far above.
_TRACE = np.geomspace(0.02, 20.0, 4001)
_ZOOM_POINTS = 2001


def _traced(model: Model, point: Sequence[float], middle: float) -> tuple[float, float]:
    """The smallest mesh's mode and SD."""
    lengths = middle * _TRACE
    retention = np.exp(model.log_retention(point, lengths)[0])
    weights = retention * lengths  # the steps grow with the length
    mean = np.average(lengths, weights=weights)
    top = int(np.clip(retention.argmax(), 1, len(lengths) - 2))
    near = np.linspace(lengths[top - 1], lengths[top + 1], _ZOOM_POINTS)
    mode = near[model.log_retention(point, near)[0].argmax()]
    return float(mode), float(np.sqrt(np.average((lengths - mean) ** 2, weights=weights)))


def modes_and_spreads(
    model: Model, point: Sequence[float], values: Mapping[str, float], meshes: Sequence[float], curve: str
) -> dict[str, list[float]]:
    """One of each a mesh. They grow in proportion to the mesh, but for `normal-fixed`'s spread."""
    if "mode" in values:
        mode, spread = values["mode"], values["spread"]
    else:
        mode, spread = _traced(model, point, values["k1" if values["w"] > 0.5 else "k2"] * meshes[0])
    scales = [mesh / meshes[0] for mesh in meshes]
    return {
        "modes": [mode * scale for scale in scales],
        "spreads": [spread * (1.0 if curve == "normal-fixed" else scale) for scale in scales],
    }
