"""Recognises rows of totals, means and the like, wherever they stand."""

import collections
import itertools
import re
import string
from collections.abc import Collection

from fishcore.tables.cells.grid import Line
from fishcore.tables.numbers import is_text
from fishcore.tables.rows.shape import Shape

_CLEAR = (
    r"(?:(?:sub|grand)[ -]?)?totals?|sums?|means?|averages?|avg|median|minimum|maximum|variance"
    r"|st(?:d|andard)?\.? ?(?:dev|deviation|err|error)\.?"
    r"|totaal|totalt|totale|summe|summa|somme|suma|gesamt|moyenne|mittelwert|promedio"
)
# These could also be the code of a stock or a fish.
_SHORT = r"s\.?[de]\.?|sem|std|cv|var|min\.?|max\.?|n|count|all|range"
_AFTER = r"(?:[ _:(=±]+[^ _]+){0,2}:?| ?[(±].{0,30}| (?:of|for|all) .{0,30}"
_CLEAR_LABEL = re.compile(rf"(?:{_CLEAR})(?:{_AFTER})|(?:\S+[ _]){{1,2}}(?:{_CLEAR}):?", re.IGNORECASE)
_SHORT_LABEL = re.compile(rf"(?:{_SHORT}) ?(?:[:=]|\(.*\))?", re.IGNORECASE)
_ONE_CLEAR_WORD = re.compile(rf"(?:{_CLEAR}):?", re.IGNORECASE)
_GRADE = re.compile("average|avg|mean|median|minimum|maximum", re.IGNORECASE)
_ONLY_LETTERS = str.maketrans(dict.fromkeys(string.digits + string.punctuation + "±", " "))
_PARTS = ("s", "st", "standard")  # of labels that are several words
_NOTES = re.compile("note|comment|remark", re.IGNORECASE)
_LETTER = re.compile(r"[A-DF-Za-df-z]")  # E belongs to numbers too
# A label on more than this share of the rows is a group's name, as `total` is in a column of length types.
_MOST_SUMMARY_SHARE = 0.3


def is_summary_label(cell: str) -> bool:
    """`Total`, `Mean (n = 20)` or `Haul 2 total`."""
    return _CLEAR_LABEL.fullmatch(cell) is not None


def is_one_word_summary(cell: str) -> bool:
    """`Total` or `Mean`, which can hardly be a remark."""
    return _ONE_CLEAR_WORD.fullmatch(cell) is not None


def _may_hold_label(cells: tuple[str, ...]) -> bool:
    """A quick look at a column's words, since a column of names has as many different cells as rows."""
    text = " ".join(cells)
    if not _LETTER.search(text):
        return False
    words = set(text.translate(_ONLY_LETTERS).split())
    return any(
        _CLEAR_LABEL.fullmatch(word) or _SHORT_LABEL.fullmatch(word) or word.casefold() in _PARTS
        for word in words
    )


def _labels_by_column(body: list[Line], width: int) -> dict[int, collections.Counter[str]]:
    """How often each cell that could label a summary stands in each column."""
    found = {}
    columns = itertools.zip_longest(*(line.cells for line in body), fillvalue="")
    for column, cells in enumerate(itertools.islice(columns, width)):
        if _may_hold_label(cells):
            labels = {
                cell for cell in set(cells) if _CLEAR_LABEL.fullmatch(cell) or _SHORT_LABEL.fullmatch(cell)
            }
            if labels:
                found[column] = collections.Counter(cell for cell in cells if cell in labels)
    return found


def _labels_the_row(line: Line, column: int, times: int, rows: int, shape: Shape) -> bool:
    """Whether the cell says what its row is, and is not a remark such as `total loss` in a later column."""
    leads = not any(line.cells[:column])
    has_values_after = column < shape.value_columns[-1]
    if column in shape.value_columns:
        return leads or has_values_after
    is_rare = times <= max(2, _MOST_SUMMARY_SHARE * rows)
    return is_rare and (leads or (has_values_after and is_one_word_summary(line.cells[column])))


def _names_each_row(cells: list[str]) -> bool:
    is_name = (cell.isdigit() or is_text(cell) and not is_summary_label(cell) for cell in cells)
    return len(set(cells)) == len(cells) and all(is_name)


def _categories(
    body: list[Line], header: Line | None, column: int, labels: collections.Counter[str], shape: Shape
) -> list[str]:
    """`average` beside `wet` and `dry` is a kind of year, if its rows have identifiers like the rest."""
    grades = [label for label, times in labels.items() if times > 1 and _GRADE.fullmatch(label)]
    if not grades or header is None or column in shape.value_columns:
        return []
    repeats = 2 * len({line.cell(column) for line in body}) <= len(body)
    headed = (other for other, name in enumerate(header.cells) if name)
    has_identifiers = any(_names_each_row([line.cell(other) for line in body]) for other in headed)
    return grades if repeats and has_identifiers else []


def find_summaries(
    body: list[Line], header: Line | None, shape: Shape, wanted: Collection[str]
) -> dict[int, str]:
    """The label of each summary row, by its index. `wanted` holds the values that --where names."""
    clear: dict[int, str] = {}
    short: dict[int, tuple[str, int]] = {}
    for column, labels in _labels_by_column(body, shape.value_columns[-1] + 1).items():
        if header and _NOTES.match(header.cell(column)):  # "total loss" is a remark
            labels = collections.Counter({cell: labels[cell] for cell in labels if is_one_word_summary(cell)})
        for category in _categories(body, header, column, labels, shape):
            del labels[category]
        for index, line in enumerate(body):
            cell = line.cell(column)
            if cell not in labels or cell.casefold() in wanted:
                continue
            if _CLEAR_LABEL.fullmatch(cell):
                if _labels_the_row(line, column, labels[cell], len(body), shape):
                    clear.setdefault(index, cell)
            elif column in shape.value_columns and not any(line.cells[:column]):
                clear.setdefault(index, cell)
            elif column < shape.value_columns[-1]:
                short.setdefault(index, (cell, labels[cell]))
    return clear | _short_summaries(short, set(clear), len(body))


def _short_summaries(short: dict[int, tuple[str, int]], clear: set[int], rows: int) -> dict[int, str]:
    """`SD` labels a summary beside a `Mean`, or once at the very end; a stock called `SE` has more rows."""
    found: dict[int, str] = {}
    for order, step in ((sorted(short), -1), (sorted(short, reverse=True), 1)):
        for index in order:
            label, times = short[index]
            is_beside_summary = index + step in clear or index + step in found
            closes_table = index == rows - 1 and times == 1 and len(label) > 1
            if closes_table or (is_beside_summary and times <= max(len(clear), 1)):
                found[index] = label
    return found
