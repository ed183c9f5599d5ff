"""Single jobs, beside the Fortran or the start of Python, and at ten times their size."""

from pathlib import Path

from fishcore.reports.formatting import text_table
from tests.benchmarks import inputs
from tests.benchmarks.timing import REFERENCE, Job, compare_with_targets, importing, measure, ours
from tests.support import case_files


def fortran(files):
    return REFERENCE and Job([Path(REFERENCE).resolve() / "hisea"], files)


def targets():
    largest, typical, pc = (
        case_files(f"bench/{name}") for name in ("hisea-largest", "hisea-typical", "hiseapc-typical")
    )
    click, numpy = importing("click"), importing("numpy")
    hauls = "ttrawl fit t.csv --curve logit --bootstrap 1000 --hauls "
    by_net, pooled = (ours("ttrawl fit t.csv", files) for files in inputs.gillnets(35))
    against_numpy = [
        (
            "ttrawl compare, 12 hauls",
            "ttrawl compare t.csv --bootstrap 1000 --permutations 1000",
            inputs.hauls(12),
            8.0,
        ),
        ("prodfit dynamic, 25 years", "prodfit dynamic t.csv --m 2 --bootstrap 1000", inputs.stock(25), 15.0),
        ("hisea baseline, 500 by 10", "hisea baseline b.csv", inputs.otoliths(500, 10), 20.0),
        (
            "hisea predictive, 200 by 60",
            "hisea fit b.csv m.csv --classifier predictive",
            inputs.otoliths(200, 60),
            20.0,
        ),
    ]
    return [
        ("ttrawl, plaice", ours("ttrawl", case_files("ttrawl/plaice-published")), "import click", click, 1.5),
        (
            "prodfit, bigeye",
            ours("prodfit", case_files("prodfit/bigeye-published")),
            "import click",
            click,
            1.5,
        ),
        ("hisea-largest", ours("hisea", largest), "Fortran", fortran(largest), 0.6),
        ("hisea-typical", ours("hisea", typical), "Fortran", fortran(typical), 3.0),
        ("hiseapc-typical", ours("hisea", pc), "Fortran, hisea-typical", fortran(typical), 12.0),
        (
            "PC analysis, 9,999 fish",
            ours("hisea", inputs.pc_analysis(9999)),
            "hiseapc-typical",
            ours("hisea", pc),
            1.2,
        ),
        (
            "ttrawl fit, 19 hauls raised",
            ours(hauls + "raised", inputs.hauls(19)),
            "import numpy",
            numpy,
            10.0,
        ),
        (
            "ttrawl fit, 19 hauls stacked",
            ours(hauls + "stacked", inputs.hauls(19)),
            "import numpy",
            numpy,
            10.0,
        ),
        (
            "hisea fit, typical",
            ours("hisea fit TAPE7 TAPE9 --bootstrap 1000", typical),
            "import numpy",
            numpy,
            10.0,
        ),
        *(
            (name, ours(command, files), "import numpy", numpy, most)
            for name, command, files, most in against_numpy
        ),
        ("ttrawl fit, gillnets by net", by_net, "the pooled table", pooled, 3.0),
    ]


def compare_with_ten_times_the_size():
    rows = []
    for name, command, make, size in (
        ("ttrawl: length classes", "ttrawl", inputs.length_classes, 100),
        ("prodfit: years", "prodfit", inputs.years, 99),
        ("hisea, PC: runs", "hisea", inputs.pc_runs, 10_000),
        ("hisea, PC: mixed fish", "hisea", inputs.pc_analysis, 9999),
        ("ttrawl fit: hauls", "ttrawl fit t.csv", inputs.hauls, 19),
        ("prodfit fit: years", "prodfit fit PRODFIPC.PAR", inputs.years, 99),
        (
            "hisea fit: mixed fish",
            "hisea fit b.csv m.csv --bootstrap 20 --csv p.csv",
            inputs.mixed_tables,
            10_000,
        ),
    ):
        results = measure([ours(command, make(each)) for each in (size, 10 * size)], 1)
        rows.append(
            [name, f"{size:,}", *(text for time, peak in results for text in (f"{time:.2f}", f"{peak:.0f}"))]
        )
    print("\n" + text_table(["Job", "size", "s", "MB", "s at 10 times", "MB at 10 times"], rows))
    return max(float(row[-1]) for row in rows) < 300


def benchmark():
    return all([compare_with_targets(targets()), compare_with_ten_times_the_size()])
