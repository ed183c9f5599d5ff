"""The summary of `ttrawl compare`. It leads with the lengths at which the gears differ, and by how much."""

import itertools
from collections.abc import Sequence

from fishcore.arrays import Floats
from fishcore.errors import counted, printable
from fishcore.reports.formatting import fixed, interval, p_value, paragraph, text_table
from ttrawl._models.comparison.result import Comparison
from ttrawl._models.inference.hauls import FEW_HAULS
from ttrawl._reports.compare.data import Comparisons

_MOST_LENGTHS_SHOWN = 12
_TOTALS = {
    "ratio_all": "Catch ratio, all fish",
    "ratio_below": "Catch ratio, undersized",
    "ratio_above": "Catch ratio, legal",
    "discard_ratio_test": "Undersized share, test",
    "discard_ratio_control": "Undersized share, control",
}
_LARGEST_RATIO = 100  # past this, the digits say only that the control caught almost none
_LEVEL = 0.05


def summary(file: str, results: Comparisons, asked_at: bool) -> str:
    """Each group in turn."""
    sections = []
    for name, each in results.items():
        heading = printable(f"Catch comparison: {file}" + ("" if name is None else f", {name}"))
        sections += [
            [heading],
            _answer(each) + _tests(each),
            _totals(each),
            _at_lengths(each, asked_at),
            _method(each),
        ]
    return "\n\n".join("\n".join(lines) for lines in sections)


def _ratio(value: float | None) -> str:
    return f"over {_LARGEST_RATIO}" if value and value > _LARGEST_RATIO else fixed(value, 2)


def _span(values: Floats) -> str:
    least, most = _ratio(values.min()), _ratio(values.max())
    return least if least == most else f"{least} to {most}"


def _answer(result: Comparison) -> list[str]:
    curves, lengths = result.by_length, result.lengths
    if "simultaneous_lower_ratio" not in curves:
        return [
            f"The test gear catches {_span(curves['ratio'])} times the control's catch, by length.",
            "Without --bootstrap, there is no telling where they really differ.",
        ]
    sides = (curves["simultaneous_lower_ratio"] > 1).astype(int) - (curves["simultaneous_upper_ratio"] < 1)
    lines = []
    for side, run in itertools.groupby(range(len(lengths)), sides.__getitem__):
        rows = list(run)
        if side:
            where = (
                f"At length {lengths[rows[0]]:g}"
                if len(rows) == 1
                else f"From length {lengths[rows[0]]:g} to {lengths[rows[-1]]:g}"
            )
            how = (
                f"{'more' if side > 0 else 'fewer'}: {_span(curves['ratio'][rows])} times the control's catch"
            )
            lines.append(f"{where}, the test gear catches {how}.")
    if not lines:
        return ["At no length do the gears clearly differ: the simultaneous 95% band includes a ratio of 1."]
    return lines + ["Elsewhere the simultaneous 95% band includes a ratio of 1."] * (not sides.all())


def _tests(result: Comparison) -> list[str]:
    values = result.values
    if "p_equal" not in values:
        return []
    made = f"{'all ' if values['exact'] else ''}{values['permutations']:,} permutations"
    equal, length = p_value(values["p_equal"]), p_value(values["p_length"])
    lines = [f"Any difference: {equal}. A length effect: {length}. From {made} of the hauls."]
    if values["exact"] and (1 + result.options["paired"]) / values["permutations"] > _LEVEL:
        lines.append(f"So few hauls cannot give a p below {_LEVEL}.")
    return lines


def _table(headers: Sequence[str], rows: Sequence[Sequence[str]], has_bands: bool, always: int) -> list[str]:
    shown = len(headers) if has_bands else always
    return [text_table(headers[:shown], [row[:shown] for row in rows])]


def _totals(result: Comparison) -> list[str]:
    values = result.values
    rows = [
        [
            title,
            _ratio(values[name]),
            interval(values.get(f"boot_lower_{name}"), values.get(f"boot_upper_{name}"), _ratio),
        ]
        for name, title in _TOTALS.items()
        if name in values
    ]
    corner = f"Minimum size {result.options['mls']:g}" if "mls" in result.options else ""
    return _table([corner, "estimate", "95% interval"], rows, "boot_replicates" in values, always=2)


def _at_lengths(result: Comparison, asked_at: bool) -> list[str]:
    values = result.values
    count = len(values["at"])
    step = 1 if asked_at else -(-count // _MOST_LENGTHS_SHOWN)
    rows = []
    for row in range(0, count, step):
        bands = [
            interval(values[f"{kind}_lower_ratio"][row], values[f"{kind}_upper_ratio"][row], _ratio)
            for kind in ("boot", "simultaneous")
            if "boot_replicates" in values
        ]
        rows.append(
            [f"{values['at'][row]:g}", fixed(values["share"][row], 3), _ratio(values["ratio"][row]), *bands]
        )
    headers = ["Length", "test's share", "catch ratio", "pointwise 95%", "simultaneous 95%"]
    return _table(headers, rows, "boot_replicates" in values, always=3)


def _method(result: Comparison) -> list[str]:
    values, options = result.values, result.options
    curve = {
        "average": f"an average of polynomials of degree 0 to {len(values.get('weights', ())) - 1}",
        "polynomial": f"a polynomial of degree {options.get('degree')}",
        "spline": "a natural cubic spline",
    }[result.curve]
    hauls = counted(values["hauls"], "paired haul" if options["paired"] else "unpaired haul")
    text = f"{values['fish']:,.10g} fish were measured, in {hauls}, {options['hauls']}. The curve is {curve}"
    text += f", with deviance {values['deviance']:.2f} on {values['df']} df."
    if "boot_replicates" in values:
        text += f" Of {values['boot_replicates']:,} bootstrap replicates, {values['boot_failed']} failed."
        if 1 < values["hauls"] < FEW_HAULS:
            text += f" With fewer than {FEW_HAULS} hauls, its bands are too rough to trust."
    if "p_equal" not in values and values["hauls"] > 1:
        text += " --permutations 1000 tests the difference."
    return [paragraph(text)]
