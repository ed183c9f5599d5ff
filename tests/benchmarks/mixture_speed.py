"""`hisea fit` on the example, with its default bootstrap and with the test for an unsampled stock."""

from fishcore.archive.examples import shipped
from hisea.run._example import example_files
from tests.benchmarks.timing import compare_with_targets, importing, ours


def benchmark():
    tapes = (shipped("hisea", name) for name in ("TAPE7", "TAPE8", "TAPE9"))
    files = {name: data for name, data in example_files(*tapes).items() if name.endswith(".csv")}
    numpy = importing("numpy")
    fit = "hisea fit baseline.csv mixture.csv"
    return compare_with_targets(
        [
            ("hisea fit, the example", ours(fit, files), "import numpy", numpy, 6.0),
            (
                "hisea fit --unsampled, the example",
                ours(f"{fit} --unsampled", files),
                "import numpy",
                numpy,
                20.0,
            ),
        ]
    )
