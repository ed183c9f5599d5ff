"""The shell's face of an exact subcommand. click only builds the request and delivers the result."""

import dataclasses
from collections.abc import Callable, Mapping
from typing import Any

import click

from fishcore.command import options
from fishcore.command.delivery import Delivery, deliver
from fishcore.reports.result import Result
from fishcore.requests import kinds
from fishcore.requests.request import Setting, flag_of, make_request, settings
from fishcore.requests.subcommand import subcommand_of

_delivery_options = options.combine(
    click.option("--json", "as_json", is_flag=True, help="Print JSON instead of the summary."),
    click.option("--csv", "csv_path", metavar="FILE", help="Write the per-row results."),
    click.option("--plot", "plot_path", metavar="FILE", help="Draw the results as .png, .svg or .pdf."),
    options.report_option,
    options.warning_options,
)


def _click_type(kind: kinds.Kind, default: object) -> Any:
    if isinstance(kind, kinds.Choice):
        return click.Choice(kind.choices)
    if isinstance(kind, kinds.Whole):
        return click.IntRange(kind.least, kind.most)
    return click.STRING if default is None else click.UNPROCESSED


def _parameter(setting: Setting) -> click.Parameter:
    name, default, declared = setting
    kind = declared.kind
    if setting.is_source:
        return click.Argument([name], required=default is dataclasses.MISSING)
    if isinstance(kind, kinds.Flag):
        flags = f"{setting.flag}/{kind.opposite}" if kind.opposite else setting.flag
        return click.Option([flags, name], is_flag=True, default=default, help=declared.help)
    return click.Option(
        [setting.flag, *declared.aliases, name],
        type=_click_type(kind, default),
        multiple=kind.adds_up,
        default=default,
        show_default=bool(default),
        metavar=declared.metavar,
        help=declared.help,
    )


def exact_command(
    function: Callable[..., Result], help_text: str, other_tables: Mapping[str, str] | None = None
) -> click.Command:
    """The command for a function of `run`. `other_tables` has the help for each further CSV file."""
    subcommand = subcommand_of(function)
    own = settings(subcommand.request_type)
    tables = other_tables or {}

    @click.pass_context
    def run(context: click.Context, /, **values: Any) -> int:
        typed = {each.name: values[each.name] for each in own if options.was_typed(context, each.name)}
        request = make_request(subcommand.request_type, typed)
        request = dataclasses.replace(request, doubts=[*options.take_repeats(context), *request.doubts])
        delivery = Delivery(
            **{name: values[name] for name in Delivery._fields if name in values},
            table_paths={name: values[name] for name in tables if values[name]},
        )
        return deliver(subcommand.program, lambda: subcommand.run(request), request.paths(), delivery)

    parameters = [*map(_parameter, own)]
    parameters += [click.Option([flag_of(name)], metavar="FILE", help=text) for name, text in tables.items()]
    return _delivery_options(click.Command(subcommand.name, params=parameters, callback=run, help=help_text))
