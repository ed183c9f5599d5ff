"""The words of a header, apart from how it was spelt."""

import re
import unicodedata

# Dropped from the end of a header, so that `length_cm` means `length`.
_TRAILING_UNITS = frozenset(
    {"cm", "mm", "in", "t", "mt", "kt", "kg", "g", "ton", "tons", "tonnes", "days", "hours", "h", "n", "no"}
    | {"fish", "number", "numbers", "count", "counts", "ppm", "ppb", "permil", "pct", "%", "‰"}
)
_UNIT = re.compile(
    r"[mμunpk]?(?:g|mol|l|m)|lbs?|t|tonnes?|tons?|(?:day|hour|hr|year|yr|trip|hook|set|tow|haul|boat)s?"
    r"|min|d|y|km2|m2|ha|inch(?:es)?|percent|per|mill?e?|v?pdb|v?smow|air|deg|[0-9]+"
)
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_WORD = re.compile(r"[^\W_]+")
# Another script read as Western has symbols in it, runs of accents, or accented capitals inside a word.
_GARBLED = re.compile(
    r"[^\x00-\x7f]{4}|[^\x00-\x7fÀ-ÖØ-öø-ÿŠšŽžŒœµ°²³‰‘’“”–—\xa0]|[À-ÿ][{}|~^`@\\]"
    r"|[a-zß-ÿ][À-ÖØ-ÞŠŽŒ]|[à-ÿ][A-Z]|[À-Þ][A-Z][a-zà-ÿ]"
)


def is_garbled(name: str) -> bool:
    """Whether a name looks as if it was read in the wrong code page."""
    return _GARBLED.search(name) is not None


def _spelt_alike(header: str) -> str:
    """In lower case, with δ13C as d13c, and without the X that R puts before a digit."""
    text = unicodedata.normalize("NFKC", re.sub(r"^X(?=[0-9]+[A-Za-z]|\.)", "", header)).casefold()
    return re.sub(r"(?:δ|∂|\bdelta)[ _.]?(?=[0-9])", "d", text)


def all_words(header: str) -> list[str]:
    """Every word, in lower case: `Sr (core)` has sr and core."""
    return _WORD.findall(_spelt_alike(header))


def words(header: str) -> list[str]:
    """The words without brackets and units: `Fork length (cm)` and `fork_length_cm` have fork and length."""
    found = _WORD.findall(_BRACKETS.sub(" ", _spelt_alike(header))) or all_words(header)
    while len(found) > 1 and found[-1] in _TRAILING_UNITS:
        found.pop()
    return found


def key(header: str) -> str:
    """Those words run together, for comparing headers."""
    return "".join(words(header))


def full_key(header: str) -> str:
    """Every word run together, for telling `Sr (core)` from `Sr (edge)`."""
    return "".join(all_words(header))


def word_parts(header: str) -> list[str]:
    """Every word, cut again at capitals and digits: `numCover2` has num, cover and 2."""
    return all_words(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=[0-9])", " ", header))


def is_unit_word(word: str) -> bool:
    """Whether one lower-case word is a unit, or part of one."""
    return word in _TRAILING_UNITS or _UNIT.fullmatch(word) is not None


def is_unit(cell: str) -> bool:
    """Whether a cell is a unit and no name: `cm`, `(t)` and `mmol/mol`, but not `Mg/Ca` or `Mg`."""
    if re.fullmatch(r"[(\[].*[)\]]|\W*", cell) or cell.casefold().strip(".") in _TRAILING_UNITS:
        return True
    parts = all_words(cell)
    return len(parts) > 1 and all(map(is_unit_word, parts)) and not all(map(str.isdigit, parts))
