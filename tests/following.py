"""Follows the advice in our messages, as a user would.

The `follow` fixture runs a command, takes the advice from one of its messages, and runs that.
`pytest --every-remedy` fails unless some test has followed each `remedy(...)` and `command(...)`
in the source.
"""

import ast
import re
import sys
from pathlib import Path

import pytest

from fishcore import advice
from fishcore.advice import Advice, Message
from tests.support import ROOT

SOURCE_FOLDERS = ("common", "ttrawl", "hisea", "prodfit")
FLAG = re.compile(r"(?<![\w'-])--[a-z][a-z-]*")

_messages = []  # every one that has been made in this process
_sites = {}  # where each piece of advice was made, by its id
_followed = set()
_make_message = Message.__new__


def _recorded_message(cls, *pieces):
    message = _make_message(cls, *pieces)
    _messages.append(message)
    maker = sys._getframe(1)
    if maker.f_code in (advice.remedy.__code__, advice.command.__code__):
        _sites[id(pieces[0])] = (maker.f_back.f_code.co_filename, maker.f_back.f_lineno)
    return message


Message.__new__ = _recorded_message


def message_behind(line):
    """The message that a printed line shows. It fails if an f-string has lost any of the advice."""
    shown = [each for each in reversed(_messages) if each in line]
    message = max(shown, key=len, default=Message(""))
    prose = line.replace(message, "") + "".join(part for part in message.parts if isinstance(part, str))
    assert not FLAG.search(prose), f"this message names an option in plain text: {line}"
    return message


@pytest.fixture
def follow(run, request):
    """`follow("ttrawl", "fit", "a.csv", says="is not used", files=...)` returns the second run.

    `says` is a pattern that finds the message. If that offers several remedies, `choose` is text that
    is in the wanted one. A remedy is added to the command, and must then remove the message. A whole
    command is run as it stands, with the words in `then` added.
    """

    def followed(program, *arguments, says, choose="", then=(), files=None, stdin=b""):
        first = run(program, *arguments, files=files, stdin=stdin)
        lines = [line for line in first.err.splitlines() if re.search(says, line)]
        assert lines, f"no message says {says!r}:\n{first.err}"
        offered = [part for part in message_behind(lines[0]).parts if isinstance(part, Advice)]
        usable = [each for each in offered if each.kind != "option" and choose in " ".join(each.words)]
        assert usable, f"no remedy or command with {choose!r} in: {lines[0]}"
        chosen = usable[0]
        if chosen.kind == "remedy":
            second = run(program, *arguments, *chosen.words, *then, stdin=stdin)
        else:
            second = run(*chosen.words, *then)
        assert lines[0] not in second.err.splitlines(), f"{chosen.typed()} did not remove: {lines[0]}"
        request.node.user_properties.append(("followed", _sites[id(chosen)]))
        return second

    return followed


@pytest.fixture
def follow_in_python(request):
    """The same for a warning that only a DataFrame can get. It returns the second result."""

    def followed(function, *tables, says, **options):
        (line,) = (each for each in function(*tables, **options).to_dict()["warnings"] if says in each)
        (chosen,) = (part for part in message_behind(line).parts if isinstance(part, Advice))
        flag, value = chosen.words
        second = function(*tables, **options, **{flag[2:].replace("-", "_"): value})
        assert line not in second.to_dict()["warnings"]
        request.node.user_properties.append(("followed", _sites[id(chosen)]))
        return second

    return followed


def advice_sites():
    """Each call of `remedy` or `command` in the source, as its file, first line and last line."""
    for path in (path for folder in SOURCE_FOLDERS for path in sorted((ROOT / folder).rglob("*.py"))):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
        makers = {"advice.remedy", "advice.command"} | {
            alias.asname or alias.name
            for node in imports
            for alias in node.names
            if node.module == "fishcore.advice" and alias.name in ("remedy", "command")
        }
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and ast.unparse(node.func) in makers:
                yield path, node.lineno, node.end_lineno


def pytest_addoption(parser):
    parser.addoption("--every-remedy", action="store_true", help="fail if any remedy was not followed")


def pytest_runtest_logreport(report):
    if report.when == "call" and report.passed:
        _followed.update(tuple(site) for name, site in report.user_properties if name == "followed")


def _unfollowed():
    return [
        f"{path.relative_to(ROOT)}:{first}"
        for path, first, last in advice_sites()
        if not any(Path(file) == path and first <= line <= last for file, line in _followed)
    ]


def pytest_sessionfinish(session):
    is_worker = hasattr(session.config, "workerinput")
    if session.config.getoption("--every-remedy") and not is_worker and _unfollowed():
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_terminal_summary(terminalreporter, config):
    if config.getoption("--every-remedy"):
        for site in _unfollowed():
            terminalreporter.line(f"no test follows the advice at {site}", red=True)
