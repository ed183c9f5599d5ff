"""Every command and Python example in the docs runs, and every link and routine they name exists."""

import re
import shlex

import pytest

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(page):
    lines = "".join(blocks(page, "sh")).splitlines()
    return [shlex.split(line, comments=True) for line in lines if re.match("ttrawl|hisea|prodfit", line)]


@pytest.mark.parametrize("page", [*filter(commands, PAGES)], ids=lambda page: page.name)
def test_commands_run(run, page):
    for command in commands(page):
        result = run(*command)
        assert result.status == 0, (command, result.err)


@pytest.mark.parametrize(
    "code", blocks(ROOT / "docs/python.md", "python"), ids=["ttrawl", "hisea", "prodfit"]
)
def test_python_examples_run(code, capsys):
    exec(code, {})
    printed = capsys.readouterr().out
    assert re.search(r"\d\.\d", printed) and "nan" not in printed


def test_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
                assert anchor in [each.lower().replace(" ", "-") for each in headings], (page.name, anchor)


def test_the_routine_table_names_real_functions():
    rows = re.findall(r"`(\S+\.py)`: (.*) \|", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"))
    assert rows
    for path, names in rows:
        for name in re.findall(r"`(\w+)`", names):
            assert re.search(rf"(def|class) {name}\b", (ROOT / path).read_text(encoding="utf-8")), (
                path,
                name,
            )
