"""`make wheel-check`: the suite installs in three ways, and works beside other code called `common`.

It needs git, and pip must be able to fetch the dependencies, so pytest does not run it.
It works on a copy, so that no build folder is left in the checkout.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ["ttrawl", "hisea", "prodfit"]
FOLDERS = {"fishcore": "common/fishcore", **{program: program for program in PROGRAMS}}
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
OTHER_PROJECT = """
[build-system]
requires = ["setuptools"]
build-backend = "setuptools.build_meta"
[project]
name = "other-common"
version = "1"
[tool.setuptools]
packages = ["common"]
"""
USERS_SCRIPT = """
import common
from hisea import *
from prodfit import *
from ttrawl import *
print(common.OWNER)
"""


def run(folder, *command):
    """What a command prints. If it fails, so does the check."""
    words = [str(word) for word in command]
    result = subprocess.run(
        words, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True, errors="replace"
    )
    if result.returncode:
        sys.exit(f"{' '.join(words)} failed:\n{result.stdout}{result.stderr}")
    return result.stdout.strip()


def expect(what, found, wanted):
    if found != wanted:
        sys.exit(f"{what}: expected {wanted}, found {found}")


def copy_source(source):
    """The checkout as it stands, uncommitted changes included, as a new git repository."""
    for folder in ["common", *PROGRAMS]:
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ["pyproject.toml", "README.md", ".gitignore", ".gitattributes"]:
        shutil.copy(ROOT / name, source)
    run(source, "git", "init")
    run(source, "git", "add", ".")
    run(source, "git", "-c", "user.name=check", "-c", "user.email=", "commit", "--message", "Copy")


def check_contents(wheel, source):
    """The wheel holds every file of the four packages, and nothing else that can be imported."""
    with zipfile.ZipFile(wheel) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
    expect("the wheel's packages", {name.split("/")[0] for name in packed}, set(FOLDERS))
    wanted = {
        f"{package}/{path.relative_to(source / folder).as_posix()}"
        for package, folder in FOLDERS.items()
        for path in (source / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    expect("files in only one of the wheel and the source", sorted(packed ^ wanted), [])


def check_installation(scripts, folder):
    """In a new folder, `common` is first the other distribution's and then the user's. All still runs."""
    folder.mkdir()
    (folder / "script.py").write_text(USERS_SCRIPT, encoding="utf-8")
    expect("the owner of common", run(folder, scripts / "python", "script.py"), "another distribution")
    (folder / "common.py").write_text("OWNER = 'the user'\n", encoding="utf-8")
    expect("the owner of common", run(folder, scripts / "python", "script.py"), "the user")
    for program in PROGRAMS:
        run(folder, scripts / program, "verify")
        run(folder, scripts / "python", "-m", program, "example", f"{program}-example")


def main(scratch):
    source, other = scratch / "source", scratch / "other"
    copy_source(source)
    (other / "common").mkdir(parents=True)
    (other / "common" / "__init__.py").write_text("OWNER = 'another distribution'\n", encoding="utf-8")
    (other / "pyproject.toml").write_text(OTHER_PROJECT, encoding="utf-8")

    venv.create(scratch / "venv", with_pip=True)
    scripts = scratch / "venv" / ("Scripts" if os.name == "nt" else "bin")
    pip = [scripts / "python", "-m", "pip", "--disable-pip-version-check"]
    run(scratch, *pip, "install", other)
    run(scratch, *pip, "wheel", "--no-deps", source)
    (wheel,) = scratch.glob("*.whl")
    check_contents(wheel, source)

    ways = {"wheel": [wheel], "git-URL": [f"git+{source.as_uri()}"], "editable": ["--editable", source]}
    for way, arguments in ways.items():
        run(scratch, *pip, "install", *arguments)
        check_installation(scripts, scratch / way)
        run(scratch, *pip, "uninstall", "--yes", "fisheries-suite")
        print(f"The {way} install works.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
