"""`ttrawl verify`."""

import os
import tempfile
from collections.abc import Sequence

from common.compare import Number, numbers_in
from common.errors import InputError
from common.examples import data_path
from common.output import print_text
from common.text import find_file, read_text
from common.verify import Pair, check_published, kept_pairs, verify_archives
from ttrawl._legacy.run import PARAMS, RPROBS, run


def _rerun(directory: str, answers: str, scratch: str) -> None:
    run(directory, answers, os.path.join(scratch, PARAMS), os.path.join(scratch, RPROBS), show=lambda _: None)


def _results(path: str) -> list[Number]:
    """A listing's numbers, without those in labels such as L.25 and r(1)."""
    lines = read_text(path).lines
    for label in ("L.25", "L.50", "L.75", "r(1)", "2-parameter", "3-parameter"):
        lines = [line.replace(label, "") for line in lines]
    return list(numbers_in(lines))


def verify_published(module_file: str) -> int:
    print_text("TTRAWL: the plaice example of Millar and Cadigan (1991), against their Appendix 3.")
    with tempfile.TemporaryDirectory() as scratch:
        _rerun(data_path(module_file, ""), data_path(module_file, "answers.txt"), scratch)
        published = {PARAMS: "published-params.txt", RPROBS: "published-rprobs.txt"}
        return check_published(
            {
                name: (_results(data_path(module_file, paper)), _results(os.path.join(scratch, name)))
                for name, paper in published.items()
            }
        )


def verify_folders(directories: Sequence[str], answers: str | None) -> int:
    def rerun(directory: str, scratch: str) -> list[Pair]:
        found = find_file(os.path.join(directory, answers or "answers")) or (answers and find_file(answers))
        if not found:
            raise InputError(
                f"{answers}: no such file" if answers else "give its answers with --answers FILE"
            )
        _rerun(directory, found, scratch)
        return kept_pairs(directory, scratch, [PARAMS, RPROBS])

    return verify_archives("ttrawl", directories, rerun)
