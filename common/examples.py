"""The `example` subcommand: copies a program's shipped inputs to a folder."""

import os
from collections.abc import Mapping, Sequence

from common.console import SUCCESS, shell_path
from common.errors import OutputError
from common.output import OutputFiles, platform_bytes, print_text
from common.text import read_bytes


def data_path(module_file: str, name: str) -> str:
    """A file shipped in the `_data` folder beside a module."""
    return os.path.join(os.path.dirname(module_file), "_data", name)


def shipped(module_file: str, name: str) -> str:
    return read_bytes(data_path(module_file, name)).decode("latin-1")


def write_example(directory: str, files: Mapping[str, str], about: str, commands: Sequence[str]) -> int:
    """Write each named text, unless that would replace something, and say how to run the example."""
    contents = {
        os.path.normpath(os.path.join(directory, name)): platform_bytes(files[name]) for name in files
    }
    for path, data in contents.items():
        if os.path.lexists(path) and (not os.path.isfile(path) or read_bytes(path) != data):
            raise OutputError(
                f"{path} already exists; nothing was written. Name a new folder for the example"
            )
    with OutputFiles() as outputs:
        for path, data in contents.items():
            if not os.path.exists(path):
                os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
                outputs.write(path, data)
    steps = [*([] if directory == "." else [f"cd {shell_path(directory)}"]), *commands]
    print_text("\n".join([about, "", *(f"Wrote {path}" for path in contents), "", "To run it:"]))
    print_text("\n".join(f"  {step}" for step in steps))
    return SUCCESS
