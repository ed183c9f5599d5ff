"""What the reports and warnings call each shape."""

from prodfit._models.shape import ESTIMATED, FOX, SCHAEFER, Shape

_AUTHORS: dict[Shape, str] = {FOX: "Fox", SCHAEFER: "Schaefer"}


def shape_name(m: Shape) -> str:
    """Such as "m = 2" or "m estimated"."""
    return "m estimated" if m == ESTIMATED else f"m = {m:g}"


def model_name(m: Shape) -> str:
    """The shape with its author, if it has one: "m = 2 (Schaefer)"."""
    return f"{shape_name(m)} ({_AUTHORS[m]})" if m in _AUTHORS else shape_name(m)
