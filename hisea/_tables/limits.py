"""Fills in values below a detection limit, and the zeros that a logarithm cannot take.

Low values belong to particular stocks, so neither the fish nor the column may be dropped.
"""

from collections.abc import Sequence

from fishcore.advice import option, remedy
from fishcore.arrays import Mask
from fishcore.errors import InputError, counted, listed, quoted
from hisea._tables.sample import Sample, averaged
from hisea._tables.variables.values import UNSTATED


def _half_the_least(samples: Sequence[Sample], variable: int) -> float | None:
    """Over both tables. A stated limit counts as itself."""
    stated = [each.fish.values[:, variable] * (1 + each.fish.below_limit[:, variable]) for each in samples]
    least = [float(values[values > 0].min()) for values in stated if (values > 0).any()]
    return min(least) / 2 if least else None


def _fill(sample: Sample, variable: int, wrong: Mask, cause: str, half: float | None, may_fill: bool) -> None:
    if not wrong.any():
        return
    if not may_fill:
        halving = remedy("--below-limit", "half") + " reads it as half the column's least value above 0"
        otherwise = ". If it means no value, use " + option("--missing")
        raise InputError(f"{sample.cell(wrong, variable)} {cause}; " + halving + otherwise)
    if half is None:
        raise InputError(f"{sample.cell(wrong, variable)} is in a column with nothing above 0")
    sample.fish.values[wrong, variable], sample.fish.below_limit[wrong, variable] = half, True


def _refuse_negative(sample: Sample, variable: int) -> None:
    if (negative := sample.fish.values[:, variable] < 0).any():
        advice = "name only the concentrations in " + option("--log") + ", and no delta values"
        raise InputError(f"{sample.cell(negative, variable)} is negative, so it has no logarithm; " + advice)


def _count(sample: Sample, is_baseline: bool) -> str:
    """Such as "12 in column 'Mn' (11 of 'North', 1 of 'South')"."""
    fish, parts = sample.fish, []
    for column, is_below in zip(sample.columns, fish.below_limit.T):
        if is_below.any():
            stocks = [stock for stock, below in zip(fish.labels or [], is_below) if below and is_baseline]
            by_stock = listed(
                [f"{stocks.count(stock)} of {quoted(stock)}" for stock in dict.fromkeys(stocks)], 4
            )
            parts.append(
                f"{is_below.sum()} in column {sample.table.title(column)}"
                + (f" ({by_stock})" if stocks else "")
            )
    return listed(parts, 8)


def settled(samples: Sequence[Sample], logged: Sequence[int], may_fill: bool) -> list[Sample]:
    """The samples, baseline first, with a row a fish and every value ready for any logarithm.

    Limits are filled in before a fish's rows are averaged, and zeros after, as in a table of means.
    """
    for variable in range(len(samples[0].columns)):
        half = _half_the_least(samples, variable)
        for sample in samples:
            is_unstated = sample.fish.values[:, variable] == UNSTATED
            _fill(
                sample, variable, is_unstated, "is below a detection limit that is not given", half, may_fill
            )
    samples = [*map(averaged, samples)]
    for variable in logged:
        half = _half_the_least(samples, variable)
        for sample in samples:
            _refuse_negative(sample, variable)
            _fill(sample, variable, sample.fish.values[:, variable] == 0, "has no logarithm", half, may_fill)
    for sample in samples:
        if count := int(sample.fish.below_limit.sum()):
            read_as = f"{counted(count, 'value')} below the detection limit, read as half of it"
            sample.table.warnings.append(
                f"{sample.table.name}: {read_as}: {_count(sample, sample is samples[0])}"
            )
    return list(samples)
