"""Where each edition's output goes. Nothing reaches its place until the run has ended."""

import contextlib
import io
import os
from collections.abc import Callable
from typing import IO

from fishcore.archive.outcome import Show
from fishcore.errors import OutputError
from fishcore.files.output import OutputFiles
from fishcore.routines.em import Cautions
from fishcore.routines.precision import SINGLE
from hisea._legacy.computing.job import Estimates
from hisea._legacy.control import ANALYSIS, Control
from hisea._legacy.edition import Page
from hisea._legacy.listing import tables
from hisea._legacy.listing.bulk_text import caution_lines, run_lines

PC_LISTING = "hisea.out"
ANALYSIS_FILES = [f"fort.{unit}" for unit in range(11, 16)]
RESAMPLING_FILES = [f"hisea{number}.txt" for number in range(1, 6)]
_LINES_AT_ONCE = 2**16  # these two bound the memory that CAUTION lines take
_BYTES_AT_ONCE = 2**20

CountRuns = Callable[[int, int], None]  # is told how many runs are made, and of how many


class Sink:
    """The 1988 edition: one listing, on the console unless a file is named."""

    def __init__(
        self, page: Page, outputs: OutputFiles, path: str | None, show: Show, count: CountRuns
    ) -> None:
        self._page, self._outputs, self._path, self._show = page, outputs, path, show
        self._count = count
        self._runs = 1
        self._before_cautions = 0
        self._cautions: IO[bytes] = io.BytesIO()

    def announce(self, control: Control) -> None:
        """The control file has been read."""
        self._runs = control.runs

    def begin_runs(self) -> None:
        """Mark where the CAUTION lines go, and forget those of an earlier attempt."""
        self._before_cautions = len(self._page.out.text)
        self._cautions.close()
        self._cautions = io.BytesIO()

    def cautions(self, cautions: Cautions) -> None:
        """These can fill gigabytes, so they wait in a temporary file."""
        import tempfile

        try:
            if isinstance(self._cautions, io.BytesIO):
                self._cautions = tempfile.TemporaryFile()  # noqa: SIM115
            for first in range(0, len(cautions.run), _LINES_AT_ONCE):
                part = cautions.where(slice(first, first + _LINES_AT_ONCE))
                self._cautions.write(caution_lines(part).encode())
        except OSError as error:
            raise OutputError(
                f"cannot keep the CAUTION lines in a temporary file: {error.strerror}"
            ) from None

    def estimates(self, estimates: Estimates) -> None:
        """Only the PC edition lists each run."""

    def progress(self, done: int) -> None:
        """Pass on how many runs are made."""
        self._count(done, self._runs)

    def _emit(self, text: str) -> None:
        if self._path is None:
            self._show(text)
        else:
            self._outputs.write_listing(self._path, text)

    def write_listing(self) -> None:
        """Put out the listing, with the CAUTION lines in their place."""
        text = self._page.out.text
        self._emit(text[: self._before_cautions])
        self._cautions.seek(0)
        while chunk := self._cautions.read(_BYTES_AT_ONCE):
            self._emit(chunk.decode())
        self._emit(text[self._before_cautions :])

    def last_words(self, stopped: bool) -> None:
        """What the console shows once the files are in place."""

    def close(self) -> None:
        """Drop the temporary file."""
        with contextlib.suppress(OSError):
            self._cautions.close()


class PcSink(Sink):
    """hisea.out, the five per-run files beside it, and the console text."""

    def __init__(self, page: Page, outputs: OutputFiles, path: str, show: Show, count: CountRuns) -> None:
        super().__init__(page, outputs, path, show, count)
        self._folder = os.path.dirname(path)
        self._name = os.fsencode(os.path.basename(path)).decode("latin-1")
        self._files: list[str] = []
        self._rounds_tie_up = bool(page.edition.habits and page.edition.habits.tie_up_in_run_files)
        self._resampling = self._counts_percent = False
        self._shown = self._percent = 0
        outputs.write_listing(path, "")  # a locked file is found now, not after a long run
        page.console.lines(*tables.PC_OPENING.format(self._name).splitlines())

    def announce(self, control: Control) -> None:
        super().announce(control)
        self._resampling = control.kind != ANALYSIS
        self._counts_percent = control.runs > 1 or control.resampled_sizes is not None
        names = RESAMPLING_FILES if self._resampling else ANALYSIS_FILES
        self._files = [os.path.join(self._folder, name) for name in names]
        if self._path in self._files:
            raise OutputError(f"cannot write the listing to {self._path}: the estimates of each run go there")
        for path in filter(os.path.exists, self._files):
            self._outputs.write_listing(path, "")  # even after a stop, no stale estimates survive

    def _show_console(self, more: str = "") -> None:
        text = self._page.console.text
        self._show(text[self._shown :] + more)
        self._shown = len(text)

    def begin_runs(self) -> None:
        for path in self._files:
            self._outputs.write_listing(path, "")  # a stop in the first run leaves them empty
        self._show_console(tables.PC_PROGRESS if self._counts_percent else "")

    def estimates(self, estimates: Estimates) -> None:
        for path, shares in zip(self._files, estimates.shares.swapaxes(0, 1)):
            self._outputs.write_listing(path, run_lines(SINGLE.store(shares), self._rounds_tie_up))

    def progress(self, done: int) -> None:
        reached = 100 * done // self._runs
        # The original prints a percentage only if some run lands on it exactly.
        whole = [each for each in range(self._percent + 1, reached + 1) if each * self._runs % 100 == 0]
        self._percent = reached
        if whole and self._counts_percent:
            self._show_console("".join(f"{each:4d}%\n" for each in whole))
        super().progress(done)

    def last_words(self, stopped: bool) -> None:
        closing = tables.PC_CLOSING.format(self._name)
        if self._resampling:
            closing += tables.PC_RUN_FILES
        self._show_console("" if stopped else closing)
