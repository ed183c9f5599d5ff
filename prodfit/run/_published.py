"""The bigeye example against its published listing."""

import os
import re
import tempfile

from fishcore.archive.compare import Number, numbers_in
from fishcore.archive.examples import data_path
from fishcore.archive.published import PaperCheck, match_published
from fishcore.files.text import read_text
from prodfit.run._legacy import LegacyRequest, carry_out

CITATION = "ICCAT (2000). Catalogue of assessment programs: PRODFIT, by W. W. Fox, Jr."
_LISTING = "PRODFIPC.LIS"


def _results(path: str) -> list[Number]:
    """The numbers from RAW DATA on, without the carriage-control zeros."""
    lines = [re.sub(r"^ ?0(?![.\d])", "", line) for line in read_text(path).lines]
    first = next(number for number, line in enumerate(lines, 1) if "RAW DATA" in line)
    return [number for number in numbers_in(lines) if number.line > first]


def check_paper() -> PaperCheck:
    """Run the example in a scratch folder, and compare every number."""
    with tempfile.TemporaryDirectory() as scratch:
        path = os.path.join(scratch, _LISTING)
        carry_out(LegacyRequest(folder=data_path("prodfit", ""), output_name=path))
        ours = _results(path)
    published = _results(data_path("prodfit", "published-listing.txt"))
    return PaperCheck(
        "prodfit",
        "PRODFIT: the Atlantic bigeye example, against the listing in ICCAT's catalogue (2000).",
        CITATION,
        [match_published({_LISTING: (published, ours)})],
    )
