"""How the `fit` commands deliver a result: a summary or JSON, a CSV file and a plot."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from fishcore.command import console
from fishcore.command.console import Outcome
from fishcore.command.options import Delivery
from fishcore.errors import InputError, capped, quoted
from fishcore.files.identity import descriptor_of, is_behind, same_file
from fishcore.files.output import OutputFiles
from fishcore.files.streams import print_text
from fishcore.files.text import find_file
from fishcore.reports import plotting
from fishcore.reports.accounts import account_block, account_document
from fishcore.reports.exports import Cell, csv_bytes, json_text
from fishcore.reports.page import Page, page_text
from fishcore.tables.account import Account

_MOST_A_FILE = 20  # warnings about one input


class Report(NamedTuple):
    """The forms that a result can take. Each is made only if it is asked for."""

    summary: Callable[[], str]
    document: Callable[[], Mapping[str, object]]  # for --json
    rows: Callable[[], Iterable[Sequence[Cell]]]  # for --csv, the header first
    draw: Callable[[Any], None]  # for --plot: fills an empty matplotlib Figure
    warnings: list[str]  # about the fit
    accounts: Sequence[Account]  # of the inputs, with the warnings about them


def deliver(program: str, make: Callable[[], Report], inputs: Sequence[str], delivery: Delivery) -> int:
    """Check that the outputs can be written, do the work, write all or none, and return the exit status.

    `make` does the work. `inputs` are the paths that it reads, which no output may replace.
    """
    csv_path, plot_path = delivery.csv_path, delivery.plot_path
    if csv_path and plot_path and same_file(csv_path, plot_path):
        raise InputError(f"{csv_path}: --csv and --plot need different files")
    for path in (csv_path, plot_path):
        if (
            path
            and descriptor_of(path) is None
            and (is_behind(path, sys.stdout) or is_behind(path, sys.stderr))
        ):
            raise InputError(f"cannot write {path}: this run's printed output is redirected to it")
    plot_warnings: list[str] = []
    plot_format = plotting.format_of(plot_path) if plot_path else ""
    with OutputFiles(found for path in inputs if (found := find_file(path))) as outputs:
        for path in (csv_path, plot_path):
            if path:
                outputs.write(path, b"")  # a locked file fails now, not after a long bootstrap
        report = make()
        if csv_path:
            outputs.write(csv_path, csv_bytes(report.rows()))
        if plot_path:
            plotting.use_files_only()
            picture, lacking = plotting.render(report.draw, plot_format)
            outputs.write(plot_path, picture)
            if lacking:
                fault = f"no installed font has the letters {quoted(lacking)}, so they are drawn as boxes"
                plot_warnings.append(f"{plot_path}: {fault}; an .svg plot leaves the font to its viewer")
    warnings = [each for account in report.accounts for each in capped([*account.warnings], _MOST_A_FILE)]
    warnings += report.warnings + plot_warnings
    if delivery.as_json:
        accounts = [account_document(account) for account in report.accounts]
        print_text(json_text({**report.document(), "inputs": accounts, "warnings": warnings}))
    else:
        print_text(report.summary() + page_text(Page("", ()), [*map(account_block, report.accounts)]))
    return console.report(program, Outcome(warnings), delivery.quiet, delivery.strict)
