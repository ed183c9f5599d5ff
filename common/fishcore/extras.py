"""What to say when an optional package is missing."""

import importlib.util
import os
import sys

from fishcore.shell import command_line


def _is_uv_environment() -> bool:
    try:
        with open(os.path.join(sys.prefix, "pyvenv.cfg"), "rb") as settings:
            return any(line.startswith(b"uv =") for line in settings)
    except OSError:
        return False


def _install_command(package: str) -> str:
    """A bare `python` is often another interpreter, and pipx and uv install no pip."""
    if os.path.exists(os.path.join(sys.prefix, "pipx_metadata.json")):
        return command_line(["pipx", "inject", os.path.basename(sys.prefix), package])
    has_pip = importlib.util.find_spec("pip") is not None
    if not has_pip and _is_uv_environment():
        return command_line(["uv", "pip", "install", "--python", sys.executable, package])
    # Bare, a path with forward slashes runs in every shell but cmd.exe, so Windows keeps its own.
    python = (
        sys.executable if os.name == "nt" and " " not in sys.executable else command_line([sys.executable])
    )
    install = f"{python} -m pip install {package}"
    return install if has_pip else f"{python} -m ensurepip, and then: {install}"


def missing_extra(purpose: str, package: str, extra: str) -> str:
    """The message for an optional package that `purpose` needs and that is not installed."""
    command = _install_command(package)
    shell = " (in PowerShell, type & first)" if os.name == "nt" and command.startswith('"') else ""
    return f"{purpose} needs the [{extra}] extra; add it{shell} with: {command}"
