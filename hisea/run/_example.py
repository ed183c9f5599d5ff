"""The example's synthetic fish, in each form that `hisea` reads."""

from fishcore.archive.examples import Example, shipped, write_example
from fishcore.archive.outcome import PathName

_STOCKS = ("ASIA", "WEST", "CENT", "SEBC")
_PC_CONTROL = """\
'SYNTHETIC CHINOOK, BOOTSTRAP OF STANDARDS AND MIXTURE'
'BOOTSTRAP'
4 'ASIA' 'WEST' 'CENT' 'SEBC'
8
'STD' 'Y'
161 200 122 195
'MIX' 'Y'
123456
100
"""


def _groups(tape: str) -> list[list[str]]:
    groups = ([",".join(line.split()) for line in part.strip().splitlines()] for part in tape.split("/EOF"))
    return [group for group in groups if group]


def example_files(standards: str, control: str, mixture: str) -> dict[str, str]:
    """Each example file's text by its path, from the three 1988 tapes."""
    header = ",".join(f"scale_{number}" for number in range(1, 9))
    baseline = [f"{stock},{row}" for stock, group in zip(_STOCKS, _groups(standards)) for row in group]
    return {
        "TAPE7": standards,
        "TAPE8": control,
        "TAPE9": mixture,
        "pc/hisea.ctl": _PC_CONTROL,
        "pc/hisea.std": standards.replace("/EOF", "NEXT STOCK", len(_STOCKS) - 1).replace("/EOF", "END"),
        "pc/hisea.mix": mixture.replace("/EOF", "END"),
        "baseline.csv": "\n".join([f"stock,{header}", *baseline, ""]),
        "mixture.csv": "\n".join([header, *_groups(mixture)[0], ""]),
    }


def example(directory: PathName = ".") -> Example:
    """Write the published example's inputs, and some tables, to a folder. Nothing there is replaced."""
    return write_example(
        directory,
        example_files(*(shipped("hisea", name) for name in ("TAPE7", "TAPE8", "TAPE9"))),
        "Simulation 1 of Millar (1988). The fish are synthetic: the paper's chinook data were never "
        "published.",
        [
            "hisea",
            "hisea -C pc",
            "hisea baseline baseline.csv",
            "hisea fit baseline.csv mixture.csv",
            "hisea simulate baseline.csv",
        ],
    )
