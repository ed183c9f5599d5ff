"""Small archives for the tests, made of the regression cases."""

import os
import re

from tests.support import FIXTURES, case_files, read_files, write_files

BIGEYE, PLAICE = "prodfit/bigeye-published", "ttrawl/plaice-published"
PC, CYBER = "hiseapc/analysis-two-stocks", "hisea1988/analysis"
# A synthetic stock, with a right MSY and doubtful catchabilities.
COD = (FIXTURES / "archive" / "COD.PAR").read_bytes()


def expected(case):
    """What the original wrote, by the names that `batch` gives, with this system's line ends."""
    outputs = read_files(FIXTURES / case / "expected")
    screen = outputs.pop("stdout", None)
    if case.startswith("hisea1988"):
        outputs["hisea.lst"] = screen
    return {name: re.sub(rb"\r?\n", os.linesep.encode(), data) for name, data in outputs.items()}


def job(folder, case, kept=False):
    """A case's inputs in a folder, and perhaps the original's outputs too."""
    return write_files(folder, case_files(case) | (expected(case) if kept else {}))


def tree(root):
    """Every file below a folder."""
    return {path: path.read_bytes() for path in root.rglob("*") if path.is_file()}


def undated(files):
    return {name: re.sub(rb"EXECUTION DATE[^\r\n]*", b"", data) for name, data in files.items()}


def verdicts(document):
    return [(each["folder"].replace(os.sep, "/"), each["verdict"]) for each in document["jobs"]]
