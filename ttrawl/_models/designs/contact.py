"""The contact curve, for grids and panels, of which only a share C of the fish meet the device:

r = 1 - C + C / (1 + 9^(-(l - contact_l50) / contact_sr))
"""

import math
from collections.abc import Sequence

from fishcore.solvers.jets import Real, log
from fishcore.solvers.newton import Matrix, Maximum
from ttrawl._models.curves.log_linear import nan_unless_positive
from ttrawl._models.curves.trawl import FULL_CONTACT_SHAPE, contact_share
from ttrawl._models.designs.trawl import TrawlModel

# The whole curve starts at 1 - C, so it may lack these.
_QUARTILES = {"l50": 0.5, "l25": 0.25, "l75": 0.75}
_SHAPE_POSITION = 2  # in theta
# One stray small fish can hold C a hair below 1. So near, and for so little gain, that is full contact.
_NEARLY_FULL, _NEGLIGIBLE_GAIN = 0.9999, 0.05
_PINNED = 1e24  # the information that stands for a parameter which is not free


class ContactModel(TrawlModel):
    """Its theta places the curve of the fish that do meet the device."""

    def estimates(self, theta: Sequence[Real]) -> dict[str, Real]:
        """The device's own estimates, then those of the whole curve, which are NaN where it has none."""
        of_device = super().estimates(theta)
        contact, l50, sr = contact_share(self.parameters(theta).log_shape), of_device["l50"], of_device["sr"]
        values = {"contact": contact, "contact_l50": l50, "contact_sr": sr}
        if "split" in of_device:
            values["split"] = of_device["split"]
        for name, r in _QUARTILES.items():
            odds = nan_unless_positive(contact - (1.0 - r)) / (1.0 - r)
            values[name] = l50 + sr * log(odds) / math.log(9.0)
        return values | {"sr": values["l75"] - values["l25"]}

    def settled(self, best: Maximum, logit: Maximum) -> Maximum:
        """`best`, or else the logit curve's maximum as a point of this model, if that is as good."""
        is_nearly_full = contact_share(best.point[_SHAPE_POSITION]) > _NEARLY_FULL
        if logit.finite and is_nearly_full and best.value - logit.value < _NEGLIGIBLE_GAIN:
            point = [*logit.point[:_SHAPE_POSITION], FULL_CONTACT_SHAPE, *logit.point[_SHAPE_POSITION:]]
            return logit._replace(point=point)
        return best

    def pin_full_contact(self, information: Matrix, point: Sequence[float]) -> None:
        """At full contact, the other parameters' errors are those of the logit curve."""
        if point[_SHAPE_POSITION] == FULL_CONTACT_SHAPE:
            information[_SHAPE_POSITION][_SHAPE_POSITION] = _PINNED


def essential(estimates: dict[str, Real]) -> list[Real]:
    """The estimates without which a fit has failed."""
    optional = (*_QUARTILES, "sr") if "contact" in estimates else ()
    return [value for name, value in estimates.items() if name not in optional]
