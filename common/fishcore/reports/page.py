"""The pieces that a result is told in. The summary and the web page are both made of them."""

from collections.abc import Sequence
from dataclasses import dataclass

from fishcore.errors import printable
from fishcore.reports.formatting import paragraph, text_table


@dataclass(frozen=True)
class Heading:
    """Opens a part of the page, such as one group's results."""

    text: str


@dataclass(frozen=True)
class Table:
    """Formatted cells. The first `labels` columns are words, set flush left. With no rows it is left out."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1
    title: str = ""
    notes: Sequence[str] = ()  # each a paragraph below the table


@dataclass(frozen=True)
class Items:
    """A line, and a list below it. With no items it is left out."""

    title: str
    items: Sequence[str]


Block = str | Heading | Table | Items  # a str is a paragraph, which is left out if it is empty


@dataclass(frozen=True)
class Page:
    """A result in the order that it is read. Text is given unfolded and unescaped."""

    title: str
    answer: Sequence[str]  # paragraphs; the first is a sentence that could be pasted into a report
    doubts: Sequence[str] = ()
    blocks: Sequence[Block] = ()
    # The rest is for the web page alone.
    caption: str = ""  # of the figure
    methods: Sequence[str] = ()  # sentences that are true of this run
    citations: Sequence[str] = ()


def is_shown(block: Block) -> bool:
    """Whether there is anything in it."""
    if isinstance(block, Table):
        return bool(block.rows)
    return bool(block.items) if isinstance(block, Items) else bool(block)


def _block_text(block: Block) -> str:
    if isinstance(block, Heading):
        return f"== {printable(block.text)}"
    if isinstance(block, Items):
        lines = [paragraph(block.title), *(paragraph(item, indent="  ") for item in block.items)]
    elif isinstance(block, Table):
        cells = text_table(block.headers, block.rows, block.labels)
        lines = [paragraph(block.title), cells, *map(paragraph, block.notes)]
    else:
        lines = [paragraph(block)]
    return "\n".join(filter(None, lines))


def page_text(page: Page, closing: Sequence[Block] = ()) -> str:
    """The summary, for a terminal. `closing` is the account of the input."""
    blocks = filter(is_shown, [*page.answer, *page.doubts, *page.blocks, *closing])
    return "\n\n".join([printable(page.title), *map(_block_text, blocks)])
