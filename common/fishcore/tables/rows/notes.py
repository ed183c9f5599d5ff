"""Recognises comments, remarks and rules among the rows of data."""

import re
from collections.abc import Collection

from fishcore.tables.cells.grid import Line
from fishcore.tables.numbers import is_missing, is_text, is_value
from fishcore.tables.rows.shape import Shape

_RULE = re.compile(r"[-=:+_]{3,}|")
_RULE_STARTS = frozenset("-=:+_") | {""}


def is_rule(line: Line) -> bool:
    """`-----`, or Markdown's `|---|---|`."""
    return line.cells[0][:1] in _RULE_STARTS and all(map(_RULE.fullmatch, line.cells))


def _uncommented(line: Line, shape: Shape) -> Line:
    first = line.cells[0].lstrip("# ")
    return Line(
        line.number, [first, *line.cells[1:]] if first or not shape.grid.is_spaced else line.cells[1:]
    )


def hides_data(line: Line, shape: Shape) -> bool:
    """Whether a line that starts with # is a row of data but for that."""
    return shape.is_like_data(_uncommented(line, shape)) or shape.is_like_data(line)


def is_name_with_hash(line: Line, shape: Shape, first_cells: Collection[str]) -> bool:
    """`#M0,1.2,3.4` is a fish. `# M0`, and `#East` among rows of `East`, are rows that were commented out."""
    first = line.cells[0]
    name = first.lstrip("#")
    return (
        0 not in shape.value_columns
        and name[:1].strip() != ""
        and name not in first_cells
        and shape.values(line) > 0
        and not shape.texts(line)
    )


def is_lone_remark(line: Line, shape: Shape) -> bool:
    """`Net torn`, alone on its line. One word in a column of names is a row without values."""
    first = line.cells[0]
    if line.width != 1 or not is_text(first):
        return False
    return 0 in shape.value_columns or ":" in first or len(first.split()) > 2


def is_closing_note(line: Line, shape: Shape) -> bool:
    """`Source: ICCAT`, below the last row of data."""
    column, first = next((column, cell) for column, cell in enumerate(line.cells) if cell)
    if is_value(first) or (is_missing(first) and not shape.texts(line)):
        return False
    if shape.grid.is_spaced and len(shape.texts(line)) > shape.values(line):
        return True
    if shape.values(line):
        return False
    is_alone = sum(map(bool, line.cells)) == 1
    return is_alone or (bool(shape.texts(line)) and column in shape.value_columns)


def may_be_data(note: Line, shape: Shape) -> bool:
    """Whether a closing note could be a row: a mistyped `1O.5`, or a fish's name with no values."""
    column, first = next((column, cell) for column, cell in enumerate(note.cells) if cell)
    is_one_word = len(" ".join(note.cells).split()) == 1
    stands_for_row = column not in shape.value_columns or len(shape.value_columns) == 1
    return bool(shape.values(note)) or first.lstrip("+-.")[:1].isdigit() or (is_one_word and stands_for_row)


def _is_another_header(line: Line, shape: Shape) -> bool:
    is_all_words = sum(map(is_text, line.cells)) > 1 and not any(map(is_value, line.cells))
    return is_all_words and 2 * len(shape.texts(line)) >= len(shape.value_columns)


def second_table_start(body: list[Line], shape: Shape, labelled: Collection[int]) -> int | None:
    """Where an empty line, any title, and a header of its own start a table in the last third of the rows."""
    if shape.grid.is_spaced:
        return None
    for index in range(max(1, 2 * len(body) // 3), len(body) - 1):
        above = body[index].number - 1
        if above == body[index - 1].number or above in labelled:
            continue
        header = index + (sum(map(bool, body[index].cells)) == 1)
        has_rows = header + 1 < len(body) and shape.values(body[header + 1]) > 0
        if has_rows and _is_another_header(body[header], shape):
            return index
    return None
