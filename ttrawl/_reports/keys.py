"""How an estimate's errors and limits are named in the JSON of every command."""

from ttrawl._models.inference.indicators import Ratio
from ttrawl._models.inference.uncertainty import Estimate, Uncertainty

Values = dict[str, object]


def uncertainty_values(name: str, uncertainty: Uncertainty | None, prefix: str = "") -> Values:
    """Such as `haul_se_l50`, `haul_lower_l50` and `haul_upper_l50`."""
    parts = zip(("se", "lower", "upper"), uncertainty or ())
    return {f"{prefix}{part}_{name}": value for part, value in parts}


def estimate_values(estimate: Estimate, prefix: str = "") -> Values:
    """The value, with every error and limit that it has. `prefix` is part of its name."""
    name = prefix + estimate.parameter.name
    values: Values = {name: estimate.value, **uncertainty_values(name, estimate.plain)}
    if estimate.fisher_error is not None:
        values[f"fisher_se_{name}"] = estimate.fisher_error
    values |= uncertainty_values(name, estimate.by_haul, "haul_")
    return values | uncertainty_values(name, estimate.bootstrap, "boot_")


def ratio_values(name: str, ratio: Ratio) -> Values:
    """The value, and any bootstrap limits."""
    limits = zip((f"boot_lower_{name}", f"boot_upper_{name}"), ratio.limits or ())
    return {name: ratio.value, **dict(limits)}
