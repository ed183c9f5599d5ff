"""What reaches a shell, a terminal, a redirected file or a picture is what was meant."""

import os
import re
import subprocess
import sys

import pytest

from fishcore import extras
from fishcore.reports import plotting
from fishcore.reports.formatting import text_table
from fishcore.shell import command_line
from tests.support import ENVIRONMENT, case_files, printed_commands, write_files

BIGEYE = case_files("prodfit/bigeye-published")
ROWS = "20 1 30\n24 6 44\n28 22 31\n32 41 38\n36 38 35\n40 20 21\n"
FISH = [0.1, 0.4, 0.9, 0.5, 0.2, 0.7]


def fish_files(first, second="West"):
    rows = [f'"{name}",{value + shift}' for name, shift in ((first, 0), (second, 2)) for value in FISH]
    return {"b.csv": "\n".join(["stock,δ13C", *rows]), "m.csv": "δ13C\n0.3\n2.2\n2.5\n0.6\n"}


@pytest.mark.parametrize(
    "word", ["a b", "a$b c", "100%x%", "it's", "Łeba", "a&b", "(1)", "a;b", "#1", "x!y", "0.2,0.8"]
)
def test_the_shell_hands_a_printed_word_on_unchanged(tmp_path, word):
    line = f'"{sys.executable}" -c "import sys; print(ascii(sys.argv[1:]))" {command_line([word])}'
    done = subprocess.run(
        line, shell=True, capture_output=True, text=True, env=os.environ | {"x": "!", "b": "!"}
    )
    assert done.stdout.strip() == ascii([word])
    assert not re.search(r"\$\w|'[^\"]*$", line.rpartition('))" ')[2])  # what PowerShell would read otherwise


@pytest.mark.parametrize(
    "data",
    [
        ROWS,
        "length codend cover\n" + ROWS,
        "length control test\n" + ROWS,
        "L test control q_test\n" + ROWS.replace("\n", " .5\n"),
    ],
)
def test_ttrawls_command_gives_the_value_that_it_names(run, data):
    warning = run("ttrawl", files={"my d": data}, stdin="'my d'\n24 28\n1e-7 1\n1\n").err
    (command,) = printed_commands(warning)
    named = float(re.search(r"maximum is at L50 ([\d.]+\d)", warning)[1])
    assert run(*command, "--json").json["fits"][0]["values"]["l50"] == pytest.approx(named, rel=1e-5)


def test_prodfits_command_gives_the_value_that_it_names_despite_a_gap(run):
    lines = BIGEYE["PRODFIPC.PAR"].splitlines(keepends=True)
    lines[30:46] = [b"%02d" % ((int(line[:2]) + 1) % 100) + line[2:] for line in lines[30:46]]
    warning = run("prodfit", files={"PRODFIPC.PAR": b"".join(lines)}).err
    (command,) = printed_commands(warning)
    assert "MSY 89.0438" in warning
    assert run(*command, "--json").json["fits"][0]["values"]["msy"] == pytest.approx(89.04382)


def test_powershells_completed_folder(run, tmp_path):
    write_files(tmp_path / "old runs", BIGEYE)
    assert run("prodfit", "-C", 'old runs"').status == 0
    assert run("prodfit", "verify", 'old runs"').status == 0
    assert "last backslash" in run("prodfit", "-C", 'old runs" -q').err


@pytest.mark.parametrize("encoding", ["", "cp1252"])
def test_redirected_output_keeps_its_letters(tmp_path, encoding):
    command = [sys.executable, "-m", "hisea", "fit", "b.csv", "m.csv"]
    folder = write_files(tmp_path, fish_files("Łeba"))
    done = subprocess.run(
        command, cwd=folder, env=ENVIRONMENT | {"PYTHONIOENCODING": encoding}, capture_output=True
    )
    assert "δ13C" in done.stdout.decode() and "Łeba" in done.stdout.decode()


def test_a_listing_on_a_terminal_is_decoded_and_harmless(run, monkeypatch):
    files = case_files("hisea1988/analysis")
    files["TAPE8"] = b"'BOD\xd8 \x1b[2J'\n" + files["TAPE8"].split(b"\n", 1)[1]
    assert b"BOD\xd8 \x1b" in run("hisea", files=files).raw
    monkeypatch.setattr(type(sys.stdout), "isatty", lambda _: True)
    assert "BODØ  [2J" in run("hisea").text


def test_control_characters_reach_neither_screen_nor_csv(run, tmp_path):
    result = run("hisea", "fit", "b.csv", "m.csv", "--csv", "p.csv", files=fish_files("a\x1b[2Jb\x07"))
    assert result.status == 0
    assert not re.search("[\x1b\x07]", result.out + result.err + (tmp_path / "p.csv").read_text("utf-8"))
    assert "\x1b" not in run("hisea", "fit", "\x1b[2J", "m.csv").err + run("hisea", "--\x1b[2J").err


def test_wide_characters_take_two_columns():
    assert text_table(["stock", "n"], [["秋田", "1"], ["abcd", "1"], ["e\u0301bcd", "1"]]).splitlines()[
        2:
    ] == [
        "秋田       1",
        "abcd       1",
        "e\u0301bcd       1",
    ]


def test_jupyters_backend_is_no_obstacle(tmp_path):
    command = [sys.executable, "-m", "prodfit", "fit", "PRODFIPC.PAR", "--m", "2", "--plot", "a.svg"]
    environment = ENVIRONMENT | {"MPLBACKEND": "no such backend"}
    assert subprocess.run(command, cwd=write_files(tmp_path, BIGEYE), env=environment).returncode == 0


def test_letters_that_no_font_has_get_a_warning(run, monkeypatch):
    monkeypatch.setattr(plotting, "_fonts_with", lambda letters: [])
    command = ["hisea", "fit", "b.csv", "m.csv", "--plot"]
    assert "'秋田'" in run(*command, "a.png", files=fish_files("秋田")).err
    assert "秋田" not in run(*command, "a.svg").err


def test_another_font_supplies_a_missing_letter():
    # matplotlib ships STIX, which has this letter; its usual font has not.
    assert plotting.render(lambda figure: figure.text(0, 0, "\U0001d49c"), "png").lacking_letters == ""


def test_a_name_with_an_underscore_stays_in_the_legend():
    from matplotlib.figure import Figure

    axes = Figure().add_subplot()
    box = plotting.legend(axes, axes.plot([1], [1], [2], [2]), ["_east", "west"])
    assert [text.get_text() for text in box.get_texts()] == ["_east", "west"]


def test_a_missing_extra_names_the_running_interpreter(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "suite"))
    monkeypatch.setattr(sys, "executable", "/opt/suite/python")
    assert "/opt/suite/python -m pip install openpyxl" in extras.missing_extra("x", "openpyxl", "xlsx")
    monkeypatch.setitem(sys.modules, "pip", None)
    write_files(tmp_path / "suite", {"pyvenv.cfg": "uv = 0.9\n"})
    assert "uv pip install --python /opt/suite/python openpyxl" in extras.missing_extra(
        "x", "openpyxl", "xlsx"
    )
    write_files(tmp_path / "suite", {"pipx_metadata.json": "{}"})
    assert "pipx inject suite openpyxl" in extras.missing_extra("x", "openpyxl", "xlsx")


def test_a_vanishing_shape_is_zero(run):
    tiny, zero = (
        run("prodfit", "fit", "PRODFIPC.PAR", "--m", m, "--json", files=BIGEYE) for m in ("1e-320", "0")
    )
    assert tiny.json == zero.json


def test_an_absurd_length_is_refused_by_its_line(run):
    result = run(
        "ttrawl", "fit", "t.csv", files={"t.csv": "length,20,24\n18,30,5\n22,41,28\n1e99,12,44\n30,4,20\n"}
    )
    assert result.status == 2 and "line 4" in result.err
