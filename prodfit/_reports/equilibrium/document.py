"""The JSON of `prodfit fit`."""

from collections.abc import Sequence
from typing import Any

from prodfit._models.equilibrium.fitting import EquilibriumFit
from prodfit._models.equilibrium.result import public_fit


def document(fits: Sequence[EquilibriumFit]) -> dict[str, Any]:
    """Each fit's options and values, named as in the Python interface."""
    entries = [
        {"options": fit.options, "values": fit.values, "has_optimum": fit.has_optimum}
        for fit in map(public_fit, fits)
    ]
    return {"fits": entries}
