"""Which columns of a table of fish are its stocks and its variables, and which only describe the sample.

Each name is spelt as `fishcore.tables.names.key` spells it. Each pattern is in a header's words.
"""

import re

from fishcore.tables.columns.roles import Role
from fishcore.tables.columns.selection import columns_with_chosen_values
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import is_headed
from fishcore.tables.names import key, word_parts, words

STOCK = Role(
    "the stocks",
    [
        *("stock", "population", "pop", "origin", "source", "group", "nursery"),
        *("stocks", "populations", "sources", "groups", "nurseries"),
    ],
    ["stock", "population"],
)
UNKNOWN_LABELS = ("unknown", "unk", "ukn", "mix", "mixed", "mixture", "unassigned")
# The first column under one of these headers is copied to the CSV, whose columns must not change.
_ID_NAMES = frozenset(
    {"id", "fish", "sample", "specimen", "individual", "otolith", "tag", "no", "nr", "number"}
)
# Numbers that label a fish, or say when and where it was caught. They do not measure it.
_LABEL_NAMES = re.compile(
    r"(?:fish|sample|specimen|individual|ind|otolith|tag|serial|station|stn|site|haul|tow|set|trip|cruise"
    r"|vessel|slide|batch|record|area|region|zone|gear|species|stock|pop|location|spot|replicate|rep)"
    r"(?:id|no|nr|num|number|code)?"
)
_TIME_AND_PLACE_NAMES = re.compile(
    r"year|yr|month|day|date|week|time|julianday|doy"
    r"|(?:dec|decimal|start|end|capture)?(?:lat|lon|long|lng|latitude|longitude)(?:dd|deg|dec|n|s|e|w)?"
    r"|(?:utm)?(?:easting|northing)|utm[xy]"
)
_TIME_AND_PLACE_WORDS = (
    r" (latitude|longitude|station) | (capture|catch|sample|sampling|collection) (year|month|day|date) "
)
BODY_SIZE_RISK = "size and age can differ between the samples of one stock, and then bias the shares"
_ERROR_WORDS = frozenset({"se", "sd", "rsd", "cv", "err", "error", "stdev", "sigma", "lod", "dl"})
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


def is_time_or_place(table: Table, column: int) -> bool:
    """Whether the header is that of a date or a position."""
    is_so_named = _TIME_AND_PLACE_NAMES.fullmatch(key(table.headers[column])) is not None
    return is_so_named or is_headed(table, column, _TIME_AND_PLACE_WORDS)


def describes_the_sample(table: Table, column: int) -> bool:
    """Whether the header is that of identifiers, stations, dates or positions."""
    is_label = _LABEL_NAMES.fullmatch(key(table.headers[column])) is not None
    return is_label or is_time_or_place(table, column) or is_identifier(table, column)


def _names_in(header: str) -> list[str]:
    """Its words, without numbers. `Se` is selenium, and no standard error."""
    spelt = re.sub(r"Se(?![a-z])", "Selenium", header)
    return word_parts(re.sub(r"[0-9]+", " ", spelt))


def is_precision(table: Table, column: int) -> bool:
    """Whether the header joins a word for an error to another header, as `Sr_2SE` does to `Sr`."""
    names = _names_in(table.headers[column])
    if _ERROR_WORDS.isdisjoint(names):
        return False
    subject = [name for name in names if name not in _ERROR_WORDS][:1]
    others = (_names_in(table.headers[other]) for other in table.numeric)
    return any(each[:1] == subject and _ERROR_WORDS.isdisjoint(each) for each in others if each)


def is_body_size(header: str) -> bool:
    """Whether the header is that of a length, a weight or an age. `Tl` is thallium."""
    name = key(header)
    return bool(_BODY_NAMES.fullmatch(name)) and len(name) > 1 and not header.startswith("Tl")


def numeric_columns(table: Table) -> list[int]:
    """The free columns of numbers. Where others have a header, one without is not among them."""
    numeric, chosen = set(table.numeric), columns_with_chosen_values(table)
    return [
        column
        for column in table.free_columns()
        if column in numeric and column not in chosen and (table.headers[column] or not table.has_header)
    ]


def measured_columns(table: Table) -> list[int]:
    """Those whose headers allow them to be variables."""
    return [column for column in numeric_columns(table) if not describes_the_sample(table, column)]
