"""The one path from a request to a result, and its face in Python."""

import dataclasses
import inspect
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ParamSpec, cast

from fishcore.advice import in_python, message_of
from fishcore.errors import InputError
from fishcore.reports.provenance import provenance
from fishcore.reports.result import Report, Result
from fishcore.requests import kinds
from fishcore.requests.request import AnyRequest, Request, Setting, make_request, settings

_Options = ParamSpec("_Options")
_HELP_WIDTH = 92


@dataclass(frozen=True)
class Subcommand:
    """A kind of request, and the function that does its work."""

    program: str
    name: str
    request_type: type[Request]
    work: Callable[[Any], Report]

    def run(self, request: Request) -> Result:
        """Every run comes through here, so the shell and Python cannot differ in what they check."""
        report = self.work(request)
        report = dataclasses.replace(report, warnings=[*request.doubts, *report.warnings])
        words = [self.program, self.name, *request.words()]
        return Result(report, provenance(words, getattr(request, "seed", None)))


def _parameter(setting: Setting) -> inspect.Parameter:
    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD if setting.is_source else inspect.Parameter.KEYWORD_ONLY
    default = inspect.Parameter.empty if setting.default is dataclasses.MISSING else setting.default
    return inspect.Parameter(setting.name, kind, default=default)


def _described(setting: Setting) -> str:
    kind, text = setting.declared.kind, setting.declared.help
    if isinstance(kind, kinds.Choice):
        text = f"{' or '.join(map(repr, kind.choices))}. {text}"
    elif setting.is_source:
        text += " A path, a DataFrame or a dict of columns."
    elif isinstance(kind, kinds.Texts):
        text = f"{setting.declared.metavar!r}, or a list of them. {text}"
    return textwrap.fill(f"{setting.name}: {text}", _HELP_WIDTH, subsequent_indent="    ")


def subcommand(
    program: str, request_type: Callable[_Options, AnyRequest]
) -> Callable[[Callable[[AnyRequest], Report]], Callable[_Options, Result]]:
    """Turn a function of a request into `PROGRAM.run.NAME`, whose arguments are the request's fields."""
    request_class = cast(type[Request], request_type)
    signature = inspect.Signature([*map(_parameter, settings(request_class))])

    def decorate(work: Callable[[AnyRequest], Report]) -> Callable[_Options, Result]:
        declared = Subcommand(program, work.__name__, request_class, work)

        def function(*sources: _Options.args, **keywords: _Options.kwargs) -> Result:
            values = signature.bind(*sources, **keywords).arguments
            try:
                return declared.run(make_request(request_class, values))
            except InputError as error:
                raise InputError(in_python(message_of(error))) from None

        function.__name__ = function.__qualname__ = work.__name__
        function.__module__ = f"{program}.run"
        arguments = "\n".join(map(_described, settings(request_class)))
        function.__doc__ = f"{inspect.getdoc(work)}\n\n{arguments}"
        vars(function).update(__signature__=signature, _subcommand=declared)
        return function

    return decorate


def subcommand_of(function: Callable[..., Result]) -> Subcommand:
    """What `subcommand` made this function from."""
    return cast(Subcommand, vars(function)["_subcommand"])
