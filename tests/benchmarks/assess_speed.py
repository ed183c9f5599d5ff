"""Times `prodfit assess`, and shows that it and `prodfit dynamic` stay quick up to 250 years."""

import numpy as np

from tests.benchmarks.timing import compare_with_targets, importing, ours
from tests.prodfit.histories import as_csv
from tests.random_inputs import schaefer_stock
from tests.support import OUTSIDE, case_files


def job(years, indices):
    rng = np.random.default_rng(1)
    catch, biomass, _ = schaefer_stock(rng, years, process_sd=0.05, noise=0)
    table = {"year": np.arange(2025 - years, 2025), "catch": catch.round(2)}
    for number in range(indices):
        table[f"index_{number + 1}"] = (biomass * rng.lognormal(0, 0.15, years)).round(4)
    return ours("prodfit assess stock.csv", {"stock.csv": as_csv(table)})


def benchmark():
    short, numpy = job(23, 1), importing("numpy")
    name = "23 years"
    if public := OUTSIDE.get("FISHERIES_PUBLIC"):
        albacore = (public / "studies" / "assess" / "albacore.csv").read_bytes()
        short, name = ours("prodfit assess albacore.csv", {"albacore.csv": albacore}), "albacore"
    long = ours("prodfit dynamic stock.csv --m 2", case_files("histories/long-series-slow"))
    return compare_with_targets(
        [
            (f"prodfit assess, {name}", short, "import numpy", numpy, 8),
            ("prodfit assess, 80 years, 3 indices", job(80, 3), "import numpy", numpy, 20),
            ("prodfit assess, 250 years", job(250, 1), "25 years", job(25, 1), 10),
            ("prodfit dynamic, 250 years", long, "import numpy", numpy, 50),
        ]
    )
