"""What every exact subcommand returns, to the shell and to Python alike."""

import html
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from fishcore.advice import in_python
from fishcore.errors import capped, listed
from fishcore.reports import plotting
from fishcore.reports.accounts import account_block, account_document
from fishcore.reports.exports import Cell, data_frame, plain_document
from fishcore.reports.page import Page, page_text
from fishcore.reports.provenance import Provenance
from fishcore.tables.account import Account

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

Rows = Callable[[], Iterable[Sequence[Cell]]]  # the header first

_MOST_A_FILE = 20  # warnings about one input


@dataclass(frozen=True)
class Report:
    """How to make each form of a result. Use `functools.partial`, since a lambda cannot be pickled."""

    page: Callable[[], Page]
    document: Callable[[], Mapping[str, object]]
    rows: Rows
    draw: plotting.Draw
    warnings: Sequence[str]  # about the fit
    accounts: Sequence[Account]  # of the inputs, with the warnings about them
    other_tables: Mapping[str, Rows] = field(default_factory=dict)  # by the name of the option that asks

    def all_warnings(self) -> list[str]:
        """Those about each input, then those about the fit."""
        about_inputs = [capped([*account.warnings], _MOST_A_FILE) for account in self.accounts]
        return [warning for warnings in (*about_inputs, self.warnings) for warning in warnings]


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """A finished run. Printing it, or showing it in a notebook, gives the command's summary."""

    _report: Report
    _run: Provenance

    @property
    def warnings(self) -> list[str]:
        """The command's warnings, with keywords in place of flags. Read them before you use a number."""
        return [in_python(warning) for warning in self._report.all_warnings()]

    def summary(self) -> str:
        """The text that the command prints."""
        return page_text(self._report.page(), [*map(account_block, self._report.accounts)])

    def to_dict(self) -> dict[str, Any]:
        """What the command prints as JSON, with None for a value that does not exist."""
        report = self._report
        inputs = [account_document(account) for account in report.accounts]
        closing = {"inputs": inputs, "warnings": report.all_warnings(), "run": self._run.document()}
        return plain_document({**report.document(), **closing})

    def to_frame(self, table: str | None = None) -> "pandas.DataFrame":
        """The rows that the command writes as CSV. `table` names another of its tables, if it has any."""
        others = self._report.other_tables
        if table is not None and table not in others:
            known = f"it has {listed([*map(repr, others)])}" if others else "it has only one"
            raise ValueError(f"this result has no table named {table!r}; {known}")
        return data_frame(self._report.rows() if table is None else others[table]())

    def plot(self) -> "Figure":
        """The command's plot, as a new matplotlib Figure that you can restyle and save."""
        figure: Figure = plotting.figure_of(self._report.draw)
        return figure

    def to_html(self) -> str:
        """The command's report: one web page. It has no figure unless matplotlib is installed."""
        from fishcore.reports.webpage import web_page

        report = self._report
        draw = report.draw if plotting.can_draw() else None
        inputs = [*map(account_block, report.accounts)]
        return web_page(report.page(), self._run, report.all_warnings(), draw, inputs)

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        # A notebook has no standard error for the warnings, so they are shown with the answer.
        return "\n\n".join([self.summary(), *(f"Warning: {warning}" for warning in self.warnings)])

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre-wrap">{html.escape(repr(self))}</pre>'
