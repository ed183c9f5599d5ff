"""What the reports of `prodfit fit` are made from."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from prodfit._models.dynamic.fitting import MsyRange
from prodfit._models.equilibrium.fitting import EquilibriumFit
from prodfit._models.shape import Shape


class StockFits(NamedTuple):
    """One stock, with a fit for each shape."""

    group: str | None  # its value in the --by column
    fits: list[EquilibriumFit]
    dynamic: dict[Shape, MsyRange]  # for the shapes that could be checked


class Units(NamedTuple):
    """As the user's headers give them. Any may be empty."""

    catch: str
    effort: str
    abundance: str

    @property
    def cpue(self) -> str:
        """The index's own, or that of catch / effort."""
        return self.abundance or (f"{self.catch} / {self.effort}" if self.catch and self.effort else "")


def above_the_dynamic(
    fits: Sequence[EquilibriumFit], ranges: Mapping[Shape, MsyRange]
) -> list[EquilibriumFit]:
    """The fits whose MSY lies above the 95% interval of the dynamic fit with the same shape."""
    checked = [fit for fit in fits if fit.choices.m in ranges]
    return [fit for fit in checked if fit.estimates.msy.value > ranges[fit.choices.m].upper]
