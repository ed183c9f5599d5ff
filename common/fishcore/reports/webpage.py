"""A page as one HTML file, with no script and nothing to fetch."""

import base64
import html
import os
from collections.abc import Iterable, Sequence

from fishcore.advice import Advice, Message, in_python, parts_of
from fishcore.errors import InputError, printable
from fishcore.reports import plotting
from fishcore.reports.page import Block, Heading, Items, Page, Table, is_shown
from fishcore.reports.provenance import Provenance

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = """
body { font: 16px/1.5 Georgia, "Times New Roman", serif; color: #1a1a1a; background: #fff;
  max-width: 52rem; margin: 2.5rem auto; padding: 0 1.25rem; overflow-wrap: break-word; }
h1, h2, h3, table, figcaption, .note { font-family: system-ui, "Segoe UI", Helvetica, Arial, sans-serif; }
h1 { font-size: 1.5rem; line-height: 1.25; }
h2 { font-size: 1.1rem; margin: 2rem 0 .5rem; border-bottom: 1px solid #bbb; }
h3 { font-size: 1rem; margin: 1.5rem 0 .5rem; }
.answer { font-size: 1.15rem; border-left: 4px solid #0072b2; padding-left: 1rem; }
.warnings { border-left: 4px solid #d55e00; padding-left: 2rem; }
.table { overflow-x: auto; margin: 1.25rem 0; }
.table p { margin: .4rem 0; }
table { border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums;
  border-top: 2px solid; border-bottom: 2px solid; }
th { border-bottom: 1px solid; vertical-align: bottom; }
th, td { padding: .15rem .6rem; text-align: right; }
td { white-space: nowrap; vertical-align: top; }
.label { text-align: left; white-space: normal; }
figure { margin: 1.5rem 0; }
img { display: block; max-width: 100%; margin: auto; }
figcaption, .note { font-size: .85rem; color: #444; }
code { font: .85em Consolas, Menlo, monospace; background: #f3f3f3; padding: .1em .25em; }
@page { margin: 18mm; }
@media print {
  html { font-size: 10.5pt; }
  body { font-size: 1rem; max-width: none; margin: 0; padding: 0; }
  h2, h3 { break-after: avoid; }
  figure, tr, li, .table { break-inside: avoid; }
  .table { overflow: visible; }
  th, td { padding: .1rem .4rem; }
  img { max-height: 220mm; }
}
"""


def check_name(path: str) -> None:
    """Refuse a report's name that a browser would not open, before any work."""
    if os.path.splitext(path)[1].casefold() not in (".html", ".htm"):
        raise InputError(f"{path}: a report's name must end in .html")


def file_bytes(page: str) -> bytes:
    """A finished page as its file holds it."""
    return page.replace("\n", os.linesep).encode()


def _text(text: str) -> str:
    """Every word on the page passes through here, so none of a user's can become markup."""
    return "".join(
        f"<code>{_text(part.typed())}</code>" if isinstance(part, Advice) else html.escape(printable(part))
        for part in parts_of(text)
    )


def _element(tag: str, text: str, style: str = "") -> str:
    opening = f'{tag} class="{style}"' if style else tag
    return f"<{opening}>{_text(text)}</{tag}>" if text or tag in ("th", "td") else ""


def _list(items: Iterable[str], style: str = "items") -> str:
    lines = [_element("li", item) for item in items]
    return "\n".join([f'<ul class="{style}">', *lines, "</ul>"]) if lines else ""


def _table(table: Table) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        styles = ["label"] * table.labels + [""] * len(cells)
        return "<tr>" + "".join(_element(tag, cell, style) for cell, style in zip(cells, styles)) + "</tr>"

    lines = ['<div class="table">', _element("p", table.title), "<table>"]
    lines += [f"<thead>{row('th', table.headers)}</thead>", "<tbody>"]
    lines += [row("td", cells) for cells in table.rows]
    lines += ["</tbody></table>", *(_element("p", note, "note") for note in table.notes), "</div>"]
    return "\n".join(filter(None, lines))


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        return _element("h3", block.text)
    if isinstance(block, Items):
        return _element("p", block.title) + _list(block.items)
    return _table(block) if isinstance(block, Table) else _element("p", block)


def _blocks(blocks: Iterable[Block]) -> str:
    return "\n".join(map(_block, filter(is_shown, blocks)))


def _figure(draw: plotting.Draw, caption: str) -> str:
    picture, kind = plotting.render(draw, "png", plotting.SCREEN_DOTS), "png"
    if picture.lacking_letters:  # the browser may have a font for them
        picture, kind = plotting.render(draw, "svg"), "svg+xml"
    source = f"data:image/{kind};base64,{base64.b64encode(picture.data).decode('ascii')}"
    description = html.escape(printable(caption or "A plot of the results"))
    return f'<figure><img alt="{description}" src="{source}">{_element("figcaption", caption)}</figure>'


def _how_to_repeat(run: Provenance) -> str:
    typed = Message(Advice("command", run.words))
    is_python_only = any(word.startswith("<") and word.endswith(">") for word in run.words)
    call = _element("code", in_python(typed)) if is_python_only else _text(typed)
    return f"<p>{call}</p>\n{_element('p', run.versions())}"


def _section(title: str, *contents: str) -> str:
    return "\n".join([_element("h2", title), *filter(None, contents)]) if any(contents) else ""


def web_page(
    page: Page,
    run: Provenance,
    warnings: Sequence[str] = (),
    draw: plotting.Draw | None = None,
    inputs: Sequence[Block] = (),
) -> str:
    """The whole file. `inputs` is the account of what was read."""
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"{_element('title', str(page.title))}\n<style>{_STYLE}</style>\n</head>\n<body>",
        _element("h1", page.title),
        f'<div class="answer">\n{_blocks(page.answer)}\n</div>',
        _blocks(page.doubts),
        _section("Warnings", _list(warnings, "warnings")),
        _section("Results", _figure(draw, page.caption) if draw else "", _blocks(page.blocks)),
        _section("Methods", _element("p", " ".join(filter(None, page.methods)))),
        _section("References", _list(sorted(set(page.citations)))),
        _section("Input", _blocks(inputs)),
        _section("Command and versions", _how_to_repeat(run)),
        "</body>\n</html>\n",
    ]
    return "\n".join(filter(None, parts))
