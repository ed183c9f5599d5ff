"""`verify` without a folder: the published example against the paper's printed numbers."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fishcore.archive.compare import Fragile, Number
from fishcore.archive.outcome import FAILED, SUCCESS
from fishcore.reports.provenance import provenance


class Finding(NamedTuple):
    """How many of some published figures came out again."""

    sentence: str
    agreed: int
    total: int
    details: Sequence[str]  # a line for each figure that did not
    passes: bool


class PaperCheck(NamedTuple):
    """The published example, run again and held against its paper."""

    program: str
    title: str
    citation: str
    findings: Sequence[Finding]
    meaning: str = ""  # what agreement does not prove

    @property
    def status(self) -> int:
        """The command's exit status: 0 if the figures agree, otherwise 1."""
        return SUCCESS if all(finding.passes for finding in self.findings) else FAILED

    @property
    def warnings(self) -> list[str]:
        """There are never any: a figure that differs is in the summary."""
        return []

    def summary(self) -> str:
        """The text that the command prints."""
        findings = ["\n  ".join([each.sentence, *each.details]) for each in self.findings]
        return "\n".join([self.title, *findings, *(["", self.meaning] if self.meaning else [])])

    def to_dict(self) -> dict[str, object]:
        """What the command prints as JSON."""
        checks = [each._asdict() | {"details": [*each.details]} for each in self.findings]
        run = provenance([self.program, "verify"]).document()
        return {"title": self.title, "checks": checks, "warnings": [], "run": run}

    def to_html(self) -> str:
        """The command's report: one web page."""
        from fishcore.reports.page import Items, Page
        from fishcore.reports.webpage import web_page

        page = Page(
            self.title,
            answer=[each.sentence for each in self.findings],
            doubts=[" ".join(self.meaning.split())],
            blocks=[Items("These figures differ:", each.details) for each in self.findings],
            methods=["The example was run, and its listing was compared with the published one."],
            citations=[self.citation],
        )
        return web_page(page, provenance([self.program, "verify"]))

    def __repr__(self) -> str:
        return self.summary()


def match_published(
    tables: Mapping[str, tuple[Sequence[Number], Sequence[Number]]], fragile: Fragile | None = None
) -> Finding:
    """How many published numbers match, digit for digit. Each named table is (published, ours)."""
    total = 0
    misses, excused = [], []
    for name, (published, ours) in tables.items():
        total += len(published)
        for number in unmatched(published, ours):
            where = f"{name}, line {number.line}: published {number.text}"
            near = [each for each in ours if fragile and fragile.covers(number, each)]
            if fragile and near:
                excused.append(f"{where}, here {near[0].text}; {fragile.why}")
            else:
                misses.append(f"{where} is not reproduced")
    matched = total - len(misses) - len(excused)
    sentence = f"{matched} of {total} published numbers match."
    return Finding(sentence, matched, total, [*misses, *excused], passes=bool(total) and not misses)


def unmatched(published: Sequence[Number], ours: Sequence[Number]) -> list[Number]:
    """The published numbers that our listing lacks, digit for digit and in order.

    A scan drops text, so ours may hold numbers between them: this is a longest common subsequence.
    """
    wanted = [number.value for number in published]
    printed = [number.value for number in ours]
    # longest[i][j] is the most that can be matched between wanted[i:] and printed[j:].
    longest = [[0] * (len(printed) + 1) for _ in range(len(wanted) + 1)]
    for i in reversed(range(len(wanted))):
        for j in reversed(range(len(printed))):
            if wanted[i] == printed[j]:
                longest[i][j] = longest[i + 1][j + 1] + 1
            else:
                longest[i][j] = max(longest[i + 1][j], longest[i][j + 1])
    missing = []
    i = j = 0
    while i < len(wanted):
        if j < len(printed) and wanted[i] == printed[j]:
            i, j = i + 1, j + 1
        elif j < len(printed) and longest[i][j + 1] > longest[i + 1][j]:
            j += 1  # a number of ours that the paper lacks
        else:
            missing.append(published[i])
            i += 1
    return missing
