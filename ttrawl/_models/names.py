"""The user's own words for a trial: its units, its gears and what was recorded of each haul."""

from typing import NamedTuple

from fishcore.arrays import Floats, Labels


class Names(NamedTuple):
    """For summaries and pictures. Each is empty where the table does not say."""

    length_unit: str = ""
    gears: tuple[str, ...] = ()  # the codend and the cover, or the test gear and the control
    group: str = ""  # the header of the column that divides the table into groups
    mesh_unit: str = ""
    per_effort: bool = False  # whether a pair's catches were divided by each gear's effort


class Covariate(NamedTuple):
    """Something recorded of each haul, such as its mesh size or its twine."""

    name: str
    values: Floats | Labels  # one for each row of the catch
    unit: str = ""
