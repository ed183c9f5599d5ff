"""Times `ttrawl hauls`, and shows that its time and memory are linear in the hauls."""

from tests.benchmarks.timing import compare_with_targets, importing, ours
from tests.ttrawl.haul_trials import as_text, trial


def job(hauls, paired):
    table = as_text(trial(1, hauls, 800 if paired else 400, paired))
    return ours("ttrawl hauls trial.csv --covariates mesh_mm,twine,catch_kg", {"trial.csv": table})


def benchmark():
    targets = []
    for gear, paired in (("covered", False), ("paired", True)):
        few, many = job(30, paired), job(300, paired)
        targets += [
            (f"ttrawl hauls, 30 {gear}", few, "import numpy", importing("numpy"), 8),
            (f"ttrawl hauls, 300 {gear}", many, "30 hauls", few, 10),
        ]
    return compare_with_targets(targets)
