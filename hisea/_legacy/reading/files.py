"""Which edition runs, and which files it reads."""

import os
from typing import Literal, NamedTuple

from fishcore.advice import option
from fishcore.errors import InputError
from fishcore.files.text import Text, find_file, read_text, require_file
from hisea._legacy.edition import ANALYSIS_1988, MAIN_1988, PC, RANDOM_1988, Edition, Program

EditionName = Literal["pc", "1988"]

_SEE_HELP = option("--help") + " lists the options"


class Request(NamedTuple):
    """A legacy run as the command line asks for it. File names are relative to `folder`."""

    program: Program = "main"
    folder: str = ""
    edition: EditionName | None = None
    control: str | None = None
    standards: str | None = None
    mixture: str | None = None
    output: str | None = None

    def path(self, name: str) -> str:
        """Where a file of this name is."""
        return os.path.join(self.folder, name)


def edition_named(name: str | int | None) -> EditionName | None:
    """An edition as Python may give it: in any letter case, or as a number."""
    if name is None:
        return None
    if str(name).casefold() not in ("pc", "1988"):
        raise InputError(f"the edition must be 'pc' or '1988', not {name!r}")
    return "pc" if str(name).casefold() == "pc" else "1988"


def choose_edition(request: Request, warnings: list[str]) -> Edition:
    """The edition asked for, or else the one whose files are named or present."""
    if request.program != "main":
        return ANALYSIS_1988 if request.program == "analysis" else RANDOM_1988
    if request.edition:
        return PC if request.edition == "pc" else MAIN_1988
    present = [edition for edition in (PC, MAIN_1988) if find_file(request.path(edition.control))]
    if request.control:
        name = os.path.basename(request.control).casefold()
        if "tape" in name or ".ctl" in name:
            return PC if ".ctl" in name else MAIN_1988
        present = [each for each in (PC, MAIN_1988) if find_file(request.path(each.standards))]
        if len(present) != 1:
            choices = option("--edition", "pc") + " or " + option("--edition", "1988")
            raise InputError(f"{request.control}: say which edition it is for, with " + choices)
    if not present:
        raise InputError(
            f"found neither {PC.control} nor {MAIN_1988.control} in {request.folder or 'this folder'}; "
            "'hisea example' writes both, and " + _SEE_HELP
        )
    if len(present) > 1:
        warnings.append(
            f"both {PC.control} and {MAIN_1988.control} are here, so the PC edition ran; "
            + option("--edition")
            + " chooses"
        )
    return present[0]


class Inputs:
    """Reads each file when the program would, and remembers them so that no output replaces one."""

    def __init__(self, request: Request, edition: Edition) -> None:
        self._request, self._edition = request, edition
        self.control_path = request.path(request.control or edition.control)
        if request.control is None and find_file(self.control_path) is None:
            raise InputError(
                f"{self.control_path}: no such file; 'hisea example' writes one, and " + _SEE_HELP
            )
        self.control_path = require_file(self.control_path)

    @property
    def paths(self) -> list[str]:
        """The input files that exist."""
        request, edition = self._request, self._edition
        names = request.standards or edition.standards, request.mixture or edition.mixture
        found = [find_file(request.path(name)) for name in names]
        return [self.control_path, *(path for path in found if path)]

    def _data(self, given: str | None, default: str) -> Text:
        path = self._request.path(given or default)
        if not (given or self._edition.is_pc or find_file(path)):
            return Text(path, [])  # a Cyber reads a missing tape as empty
        return read_text(path)

    def standards(self) -> Text:
        """The text of the standards file."""
        return self._data(self._request.standards, self._edition.standards)

    def mixture(self) -> Text:
        """The text of the mixed sample's file."""
        return self._data(self._request.mixture, self._edition.mixture)
