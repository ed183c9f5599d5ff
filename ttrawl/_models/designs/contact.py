"""The contact curve, for grids and panels, of which only a share C of the fish meet the device:

r = 1 - C + C / (1 + 9^(-(l - contact_l50) / contact_sr))
"""

import math
from collections.abc import Sequence

from fishcore.solvers.jets import Real, log
from fishcore.solvers.newton import Matrix, Maximum
from ttrawl._models.curves.mesh import nan_unless_positive
from ttrawl._models.curves.parameters import Parameter, Quantities
from ttrawl._models.curves.trawl import FULL_CONTACT_SHAPE, L25, L50, L75, SR, Contact
from ttrawl._models.designs.trawl import SPLIT, TrawlModel

CONTACT_L50 = L50._replace(name="contact_l50", written="contact L50")
CONTACT_SR = SR._replace(name="contact_sr", written="contact SR")
_SHAPE_POSITION = 2  # in theta
# One stray small fish can hold C a hair below 1. So near, and for so little gain, that is full contact.
_NEARLY_FULL, _NEGLIGIBLE_GAIN = 0.9999, 0.05
_PINNED = 1e24  # the information that stands for a parameter which is not free


def _of_whole_curve(parameter: Parameter) -> Parameter:
    """The whole curve starts at 1 - C, so it may lack its quartiles. The device's own are the ones judged."""
    return parameter._replace(is_optional=True, weak_relative_error=None, doubt=None)


class ContactModel(TrawlModel):
    """Its theta places the curve of the fish that do meet the device."""

    curve: Contact

    def quantities(self, theta: Sequence[Real]) -> Quantities:
        """The device's own, then those of the whole curve, which are NaN where it has none."""
        of_device = super().quantities(theta)
        contact, l50, sr = self.curve.share(self.parameters(theta).log_shape), of_device[L50], of_device[SR]
        values = {self.curve.shape: contact, CONTACT_L50: l50, CONTACT_SR: sr}
        if SPLIT in of_device:
            values[SPLIT] = of_device[SPLIT]

        def length_at(r: float) -> Real:
            odds = nan_unless_positive(contact - (1.0 - r)) / (1.0 - r)
            return l50 + sr * log(odds) / math.log(9.0)

        whole = {L50: length_at(0.5), L25: length_at(0.25), L75: length_at(0.75)}
        whole[SR] = whole[L75] - whole[L25]
        return values | {_of_whole_curve(parameter): value for parameter, value in whole.items()}

    def settled(self, best: Maximum, logit: Maximum) -> Maximum:
        """`best`, or else the logit curve's maximum as a point of this model, if that is as good."""
        is_nearly_full = self.curve.share(best.point[_SHAPE_POSITION]) > _NEARLY_FULL
        if logit.finite and is_nearly_full and best.value - logit.value < _NEGLIGIBLE_GAIN:
            point = [*logit.point[:_SHAPE_POSITION], FULL_CONTACT_SHAPE, *logit.point[_SHAPE_POSITION:]]
            return logit._replace(point=point)
        return best

    def pin_full_contact(self, information: Matrix, point: Sequence[float]) -> None:
        """At full contact, the other parameters' errors are those of the logit curve."""
        if point[_SHAPE_POSITION] == FULL_CONTACT_SHAPE:
            information[_SHAPE_POSITION][_SHAPE_POSITION] = _PINNED
