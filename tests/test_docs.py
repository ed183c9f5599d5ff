"""Every command and Python example in the docs runs, and every link and routine they name exists."""

import operator
import re
import shlex

import pytest

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NUMBER = r"(-?\d+(?:\.\d+)?%?)"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(block):
    lines = block.replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True) for line in lines if re.match("ttrawl|hisea|prodfit", line)]


def steps(page):
    """Each block of commands, with the output that the page quotes straight after it."""
    pattern = r"```sh\n((?:(?!```).)*)```(?:\s*```text\n(.*?)```)?"
    found = re.findall(pattern, page.read_text(encoding="utf-8"), re.DOTALL)
    return [(commands(block), quoted) for block, quoted in found if commands(block)]


def is_near(quoted, printed):
    """Within the sampler's own error, which another build of numpy can draw differently."""
    slack = 3 if quoted.endswith("%") else 0.03
    if re.fullmatch(r"(19|20)\d\d", quoted):
        return quoted == printed
    return float(printed.strip("%")) == pytest.approx(float(quoted.strip("%")), rel=0.06, abs=slack)


def first_missing(quoted, output, agree=operator.eq):
    """The first stretch of a quotation that is not in the output, in order. A line `...` skips."""
    rest = " ".join(output.split())
    for stretch in re.split(r"(?m)^\.\.\.$", quoted):
        pieces = re.split(NUMBER, " ".join(stretch.split()))
        matches = re.finditer(NUMBER.join(map(re.escape, pieces[::2])), rest)
        found = next((each for each in matches if all(map(agree, pieces[1::2], each.groups()))), None)
        if found is None:
            return "".join(pieces)
        rest = rest[found.end() :]
    return None


def test_a_quotation_must_match_in_order():
    assert first_missing("a  1.5\n...\nc", "a 1.5\nb\nc") is None
    assert first_missing("a 1.6", "a 1.5") == "a 1.6"
    assert first_missing("c\n...\na", "a b c") == "a"
    assert first_missing("a 1.52, 2%", "a 1.5, 4%", is_near) is None
    assert first_missing("a 1.7", "a 1.5", is_near) and first_missing("in 2024", "in 2025", is_near)


@pytest.mark.parametrize("page", [*filter(steps, PAGES)], ids=lambda page: page.name)
def test_commands_run_and_print_what_is_quoted(run, page):
    for block, quoted in steps(page):
        output = ""
        for command in block:
            result = run(*command)
            assert result.status == 0, (command, result.err)
            output += result.raw.decode(errors="replace") + result.err
        # A Windows command prints its paths with backslashes.
        agree = is_near if any("assess" in command for command in block) else operator.eq
        assert first_missing(quoted, output.replace("\\", "/"), agree) is None, output


def test_python_examples_run_one_after_another(run, capsysbinary):
    pytest.importorskip("pandas")
    names = {}
    for code in blocks(ROOT / "docs/python.md", "python"):
        exec(code, names)
    printed = capsysbinary.readouterr().out.decode()
    assert re.search(r"\d\.\d", printed) and "nan" not in printed.split()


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
