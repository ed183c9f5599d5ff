"""READIN, READ7 and READ9: the standards and the mixed sample, with the programs' own stops."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import capped, counted, place
from fishcore.files.text import Text
from fishcore.fortran.rows import Row
from hisea._legacy.control import Control
from hisea._legacy.edition import Page, Stop
from hisea._legacy.listing.tables import write_sizes
from hisea._legacy.reading.groups import Groups, read_groups

_TOO_LARGE = "MIXTURE SAMPLE IS TOO LARGE > 1400 FOR STORAGE"  # said of the standards too
FEWEST_FISH = 2  # a group needs them for an SD


class Sample(NamedTuple):
    """The fish of one file."""

    name: str
    values: Floats  # fish x variables, in file order
    sizes: list[int]
    intact: bool  # nothing was dropped or misread, so `hisea fit` takes the same fish

    def stocks(self) -> list[Floats]:
        """The values of each group, as fish x variables."""
        return np.split(self.values, np.cumsum(self.sizes)[:-1])


def _sample(text: Text, groups: Groups, variables: int, page: Page, doubts: list[str]) -> Sample:
    doubts = doubts + [f"{cause}, so that fish is left out" for cause in groups.damage]
    page.warnings += capped(doubts)
    values = np.array([row.values for group in groups.fish for row in group]).reshape(-1, variables)
    return Sample(text.name, values, [len(group) for group in groups.fish], not doubts)


def _check_room(text: Text, rows: list[Row], limit: int | None, page: Page, message: str) -> None:
    if limit is not None and len(rows) > limit:
        where = place(text.name, rows[limit].line)
        cause = f"the 1988 edition holds at most {limit} fish from this file"
        raise page.stop(f"{where}: {cause}; the PC edition and 'hisea fit' take more", message)


def _wrong_count(text: Text, groups: Groups, expected: int, page: Page, doubts: list[str]) -> Stop:
    page.warnings += capped(doubts)
    found = len(groups.fish)
    page.out.write("/1X,I2,' STOCK GROUPS SPECIFIED BUT ',I2,' FOUND???'", expected, min(found, expected + 1))
    count = f"{counted(found, 'group')} of fish instead of {expected}"
    if groups.damage:
        return Stop(f"{groups.damage[0]}, which ends a group, so the file has {count}")
    if not found:
        return Stop(f"{text.name}: the file is missing or holds no fish")
    spans = ", ".join(f"{group[0].line}-{group[-1].line}" for group in groups.fish[: expected + 1])
    return Stop(
        f"{text.name}, lines {spans}: {count}; one line of text ends each group, and two end the data"
    )


def read_stocks(text: Text, control: Control, page: Page, expected: int, limit: int | None) -> Sample:
    """READIN, and Appendix 2's READ7, which differs only in its messages and in allowing a lone fish."""
    appendix2 = page.edition.program == "analysis"
    doubts: list[str] = []
    groups = read_groups(text, control.variables, expected, page.edition.is_pc, doubts)
    too_large = "STORAGE FOR STANDARDS EXCEEDED IN SUBROUTINE READ7" if appendix2 else _TOO_LARGE
    rows: list[Row] = []
    for index, group in enumerate(groups.fish):
        rows += group
        _check_room(text, rows, limit, page, too_large)
        if index == expected:
            raise _wrong_count(text, groups, expected, page, doubts)
        if len(group) < FEWEST_FISH and not appendix2:
            because = f"; {groups.damage[0]}, which ends a group" if groups.damage else ""
            where = place(text.name, group[0].line)
            raise page.stop(
                f"{where}: this fish is alone in its group, which needs two{because}",
                f"ONLY ONE FISH IN {control.labels[index]} STANDARD???",
            )
    if appendix2:
        write_sizes(page, [len(group) for group in groups.fish])
    if len(groups.fish) != expected:
        raise _wrong_count(text, groups, expected, page, doubts)
    return _sample(text, groups, control.variables, page, doubts)


def read_standards(text: Text, control: Control, page: Page) -> Sample:
    """The standards: a group for each stock."""
    return read_stocks(text, control, page, len(control.names), page.edition.max_standard_fish)


def read_mixture(text: Text, control: Control, page: Page) -> Sample:
    """The mixed sample: by READIN as a single group, or by the reading half of Appendix 2's READ9."""
    limit = page.edition.max_mixed_fish
    if page.edition.program != "analysis":
        return read_stocks(text, control, page, 1, limit)
    doubts: list[str] = []
    groups = read_groups(text, control.variables, None, False, doubts, closing_gaps=1)
    for group in groups.fish:
        _check_room(text, group, limit, page, "STORAGE FOR MIXTURE EXCEEDED IN SUBROUTINE READ9")
    return _sample(text, groups, control.variables, page, doubts)
