"""`--report` writes one page that stands alone, says what the summary says, and opens in a browser."""

import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

from fishcore.advice import remedy
from fishcore.reports.page import Heading, Items, Page, Table
from fishcore.reports.provenance import provenance
from fishcore.reports.webpage import web_page
from tests.exact_jobs import PROGRAMS, each_job

HOSTILE = '<script>document.title="ran"</script><img src="x.png">&amp;'
SAFE_TAGS = {
    *("html", "head", "meta", "title", "style", "body", "h1", "h2", "h3", "div", "p", "code", "ul", "li"),
    *("table", "thead", "tbody", "tr", "th", "td", "figure", "img", "figcaption"),
}


class Parsed(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.links, self.pieces = set(), [], []
        self.feed(re.sub(r"(?s)<style>.*?</style>", "", page))
        self.text = "".join(self.pieces)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_endtag(self, tag):
        self.pieces.append("" if tag == "code" else " ")

    def handle_data(self, data):
        self.pieces.append(data)


def words(text):
    """Without the rules that a terminal's tables and headings are drawn with."""
    return [word for word in text.split() if not re.fullmatch("--+|==", word)]


def is_within(some, others):
    remaining = iter(others)
    return all(word in remaining for word in some)


@each_job
def test_a_report_stands_alone_and_holds_every_word_of_the_summary(run, job, tmp_path):
    run(job.program, "example")
    shell = run(*job.words, "--report", "page.html")
    page = Parsed((tmp_path / "page.html").read_text(encoding="utf-8"))
    assert page.tags <= SAFE_TAGS
    assert [link[:22] for link in page.links] == ["data:image/png;base64,"]
    assert is_within(words(shell.text), words(page.text))
    for line in shell.err.splitlines():
        assert line.split(": warning: ")[1] in page.text
    methods, references = re.search(r"(?s)\sMethods\s(.*)\sReferences\s(.*)\sInput\s", page.text).groups()
    years = set(re.findall(r"\b(?:19|20)\d\d(?=[a-z]?[);])", methods))
    assert years and all(year in references for year in years)
    assert f"{job.program} {job.name} {job.sources[0]}" in page.text and "numpy" in page.text


@pytest.mark.parametrize("program", PROGRAMS)
def test_verify_writes_a_report(run, program, tmp_path):
    shell = run(program, "verify", "--report", "page.html")
    page = Parsed((tmp_path / "page.html").read_text(encoding="utf-8"))
    assert shell.status == 0 and page.tags <= SAFE_TAGS and not page.links
    assert f"{program} verify" in page.text and is_within(words(shell.text), words(page.text))


def test_no_piece_of_a_page_can_become_markup():
    text = HOSTILE
    blocks = [text, Heading(text), Table([text], [[text]], 1, text, [text]), Items(text, [text])]
    page = Page(text, [text], [text], blocks, text, [text], [text])
    advice = text + remedy("--where", text)
    run = provenance(["toy", "mean", text])
    parsed = Parsed(web_page(page, run, [advice], lambda figure: figure.add_subplot(), [text]))
    assert parsed.tags <= SAFE_TAGS and len(parsed.links) == 1
    assert parsed.text.count(text) >= 17


def test_a_report_must_be_named_as_a_web_page_and_replaces_no_input(run, tmp_path):
    run("ttrawl", "example")
    assert "must end in .html" in run("ttrawl", "fit", "plaice.csv", "--report", "out.docx").err
    table = (tmp_path / "plaice.csv").rename(tmp_path / "plaice.html").read_bytes()
    assert run("ttrawl", "fit", "plaice.html", "--report", "plaice.html").status == 2
    assert (tmp_path / "plaice.html").read_bytes() == table


def test_without_matplotlib_a_report_lacks_only_its_figure(run, tmp_path, monkeypatch):
    run("ttrawl", "example")
    monkeypatch.setattr("fishcore.reports.plotting.can_draw", lambda: False)
    shell = run("ttrawl", "fit", "plaice.csv", "--report", "page.html")
    page = Parsed((tmp_path / "page.html").read_text(encoding="utf-8"))
    assert shell.status == 0 and "[plot] extra" in shell.err
    assert not page.links and is_within(words(shell.text), words(page.text))


def in_browser(folder, *arguments):
    browser = shutil.which("chromium") or pytest.skip("chromium is not installed")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"]  # a report needs no network
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # as root it starts no other way
    command = [browser, *flags, f"--user-data-dir={folder / 'profile'}", *arguments]
    return subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()


def test_a_browser_shows_a_users_markup_as_text_and_prints_the_figure(run, tmp_path):
    run("ttrawl", "example")
    name = "<b>T90</b><script>document.write(7*191)</script>"
    lines = (tmp_path / "plaice.csv").read_text().splitlines()
    header, *rows = (line for line in lines if not line.startswith("#"))
    table = "\n".join([f"{header},gear", *(f"{row},{gear}" for gear in (name, "\u00c5l") for row in rows)])
    shell = run("ttrawl", "fit", "t.csv", "--by", "gear", "--report", "page.html", files={"t.csv": table})
    address = (tmp_path / "page.html").as_uri()
    shown = Parsed(in_browser(tmp_path, "--dump-dom", address))
    assert shown.tags <= SAFE_TAGS and "<b>T90</b>" in shown.text and "\u00c5l" in shown.text
    assert is_within(words(shell.text), words(shown.text))
    in_browser(tmp_path, f"--print-to-pdf={tmp_path / 'page.pdf'}", address)
    assert b"/Subtype /Image" in (tmp_path / "page.pdf").read_bytes()
