"""The models that each design offers, and the check of a user's choice among them."""

import contextlib
from typing import Literal, NamedTuple, cast

from fishcore.arrays import one_of, real_number
from fishcore.errors import InputError
from ttrawl._models.catch import COMPARTMENTS
from ttrawl._models.curves.log_linear import LOG_LINEAR_CURVES, LogLinearCurve
from ttrawl._models.curves.searched import SEARCHED_CURVES, SearchedCurve
from ttrawl._models.curves.trawl import TRAWL_CURVES
from ttrawl._models.designs.trawl import EVEN_SPLIT, Split

Power = Literal["equal", "estimated", "mesh"]

MESH_CURVES: dict[str, LogLinearCurve | SearchedCurve] = {
    curve.name: curve for curves in (LOG_LINEAR_CURVES, SEARCHED_CURVES) for curve in curves
}
ALL_CURVES = "all"
_POWERS: dict[str, tuple[Power, ...]] = {"two-mesh": ("estimated", "equal"), "gillnet": ("equal", "mesh")}
_DEFAULT_POWERS: dict[str, tuple[Power, ...]] = {"two-mesh": ("estimated", "equal"), "gillnet": ("equal",)}


class ModelChoice(NamedTuple):
    """One model to fit."""

    curve: str  # a key of TRAWL_CURVES or MESH_CURVES
    split: Split | None = None  # for paired gear only
    power: Power | None = None  # for meshes only

    @property
    def name(self) -> str:
        """As summaries and warnings give it: "logit, split 0.5"."""
        if self.split is not None:
            return f"{self.curve}, split {self.split}"
        if self.power is not None:
            return f"{self.curve}, power {self.power}"
        return self.curve


def curve_names(design: str, by_default: bool = False) -> tuple[str, ...]:
    """The curves that a design offers, or only those that are ranked by default."""
    if design in COMPARTMENTS:
        offered = {name: curve.by_default for name, curve in TRAWL_CURVES.items()}
    else:
        offered = {name: curve.by_default for name, curve in MESH_CURVES.items() if design in curve.designs}
    return tuple(name for name, is_default in offered.items() if is_default or not by_default)


def model_choices(
    design: str, curve: str | None, split: float | str | None = None, power: str | None = None
) -> list[ModelChoice]:
    """Check what the user asked for, and list the models. None stands for all that are usually compared."""
    if curve is not None:
        one_of(curve, f"for the {design} design, the curve", (*curve_names(design), ALL_CURVES))
    if split is not None and design != "paired":
        raise InputError(f"the split belongs to the paired design, and this one is {design}")
    if power is not None and design not in _POWERS:
        raise InputError(f"the power belongs to the two-mesh and gillnet designs, and this one is {design}")

    curves = (
        curve_names(design, by_default=curve is None) if curve is None or curve == ALL_CURVES else (curve,)
    )
    if design == "covered":
        return [ModelChoice(name) for name in curves]
    if design == "paired":
        splits: list[Split] = [EVEN_SPLIT, "estimated"] if split is None else [_checked_split(split)]
        return [ModelChoice(name, split=each) for name in curves for each in splits]
    powers = _DEFAULT_POWERS[design] if power is None else (_checked_power(power, design),)
    return [ModelChoice(name, power=each) for name in curves for each in powers]


def _checked_split(split: float | str) -> Split:
    if isinstance(split, str) and split == "estimated":
        return "estimated"
    with contextlib.suppress(InputError):
        if 0.0 < (share := real_number(split, "split")) < 1.0:
            return share
    raise InputError(f"the split must be 'estimated' or a number between 0 and 1, such as 0.5, not {split!r}")


def _checked_power(power: str, design: str) -> Power:
    one_of(power, f"for the {design} design, the power", _POWERS[design])
    return cast(Power, power)
