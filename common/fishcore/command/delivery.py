"""Delivers a result to the shell: a summary or JSON, and the files that were asked for."""

import itertools
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from fishcore.advice import option
from fishcore.command import console
from fishcore.errors import InputError, quoted
from fishcore.extras import missing_extra
from fishcore.files.identity import descriptor_of, is_behind, same_file
from fishcore.files.output import OutputFiles
from fishcore.files.streams import print_text
from fishcore.files.text import find_file
from fishcore.reports import plotting, webpage
from fishcore.reports.exports import csv_bytes, json_text
from fishcore.reports.result import Result
from fishcore.requests.request import flag_of


class Delivery(NamedTuple):
    """Where a result goes, and what its warnings do."""

    as_json: bool
    csv_path: str | None
    plot_path: str | None
    report_path: str | None
    quiet: bool
    strict: bool
    table_paths: Mapping[str, str]  # of the result's other tables, by name

    def paths(self) -> dict[str, str]:
        """The files to write, by the name of the option that asks for each."""
        named = {"csv": self.csv_path, "plot": self.plot_path, "report": self.report_path, **self.table_paths}
        return {name: path for name, path in named.items() if path is not None}


def _check_names(delivery: Delivery) -> None:
    paths = delivery.paths()
    for name, path in paths.items():
        if not path:
            raise InputError(option(flag_of(name)) + " needs a file's name")
        if descriptor_of(path) is None and (is_behind(path, sys.stdout) or is_behind(path, sys.stderr)):
            raise InputError(f"cannot write {path}: this run's printed output is redirected to it")
    for first, second in itertools.combinations(paths, 2):
        if same_file(paths[first], paths[second]):
            both = option(flag_of(first)) + " and " + option(flag_of(second))
            raise InputError(f"{paths[first]}: " + both + " need different files")
    if delivery.plot_path:
        plotting.format_of(delivery.plot_path)
    if delivery.report_path:
        webpage.check_name(delivery.report_path)


def _write_files(result: Result, delivery: Delivery, outputs: OutputFiles) -> list[str]:
    """Returns the warnings about the files."""
    report, warnings = result._report, []
    if delivery.csv_path:
        outputs.write(delivery.csv_path, csv_bytes(report.rows()))
    for name, path in delivery.table_paths.items():
        outputs.write(path, csv_bytes(report.other_tables[name]()))
    if (delivery.plot_path or delivery.report_path) and plotting.can_draw():
        plotting.use_files_only()
    if delivery.plot_path:
        picture, lacking = plotting.render(report.draw, plotting.format_of(delivery.plot_path))
        outputs.write(delivery.plot_path, picture)
        if lacking:
            fault = f"no installed font has the letters {quoted(lacking)}, so they are drawn as boxes"
            warnings.append(f"{delivery.plot_path}: {fault}; an .svg plot leaves the font to its viewer")
    if delivery.report_path:
        outputs.write(delivery.report_path, webpage.file_bytes(result.to_html()))
        if not plotting.can_draw():
            warnings.append(f"{delivery.report_path}: {missing_extra('its figure', 'matplotlib', 'plot')}")
    return warnings


def deliver(program: str, make: Callable[[], Result], inputs: Sequence[str], delivery: Delivery) -> int:
    """Check that the outputs can be written, do the work, write all or none, and return the exit status.

    `make` does the work. `inputs` are the paths that it reads, which no output may replace.
    """
    _check_names(delivery)
    with OutputFiles(found for path in inputs if (found := find_file(path))) as outputs:
        for path in delivery.paths().values():
            outputs.write(path, b"")  # a locked file fails now, not after a long bootstrap
        result = make()
        warnings = result._report.all_warnings() + _write_files(result, delivery, outputs)
        text = json_text(result.to_dict() | {"warnings": warnings}) if delivery.as_json else result.summary()
    print_text(text)
    return console.report(program, console.Outcome(warnings), delivery.quiet, delivery.strict)
