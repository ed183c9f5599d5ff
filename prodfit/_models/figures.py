"""How the models' warnings write a quantity."""


def rounded(value: float, digits: int = 3) -> str:
    """To so many significant digits, and without an exponent at any size that a catch can have."""
    return f"{float(f'{value:.{digits}g}'):.12g}"
