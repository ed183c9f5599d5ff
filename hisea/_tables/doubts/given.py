"""The reader's doubts that apply to measurements however they were given, as arrays too."""

from fishcore.arrays import Floats
from fishcore.errors import quoted
from hisea._models.checks.bookkeeping import bookkeeping
from hisea._models.measurements import Measurements
from hisea._tables.roles import BODY_SIZE_RISK, UNKNOWN_LABELS, is_body_size


def self_fit_warnings(known: Floats, mixed: Floats) -> list[str]:
    """Both are fish x variables."""
    if len(mixed) < len(known) or not {*map(bytes, known)} <= {*map(bytes, mixed)}:
        return []
    cause = "the mixture holds every fish of the baseline, so the baseline is fitted against itself"
    return [f"{cause}; give the mixed fish alone"]


def _variable_warnings(data: Measurements) -> list[str]:
    found = [*map(bookkeeping, data.known.T)]
    are_scores = all(found)
    doubts = {
        name: f"it {each.sign}"
        for name, each in zip(data.variables, found)
        if each and (each.is_sure or not are_scores)
    }
    doubts |= dict.fromkeys(filter(is_body_size, data.variables), BODY_SIZE_RISK)
    return [f"the variables include {quoted(name)}, but {doubt}" for name, doubt in doubts.items()]


def _stock_warnings(stocks: tuple[str, ...]) -> list[str]:
    warnings = []
    spellings: dict[str, str] = {}
    for stock in stocks:
        folded = " ".join(stock.split()).casefold()
        if folded in ("", *UNKNOWN_LABELS):
            warnings.append(f"{quoted(stock)} was fitted as a stock; leave out any fish of unknown stock")
        if (first := spellings.setdefault(folded, stock)) != stock:
            warnings.append(f"{quoted(first)} and {quoted(stock)} were fitted as two stocks")
    return warnings


def array_warnings(data: Measurements) -> list[str]:
    """Arrays are used whole and as they are, so what the reader would mend can only be named."""
    return [
        *_variable_warnings(data),
        *_stock_warnings(data.stocks.names),
        *self_fit_warnings(data.known, data.mixed),
    ]
