"""Which columns of a table of fish are its stocks and its variables, and which only describe the sample.

Each name is spelt as `fishcore.tables.names.key` spells it. Each pattern is in a header's words.
"""

import re

from fishcore.tables.columns import unused
from fishcore.tables.columns.roles import Role
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import is_headed
from fishcore.tables.names import key, words
from fishcore.tables.numbers import is_missing, stands_for_number

STOCK = Role(
    "the stocks",
    [
        *("stock", "population", "pop", "origin", "source", "group", "nursery"),
        *("stocks", "populations", "sources", "groups", "nurseries"),
    ],
    ["stock", "population"],
)
# The first column under one of these headers is copied to the CSV, whose columns must not change.
_ID_NAMES = frozenset(
    {"id", "fish", "sample", "specimen", "individual", "otolith", "tag", "no", "nr", "number"}
)
# Numbers that label a fish or say where it was caught. They do not measure it.
_SAMPLE_NAMES = re.compile(
    r"(?:fish|sample|specimen|individual|ind|otolith|tag|serial|station|stn|site|haul|tow|set|trip|cruise"
    r"|vessel|slide|batch|record|area|region|zone|gear|species|stock|pop|location|spot|replicate|rep)"
    r"(?:id|no|nr|num|number|code)?|year|yr|month|day|date|week|time|julianday|doy"
    r"|(?:dec|decimal|start|end|capture)?(?:lat|lon|long|lng|latitude|longitude)(?:dd|deg|dec|n|s|e|w)?"
    r"|(?:utm)?(?:easting|northing)|utm[xy]"
)
_SAMPLE_WORDS = (
    r" (latitude|longitude|station) | (capture|catch|sample|sampling|collection) (year|month|day|date) "
)
_BODY_NAMES = re.compile(
    r"(?:fish|body|total|fork|standard|whole|oto|otolith)?"
    r"(?:length|len|lgth|l|[tfs]l|size|weight|wt|we|mass|wid|width)|(?:fish)?age(?:years?|yrs?)?"
    r"|maturity|sex|depth"
)


def is_identifier(table: Table, column: int) -> bool:
    """Whether the column names each fish."""
    header = table.headers[column]
    is_so_named = key(header).removesuffix("id") in _ID_NAMES or words(header)[-1:] in (["id"], ["nr"])
    return is_so_named or table.is_row_names(column)


def describes_the_sample(table: Table, column: int) -> bool:
    """Whether the column holds identifiers, dates, positions or stations."""
    is_so_named = _SAMPLE_NAMES.fullmatch(key(table.headers[column])) or is_headed(
        table, column, _SAMPLE_WORDS
    )
    return bool(is_so_named) or is_identifier(table, column)


def is_body_size(header: str) -> bool:
    """Whether the header is that of a length, a weight or an age. `Tl` is thallium."""
    name = key(header)
    return bool(_BODY_NAMES.fullmatch(name)) and len(name) > 1 and not header.startswith("Tl")


def measured_columns(table: Table) -> list[int]:
    """The free columns that can be variables. Where others have a header, one without is not."""
    return [
        column
        for column in table.free_columns()
        if column in table.numeric and column not in table.selecting
        if not describes_the_sample(table, column) and (table.headers[column] or not table.has_header)
    ]


def _mostly_text(table: Table, column: int) -> str | None:
    """`trace, 0.3, trace, trace` is a variable in trouble; a column of notes with one number is not."""
    if (
        column in table.numeric
        or describes_the_sample(table, column)
        or is_headed(table, column, unused.NOTE_WORDS)
    ):
        return None
    filled = [cell for cell in set(table.cells(column)) if not is_missing(cell)]
    measured = [cell for cell in filled if stands_for_number(cell) and not cell.isdigit()]
    if measured or 2 * sum(map(str.isdigit, filled)) >= max(len(filled), 4):
        return (
            "it looks like a variable, though most of its cells are not numbers; --missing TEXT names a code"
        )
    return None


def _groups(table: Table, column: int) -> str | None:
    """Species, gears or areas, unless each stock or mixture has only one."""
    if not is_headed(table, column, unused.GROUP_WORDS) or not unused.is_grouping(table, column):
        return None
    labels = [each for each, role in table.roles.items() if role in ("stock", "mixture")]
    if labels and unused.follows_from(table, column, labels):
        return None
    return unused.pooled_groups(table, column, can_split="stock" not in table.roles.values())


SUSPICIONS = (_mostly_text, _groups)
