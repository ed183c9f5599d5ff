"""What the reports of `prodfit fit` are made from."""

from typing import NamedTuple

from prodfit._models.dynamic.fitting import MsyRange
from prodfit._models.equilibrium.fitting import EquilibriumFit
from prodfit._models.shape import Shape


class StockFits(NamedTuple):
    """One stock, with a fit for each shape."""

    group: str | None  # its value in the --by column
    fits: list[EquilibriumFit]
    dynamic: dict[Shape, MsyRange]  # for the shapes that could be checked
