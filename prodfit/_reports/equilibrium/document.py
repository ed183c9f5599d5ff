"""The JSON of `prodfit fit`."""

from collections.abc import Sequence

from prodfit._models.equilibrium.result import public_fit
from prodfit._reports.equilibrium.stock_fits import StockFits


def document(stocks: Sequence[StockFits]) -> dict[str, object]:
    """Each fit's options and values, named as in the Python interface, and its check."""
    entries = []
    for group, fits, dynamic in stocks:
        for fit in fits:
            public = public_fit(fit)
            entry = {"options": public.options, "values": public.values, "has_optimum": public.has_optimum}
            check = dynamic.get(fit.choices.m)
            checked = check and {"msy": check.msy, "lower_msy": check.lower, "upper_msy": check.upper}
            entries.append(entry | {"dynamic": checked} | ({} if group is None else {"group": group}))
    return {"fits": entries}
