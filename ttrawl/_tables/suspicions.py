"""Which unused columns of a gear trial could change its answer."""

import numpy as np

from fishcore.tables.columns import unused
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import is_headed, levels
from fishcore.tables.columns.values import peek_numbers
from fishcore.tables.names import full_key
from ttrawl._tables.fractions import repeats_a_fraction
from ttrawl._tables.haul_columns import hauls_remedy
from ttrawl._tables.roles import EFFORT_WORDS, HAUL_WORDS, ROLES, SAMPLING_WORDS

_GROUP_WORDS = (
    unused.GROUP_WORDS + r"| (group|sex|trial|experiment|config\w*|mesh|codend|grid|panel|design|stock|net) "
)
_NOT_GROUPS = unused.NOTE_WORDS + r"| (weight|wt|kg|total|depth|speed) "
# The roles that say which row is which.
_KEY_ROLES = ("length", "haul", "group", "mesh", "gear")


def _column_of(table: Table, role: str) -> int | None:
    return next((column for column, each in table.roles.items() if each.split(":")[0] == role), None)


def _distinct(table: Table, *columns: int) -> int:
    return len(set(zip(*map(table.cells, columns))))


def _keys(table: Table) -> list[int]:
    return [column for role in _KEY_ROLES if (column := _column_of(table, role)) is not None]


def _is_long(table: Table) -> bool:
    return any(_column_of(table, role) is not None for role in ("mesh", "gear"))


def _is_a_row_a_fish(table: Table) -> bool:
    return _is_long(table) and _column_of(table, "count") is None


def _fraction(table: Table, column: int) -> str | None:
    """`sampling_codend`; or numbers up to 1, if they go with the haul or only one compartment has any."""
    if column not in table.numeric:
        return None
    values, haul = peek_numbers(table, column), _column_of(table, "haul")
    is_so_named = is_headed(table, column, SAMPLING_WORDS) and not is_headed(table, column, unused.DATE_WORDS)
    has_such_values = bool(((values > 0) & (values <= 1)).all())
    varies_by_haul = (
        haul is not None and len(levels(table, column)) > 1 and unused.follows_from(table, column, [haul])
    )
    lacks_partner = sum(role.startswith(("q_", "rf_")) for role in table.roles.values()) == 1
    is_so_valued = has_such_values and (varies_by_haul or lacks_partner)
    if not (is_so_named or is_so_valued) or (values == 1).all() or repeats_a_fraction(table, column):
        return None
    compartment = next((role for role in ("codend", "test") if _column_of(table, role) is not None), None)
    if compartment is None and _column_of(table, "gear") is None:
        return "it looks like a sampling fraction or a raising factor, which a fit to meshes does not take"
    suffix = f"_{compartment}" if compartment else ""
    remedy = f"name such a column as with --column q{suffix}=HEADER or --column rf{suffix}=HEADER"
    return f"it looks like a sampling fraction or a raising factor; {remedy}"


def _effort(table: Table, column: int) -> str | None:
    if column not in table.numeric or not is_headed(table, column, EFFORT_WORDS):
        return None
    if _column_of(table, "mesh") is not None and len(levels(table, column)) > 1:
        remedy = f"--column effort={table.as_typed(column)} uses it, if each mesh has one effort in each haul"
        return f"it looks like an effort; {remedy}"
    others = [
        each for each in table.free_columns() if each != column and is_headed(table, each, EFFORT_WORDS)
    ]
    if len(levels(table, column)) > 1 or any(table.cells(each) != table.cells(column) for each in others):
        return "it looks like an effort, which matters if it differs between the gears or meshes of a haul"
    return None


def _tells_rows_apart(table: Table, column: int) -> bool:
    """Whether lengths repeat, and only this column shows why."""
    keys = _keys(table)
    if _is_a_row_a_fish(table):
        return False
    return unused.is_grouping(table, column) and _distinct(table, *keys) < len(table) == _distinct(
        table, *keys, column
    )


def _describes_hauls(table: Table, column: int) -> bool:
    """Whether a column of text sorts the hauls into a few kinds."""
    haul = _column_of(table, "haul")
    if haul is None or column in table.numeric or unused.is_date(table, column) or "" in table.cells(column):
        return False
    return unused.follows_from(table, column, [haul]) and 2 * len(levels(table, column)) <= _distinct(
        table, haul
    )


def _groups(table: Table, column: int) -> str | None:
    if is_headed(table, column, _NOT_GROUPS) or not unused.is_grouping(table, column):
        return None
    for role in ("group", "gear", "mesh"):
        used = _column_of(table, role)
        if used is not None and unused.follows_from(table, column, [used]):
            return None  # it follows from a column that is used
    is_so_named = is_headed(table, column, _GROUP_WORDS) and not is_headed(table, column, " (id|no|number) ")
    if is_so_named or is_headed(table, column, unused.GROUP_WORDS) or _describes_hauls(table, column):
        return unused.pooled_groups(table, column)
    return None


def _hauls(table: Table, column: int) -> str | None:
    typed, has_hauls = table.as_typed(column), _column_of(table, "haul") is not None
    is_so_named = (
        is_headed(table, column, HAUL_WORDS) or full_key(table.headers[column]) in ROLES["haul"].names
    )
    if not has_hauls and is_so_named and unused.is_grouping(table, column):
        return f"it looks like the hauls; once every row has one, --column haul={typed} allows for them"
    if (
        is_headed(table, column, _NOT_GROUPS)
        or not _tells_rows_apart(table, column)
        or (column in table.numeric and (peek_numbers(table, column) % 1).any())
    ):
        return None
    if has_hauls:
        return f"it tells apart rows of one haul and length; {unused.pooled_groups(table, column)}"
    remedies = f"--column haul={typed} takes it as the hauls, --by {typed} as groups"
    return f"it tells apart rows of the same length; {remedies}"


def _counts(table: Table, column: int) -> str | None:
    """Whole numbers that may be fish: in a table read as a row a fish, or among the meshes' columns."""
    if column not in table.numeric or table.is_row_names(column) or unused.is_date(table, column):
        return None
    values = peek_numbers(table, column)
    if (values % 1 > 0).any() or (values < 0).any() or (np.diff(values) == 1).all():
        return None
    if (
        _is_a_row_a_fish(table)
        and _distinct(table, *_keys(table)) == len(table) > len(levels(table, column)) > 1
    ):
        remedy = f"--column count={table.as_typed(column)} uses it"
        return f"it may count the fish, and each row was read as one; {remedy}"
    meshes = [each for each, role in table.roles.items() if role.startswith("mesh ")]
    is_beside_meshes = meshes and min(meshes) - 1 <= column <= max(meshes) + 1
    haul = _column_of(table, "haul")
    describes_haul = haul is not None and unused.follows_from(table, column, [haul])
    is_something_else = describes_haul or is_headed(table, column, f"{_NOT_GROUPS}| (id|no|nr|n|sum|age) ")
    if is_beside_meshes and table.headers[column] and not is_something_else:
        used = np.nansum([peek_numbers(table, each) for each in meshes], axis=0)
        if not np.allclose(values, used) and len(levels(table, column)) > 2:
            return "it may be another mesh's catch; head it with its size, or give every size with --meshes"
    return None


def _rivals(table: Table, column: int) -> str | None:
    """A second column of lengths, or of one compartment's fish."""
    is_other = is_headed(table, column, f"{unused.NOTE_WORDS}| (weight|wt|kg) ")
    if is_other or column not in table.numeric or len(set(table.cells(column))) < 2:
        return None
    for name in ("length", "codend", "cover", "test", "control", "count"):
        role = ROLES[name]
        if _column_of(table, name) is not None and (found := unused.rival_for(name, role)(table, column)):
            return found
    return None


def _more_hauls(table: Table, column: int) -> str | None:
    """Numbers beyond a single pair of columns, in a table without a header."""
    roles = sorted(table.roles.values())
    design = {"codend": "covered", "control": "paired"}.get(roles[0]) if len(roles) == 3 else None
    remedy = hauls_remedy(table, design) if design and column in table.numeric else None
    return remedy and f"it holds numbers and has no header; {remedy}"


SUSPICIONS = (_more_hauls, _fraction, _effort, _groups, _hauls, _counts, _rivals)
