"""The curves and options of each design, checked."""

import itertools
from typing import Any

from fishcore.arrays import one_of
from fishcore.errors import InputError
from ttrawl._models.curves import TRAWL_CURVES
from ttrawl._models.mesh_models import GILLNET_CURVES, TWO_MESH_CURVES

_CURVES = {
    "covered": tuple(TRAWL_CURVES),
    "paired": tuple(TRAWL_CURVES),
    "two-mesh": TWO_MESH_CURVES,
    "gillnet": GILLNET_CURVES,
}
_POWERS = {"two-mesh": ("estimated", "equal"), "gillnet": ("equal", "mesh")}


def _split(split: float | str) -> float | str:
    if split == "estimated":
        return split
    try:
        if 0.0 < float(split) < 1.0:
            return float(split)
    except (TypeError, ValueError):
        pass
    raise InputError(f"the split must be 'estimated' or a number between 0 and 1, such as 0.5, not {split!r}")


def models(
    design: str, curve: str | None, split: float | str | None = None, power: str | None = None
) -> list[tuple[str, dict[str, Any]]]:
    """The curves and options to fit. None stands for all that are usually compared."""
    if curve is not None:
        one_of(curve, f"for the {design} design, the curve", _CURVES[design])
    if split is not None and design != "paired":
        raise InputError(f"the split belongs to the paired design, and this one is {design}")
    if power is not None and design not in _POWERS:
        raise InputError(f"the power belongs to the two-mesh and gillnet designs, and this one is {design}")
    options: list[dict[str, Any]] = [{}]
    if design == "paired":
        options = [{"split": 0.5}, {"split": "estimated"}] if split is None else [{"split": _split(split)}]
    elif power is not None:
        one_of(power, f"for the {design} design, the power", _POWERS[design])
        options = [{"power": power}]
    elif design in _POWERS:
        options = [{"power": each} for each in (_POWERS[design] if design == "two-mesh" else ["equal"])]
    return list(itertools.product([curve] if curve else _CURVES[design], options))
