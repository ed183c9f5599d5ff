"""The plaice example against its paper."""

import os
import tempfile
from decimal import Decimal

from fishcore.archive.compare import Fragile, Number, numbers_in
from fishcore.archive.examples import data_path
from fishcore.archive.outcome import discard
from fishcore.archive.published import PaperCheck, match_published
from fishcore.files.text import read_text
from ttrawl.run._legacy import PARAMS, RPROBS, LegacyRequest, carry_out

CITATION = (
    "Millar, R. B. and Cadigan, N. G. (1991). A Fortran program for fitting selectivity curves to "
    "trouser trawl data. Canadian Technical Report of Fisheries and Aquatic Sciences 1783."
)
_PUBLISHED = {PARAMS: "published-params.txt", RPROBS: "published-rprobs.txt"}
_LABELS_WITH_DIGITS = ("L.25", "L.50", "L.75", "r(1)", "2-parameter", "3-parameter")
# The plaice residual at 66 cm is the root of a difference of 1e-10 between two sums of logarithms.
RESIDUAL = Fragile(
    Decimal("0.133090E-04"),
    slack=Decimal("0.000002E-04"),
    why="this residual hangs on the last bit of the maths library's logarithm",
)


def _results(path: str) -> list[Number]:
    """A listing's numbers, without those in its labels."""
    lines = read_text(path).lines
    for label in _LABELS_WITH_DIGITS:
        lines = [line.replace(label, "") for line in lines]
    return list(numbers_in(lines))


def check_paper() -> PaperCheck:
    """Run the example in a scratch folder, and compare every number."""
    with tempfile.TemporaryDirectory() as scratch:
        ours = {name: os.path.join(scratch, name) for name in _PUBLISHED}
        answers = data_path("ttrawl", "answers.txt")
        carry_out(LegacyRequest(data_path("ttrawl", ""), answers, ours[PARAMS], ours[RPROBS]), discard)
        tables = {
            name: (_results(data_path("ttrawl", paper)), _results(ours[name]))
            for name, paper in _PUBLISHED.items()
        }
    return PaperCheck(
        "ttrawl",
        "TTRAWL: the plaice example of Millar and Cadigan (1991), against their Appendix 3.",
        CITATION,
        [match_published(tables, RESIDUAL)],
    )
