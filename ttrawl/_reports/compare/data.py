"""The JSON and the CSV of `ttrawl compare`. Users' scripts rely on the keys, and on the columns' order."""

from collections.abc import Sequence

from fishcore.arrays import Floats
from fishcore.reports.exports import Cell
from ttrawl._models.comparison.result import Comparisons, GearComparison, Shares, ratio_of
from ttrawl._reports.keys import Values, ratio_values


def options(found: GearComparison) -> Values:
    """The settings that had an effect."""
    mls = found.by_size.mls if found.by_size else None
    settings = {"hauls": found.pooling, "paired": found.are_paired, "degree": found.degree, "mls": mls}
    return {name: value for name, value in settings.items() if value is not None}


def curves(shares: Shares) -> dict[str, Floats]:
    """The share with its limits, then the ratio with its."""
    by_prefix = {"": shares.share}
    for kind, band in (("boot", shares.pointwise), ("simultaneous", shares.simultaneous)):
        if band is not None:
            by_prefix[f"{kind}_lower_"], by_prefix[f"{kind}_upper_"] = band
    ratios = {f"{prefix}ratio": ratio_of(share) for prefix, share in by_prefix.items()}
    return {f"{prefix}share": share for prefix, share in by_prefix.items()} | ratios


def values(found: GearComparison) -> Values:
    """For the JSON, and for `Comparison.values`."""
    shown = found.asked or found.by_length
    named: Values = {
        "at": shown.lengths.tolist(),
        **{name: each.tolist() for name, each in curves(shown).items()},
    }
    named |= found.agreement._asdict()
    if found.weights is not None:
        named["weights"] = found.weights
    named |= {"hauls": found.hauls, "fish": found.fish} | ratio_values("ratio_all", found.ratio)
    if by_size := found.by_size:
        named |= ratio_values("ratio_below", by_size.undersized) | ratio_values("ratio_above", by_size.legal)
        named |= ratio_values("discard_ratio_test", by_size.discards_of_test)
        named |= ratio_values("discard_ratio_control", by_size.discards_of_control)
    if found.replicates:
        named |= {"boot_replicates": found.replicates, "boot_failed": found.failed}
    return named | (found.tests._asdict() if found.tests else {})


def document(results: Comparisons) -> Values:
    """A fit for each group."""
    return {
        "fits": [
            {"curve": each.curve, "options": options(each), "values": values(each)}
            | ({} if name is None else {"group": name})
            for name, each in results.groups.items()
        ]
    }


def length_rows(results: Comparisons) -> list[Sequence[Cell]]:
    """The header, then a row for each group and length with fish."""
    rows: list[Sequence[Cell]] = []
    for name, each in results.groups.items():
        test, control = each.counts
        arrays = {"length": each.by_length.lengths, "test": test, "control": control}
        arrays |= {"observed_share": test / (test + control)} | curves(each.by_length)
        columns = {header: column.tolist() for header, column in arrays.items()}
        if name is not None:
            columns["group"] = [name] * len(test)
        rows = rows or [list(columns)]
        rows += zip(*columns.values())
    return rows
