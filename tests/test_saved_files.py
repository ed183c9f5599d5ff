"""Legacy files as people save them, and any bytes at all."""

import re
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import FIXTURES, case_files, read_files

CASES = {
    "ttrawl/plaice-published": ["ttrawl", "--answers", "answers"],
    "prodfit/bigeye-published": ["prodfit"],
    "hisea1988/analysis": ["hisea"],
    "hiseapc/analysis-two-stocks": ["hisea"],
}
SAVED_AS = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "CR": lambda text: text.replace("\n", "\r"),
    "Ctrl-Z": lambda text: text.replace("\n", "\r\n") + "\x1a",
    "no last newline": lambda text: text.rstrip("\n"),
    "trailing blank lines": lambda text: text + "\n  \n",
    "curly quotes": lambda text: re.sub("'([^']*)'", "‘\\1’", text).encode("cp1252"),
    "no-break spaces": lambda text: re.sub(r"(?<=\d) (?= *\d)", "\xa0", text).encode("cp1252"),
    "DOS no-break spaces": lambda text: re.sub(r"(?<=\d) (?= *\d)", "\xa0", text).encode("cp850"),
    "tabs": lambda text: re.sub(r"(?m)^[-+\d. ]+$", lambda row: "\t".join(row[0].split()), text),
    "single spaces": lambda text: re.sub(r"(?m)^[-+\d. ]+$", lambda row: " ".join(row[0].split()), text),
    "semicolons": lambda text: re.sub(
        r"(?m)^ *[-\d.]+( +[-\d.]+)+ *$", lambda row: ";".join(row[0].replace(".", ",").split()), text
    ),
}


def outputs(run, folder, case, files):
    for path in folder.iterdir():
        path.unlink()
    result = run(*CASES[case], files=files)
    assert result.status == 0, result.err
    return result.raw, {name.upper(): data for name, data in read_files(folder).items() if name not in files}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("form", SAVED_AS)
def test_saved_form_reads_like_the_clean_one(run, tmp_path, case, form):
    clean = case_files(case)
    saved = {name: SAVED_AS[form](data.decode()) for name, data in clean.items()}
    if form == "semicolons" and "answers" in clean:  # they are typed, not saved from a spreadsheet
        saved["answers"] = clean["answers"]
    assert outputs(run, tmp_path, case, saved) == outputs(run, tmp_path, case, clean)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("rename", [str.swapcase, lambda name: name + ".txt"], ids=["case", "txt"])
def test_other_names(run, tmp_path, case, rename):
    clean = case_files(case)
    renamed = {rename(name): data for name, data in clean.items()}
    assert outputs(run, tmp_path, case, renamed) == outputs(run, tmp_path, case, clean)


@pytest.mark.parametrize("case", [case for case in CASES if "prodfit" not in case])
def test_title_and_header_above_the_data(run, tmp_path, case):
    clean = case_files(case)
    control = ("answers", "TAPE8", "hisea.ctl")
    headed = {
        name: (b"Survey of 1988\nfirst second third\n" * (name not in control)) + clean[name]
        for name in clean
    }
    assert outputs(run, tmp_path, case, headed) == outputs(run, tmp_path, case, clean)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "cp850"])
def test_a_title_keeps_its_bytes_as_in_the_original(run, tmp_path, encoding):
    title = "Thon obèse".encode(encoding)
    rest = case_files("prodfit/bigeye-published")["PRODFIPC.PAR"].split(b"\n", 1)[1]
    assert run("prodfit", files={"PRODFIPC.PAR": title + b"\n" + rest}).status == 0
    assert title.ljust(80) in (tmp_path / "PRODFIPC.LIS").read_bytes()


SMALL_BASELINE = "stock,a,b\n" + "".join(f"{'XY'[i % 2]},{i % 2 * 3 + i % 5},{i % 7}\n" for i in range(16))
READERS = [
    *((command, case_files(case), name) for case, command in CASES.items() for name in case_files(case)),
    (
        ["ttrawl", "fit", "t", "--curve", "logit"],
        {"t": (FIXTURES / "selectivity/plaice.csv").read_bytes()},
        "t",
    ),
    (["prodfit", "fit", "t", "--m", "2"], {"t": b"year,catch,effort\n1,5,3\n2,7,5\n3,8,9\n4,8,12\n"}, "t"),
    (["prodfit", "fit", "PRODFIPC.PAR", "--m", "1"], case_files("prodfit/bigeye-published"), "PRODFIPC.PAR"),
    *(
        (["hisea", "fit", "b", "m"], {"b": SMALL_BASELINE.encode(), "m": b"a,b\n1,2\n5,3\n"}, name)
        for name in "bm"
    ),
    (["hisea", "fit", "hisea.std", "hisea.mix"], case_files("hiseapc/analysis-two-stocks"), "hisea.std"),
]
TROUBLE = st.sampled_from(
    [
        b"",
        b"\n",
        b",",
        b";",
        b"'",
        b'"',
        b"/",
        b"-",
        b"0",
        b"NA",
        b"1e308",
        b"1e-320",
        b"999999999*1",
        b"\x00",
        b"\xff",
    ]
)
EDITS = st.lists(
    st.tuples(st.integers(0, 400), st.integers(0, 9), TROUBLE | st.binary(max_size=5)), max_size=3
)


@pytest.mark.parametrize(("command", "files", "name"), READERS, ids=[f"{c[0]}-{n}" for c, _, n in READERS])
@given(damage=EDITS | st.binary(max_size=200))
def test_any_bytes_give_a_result_or_a_clear_error(run, tmp_path, command, files, name, damage):
    data = damage if isinstance(damage, bytes) else files[name]
    for start, length, inserted in [] if isinstance(damage, bytes) else damage:
        start %= len(data) + 1
        data = data[:start] + inserted + data[start + length :]
    for path in tmp_path.iterdir():
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    result = run(*command, files=files | {name: data})
    assert result.status in (0, 1, 2)
    if result.status:
        assert any(each in result.err.split("error: ", 1)[1] for each in files), result.err
    if result.status == 2:
        assert read_files(tmp_path) == files | {name: data}
