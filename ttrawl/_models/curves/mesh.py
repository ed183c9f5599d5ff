"""What every two-mesh and gillnet curve declares. The curves are in `log_linear` and `searched`."""

import numpy as np

from fishcore.solvers.jets import Real, value_of
from ttrawl._models.curves import parameters
from ttrawl._models.curves.parameters import Parameter

# These are in units of length over mesh size.
K, S = parameters.position("k"), parameters.width("s")
# These are the smallest mesh's: the length that it catches best, and the SD of its curve.
MODE = Parameter("mode", is_length=True)
SPREAD = Parameter("spread", "positive", is_length=True)


class MeshCurve:
    """What the search, the choice of curves and the reports need to know of a curve."""

    name: str
    designs: tuple[str, ...] = ("gillnet",)  # those that offer it
    by_default = True  # as for a trawl curve
    parameter_count: int
    peaks = 1  # 0 for a curve that only rises
    spread_grows = True  # whether the spread, like the mode, is in proportion to the mesh


def nan_unless_positive(x: Real) -> Real:
    """The same values, with NaN for those that are not above 0."""
    factor = np.where(value_of(x) > 0, 1.0, np.nan)
    return x * factor[()]  # [()] turns an array without dimensions back into a number
