"""Synthetic trials whose hauls differ, for the tests, the study and the benchmark of `ttrawl hauls`."""

import numpy as np
from scipy import special

L50, SR, PER_MM = 30.0, 6.0, 0.2  # at a mesh of 95 mm
SD_L50 = 1.5
MESHES = (80, 90, 100, 110)


def trial(seed, hauls, fish=400, paired=False, sd_l50=SD_L50, sd_ln_sr=0.2, rho=0.3):
    """Columns by name. Only the mesh has an effect; a haul measures about `fish` fish."""
    rng, lengths = np.random.default_rng(seed), np.arange(12.0, 51)
    mesh = np.resize(MESHES, hauls)
    first, second, third = rng.normal(size=(3, hauls, 1))
    l50 = L50 + PER_MM * (mesh[:, None] - 95) + sd_l50 * first
    sr = SR * np.exp(sd_ln_sr * (rho * first + np.sqrt(1 - rho**2) * second))
    shape = np.exp(-0.5 * ((lengths - 30) / 7) ** 2)
    entered = rng.poisson(fish * rng.lognormal(-0.125, 0.5, (hauls, 1)) * shape / shape.sum())
    in_test = rng.binomial(entered, special.expit(0.2 * third)) if paired else entered
    kept = rng.binomial(in_test, special.expit(np.log(9) * (lengths - l50) / sr))
    by_haul = {
        "haul": np.arange(1, hauls + 1),
        "mesh_mm": mesh,
        "twine": np.resize(np.repeat(["single", "double"], len(MESHES)), hauls),
        "catch_kg": rng.integers(100, 900, hauls),
    }
    columns = {name: np.repeat(values, len(lengths)) for name, values in by_haul.items()}
    columns["length"] = np.tile(lengths, hauls)
    if paired:
        return columns | {"test": kept.ravel(), "control": (entered - in_test).ravel()}
    return columns | {"codend": kept.ravel(), "cover": (entered - kept).ravel()}


def as_text(columns):
    return "\n".join([",".join(columns), *(",".join(map(str, row)) for row in zip(*columns.values()))])
