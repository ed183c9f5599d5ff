"""Simulation 1 against its paper."""

import math
import os
import re
import tempfile
from collections.abc import Sequence

from fishcore.archive.compare import Number, numbers_in
from fishcore.archive.examples import data_path
from fishcore.archive.outcome import discard
from fishcore.archive.published import Finding, PaperCheck, match_published
from fishcore.files.text import read_text
from hisea._legacy.reading.files import Request
from hisea.run._legacy import carry_out

CITATION = (
    "Millar, R. B. (1988). Statistical methodology for estimating composition of high seas salmonid "
    "mixtures using scale analysis. FRI-UW-8806, University of Washington."
)
_MEANING = """\
The paper's chinook data were never published, so these standards are synthetic. They were made to
have its means and SDs, and tuned to its RAW and COOK & LORD figures; the Cyber's seeding is a guess.
This shows that the installation reads, computes and lists as it should, and that its estimates are
consistent with the paper's. It does not prove that they equal the original's digit for digit.
For that, run 'hisea verify DIR' on a run that you archived."""
_RUNS = 100  # in the paper's Simulation 1
_STANDARD_ERRORS = 3.0  # chance seldom parts two simulations by more
_LEAST_ALLOWANCE = 0.005  # for a figure whose published SD is about 0
_LISTING = "listing"


def _sections(path: str) -> tuple[list[Number], list[Number]]:
    """The settings, means, SDs and sizes; and the three tables of estimates."""
    lines = read_text(path).lines
    first, last = (
        next(number for number, line in enumerate(lines, 1) if words in line)
        for words in ("FUNCTION OF THIS RUN", "THE SIZES OF THE STANDARDS")
    )
    numbers = list(numbers_in([re.sub(r"\.{3,}(?=[ \d])", " ", line) for line in lines]))
    is_row = [bool(re.match(r" ?(ASIA|WEST|CENT|SEBC) ", line)) for line in lines]
    settings = [each for each in numbers if first <= each.line <= last]
    estimates = [each for each in numbers if is_row[each.line - 1]]
    return settings, estimates


def _check_estimates(published: Sequence[Number], ours: Sequence[Number]) -> Finding:
    """Two simulations differ by chance, by about sqrt(2 / runs) of a cell's published SD."""
    cells = len(published) // 3
    misses = []
    for index, (theirs, mine) in enumerate(zip(published, ours, strict=True)):
        allowed = _STANDARD_ERRORS * math.sqrt(2 / _RUNS) * float(published[cells + index % cells].text)
        if not abs(float(theirs.text) - float(mine.text)) <= max(allowed, _LEAST_ALLOWANCE):
            misses.append(f"line {theirs.line}: published {theirs.text}, here {mine.text}")
    largest = max(abs(float(theirs.text) - float(mine.text)) for theirs, mine in zip(published, ours))
    agreed = len(published) - len(misses)
    sentence = f"{agreed} of {len(published)} simulated figures agree within Monte Carlo error"
    return Finding(
        f"{sentence} (largest difference {largest:.4f}).", agreed, len(published), misses, not misses
    )


def check_paper() -> PaperCheck:
    """Run Simulation 1 in a scratch folder, and compare it with the paper's listing."""
    with tempfile.TemporaryDirectory() as scratch:
        path = os.path.join(scratch, _LISTING)
        carry_out(Request(folder=data_path("hisea", ""), edition="1988", output=path), discard)
        settings, estimates = _sections(path)
    published_settings, published_estimates = _sections(data_path("hisea", "published-simulation-1.txt"))
    return PaperCheck(
        "hisea",
        "HISEA: Simulation 1 of Millar (1988), on synthetic standards, against the paper's listing.",
        CITATION,
        [
            match_published({"Simulation 1": (published_settings, settings)}),
            _check_estimates(published_estimates, estimates),
        ],
        _MEANING,
    )
