import importlib
import io
import json
import os
import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from tests.support import ENVIRONMENT, write_files

pytest_plugins = ["tests.following"]

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


class Result(NamedTuple):
    status: int
    raw: bytes
    err: str

    @property
    def out(self):
        return self.raw.decode("latin-1").replace(os.linesep, "\n")

    @property
    def text(self):
        return self.raw.decode().replace(os.linesep, "\n")

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.raw, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


@pytest.fixture
def run(tmp_path, monkeypatch, capsysbinary):
    """Runs a command inside this process, in a folder of the test's own."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", ENVIRONMENT["SOURCE_DATE_EPOCH"])

    def command(program, *arguments, files=None, stdin=b""):
        write_files(tmp_path, files or {})
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))
        monkeypatch.setattr(sys, "argv", [program, *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            importlib.import_module(f"{program}.__main__").main()
        out, err = capsysbinary.readouterr()
        return Result(stop.value.code, out, err.decode().replace(os.linesep, "\n"))

    return command
