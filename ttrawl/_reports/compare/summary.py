"""The page of `ttrawl compare`. It leads with how much the gears differ, and at which lengths."""

import itertools
import math
from collections.abc import Iterator, Mapping

from fishcore.advice import option
from fishcore.arrays import Floats
from fishcore.errors import counted, quoted
from fishcore.reports.formatting import fixed, interval, p_value
from fishcore.reports.page import Block, Heading, Page, Table
from ttrawl._models.catch import COMPARTMENTS
from ttrawl._models.comparison.comparing import said_once
from ttrawl._models.comparison.result import Comparisons, GearComparison, ratio_of
from ttrawl._models.inference.hauls import FEW_HAULS
from ttrawl._models.inference.indicators import Ratio
from ttrawl._models.names import Names
from ttrawl._reports.compare.plot import caption
from ttrawl._reports.wording import MILLAR_FRYER, SELECT_PACKAGE, gear_names, headed, measured

_MOST_LENGTHS_SHOWN = 12
_LARGEST_RATIO = 100  # past this, the digits say only that the control caught almost none
_LEVEL = 0.05


def page(file: str, results: Comparisons, names: Mapping[str | None, Names]) -> Page:
    """Every group's answer, and then each group's tables."""
    answers = []
    blocks: list[Block] = []
    for name, each in results.groups.items():
        own = names[name]
        prefix = "" if name is None or name in own.gears[:1] else f"{quoted(name)}: "
        sentences = [_overall(each, own), *_undersized(each, own), *_by_length(each, own), *_tests(each)]
        answers.append(prefix + " ".join(sentences))
        blocks += [] if name is None else [Heading(name)]
        blocks += [_by_size(each, own), _at_lengths(each, own), _description(each)]
    groups = results.groups.values()
    methods = (each for name, found in results.groups.items() for each in _methods(found, names[name]))
    return Page(
        title=f"Catch comparison: {file}",
        answer=answers,
        doubts=said_once({name: [*_doubts(each)] for name, each in results.groups.items()}),
        blocks=blocks,
        caption=caption(results),
        methods=[*dict.fromkeys(methods)],
        citations=[MILLAR_FRYER, *[SELECT_PACKAGE] * any(each.replicates or each.tests for each in groups)],
    )


def _ratio(value: float | None) -> str:
    return f"over {_LARGEST_RATIO}" if value and value > _LARGEST_RATIO else fixed(value, 2)


def _span(values: Floats) -> str:
    least, most = _ratio(values.min()), _ratio(values.max())
    return least if least == most else f"{least} to {most}"


def _limits(ratio: Ratio, lead: str = "") -> str:
    return f" ({lead}{interval(*ratio.limits, _ratio)})" if ratio.limits else ""


def _overall(result: GearComparison, names: Names) -> str:
    test, control = (
        f" {quoted(name)}" if name.casefold() != usual else ""
        for name, usual in zip(gear_names("paired", names), COMPARTMENTS["paired"])
    )
    limits = _limits(result.ratio, "95% interval ")
    basis = " per unit of effort" if names.per_effort else "" if result.are_paired else " per haul"
    times = f"{_ratio(result.ratio.value)} times as many fish{basis}"
    return f"The test gear{test} catches {times} as the control{control}{limits}."


def _undersized(result: GearComparison, names: Names) -> Iterator[str]:
    found = result.by_size
    if found and math.isfinite(found.undersized.value + found.legal.value):
        small, legal = (_ratio(each.value) + _limits(each) for each in (found.undersized, found.legal))
        size = measured(found.mls, names.length_unit)
        yield f"The ratio is {small} for fish shorter than {size}, and {legal} for the rest."


def _by_length(result: GearComparison, names: Names) -> Iterator[str]:
    shares, unit = result.by_length, names.length_unit
    ratios = ratio_of(shares.share)
    if shares.simultaneous is None:
        yield f"By length, the ratio is {_span(ratios)}."
        yield "Without " + option("--bootstrap") + ", there is no telling where the gears really differ."
        return
    lower, upper = shares.simultaneous
    sides = (lower > 0.5).astype(int) - (upper < 0.5)
    for side, run in itertools.groupby(range(len(sides)), sides.__getitem__):
        rows = list(run)
        if side:
            last = measured(shares.lengths[rows[-1]], unit)
            where = f"From length {shares.lengths[rows[0]]:g} to {last}" if rows[1:] else f"At length {last}"
            way = "more" if side > 0 else "fewer"
            yield f"{where}, the test gear catches {way}: {_span(ratios[rows])} times as many."
    if not sides.all():
        where = "At other lengths" if sides.any() else "Length by length,"
        yield f"{where} the gears do not clearly differ: the simultaneous 95% band includes a ratio of 1."


def _tests(result: GearComparison) -> Iterator[str]:
    if tests := result.tests:
        made = f"{'all ' if tests.exact else ''}{tests.permutations:,} permutations of the hauls"
        yield (
            f"From {made}, {p_value(tests.p_equal)} for any difference between the gears, and "
            f"{p_value(tests.p_length)} for a difference that depends on length."
        )


def _doubts(result: GearComparison) -> Iterator[str]:
    tests = result.tests
    if tests and tests.exact and (1 + result.are_paired) / tests.permutations > _LEVEL:
        yield f"So few hauls cannot give a p below {_LEVEL}."
    if result.replicates and 1 < result.fewest_hauls < FEW_HAULS:
        yield (
            f"With fewer than {FEW_HAULS} hauls a gear, the intervals and the pointwise band are too narrow. "
            "The simultaneous band is widened to allow for that."
        )


def _by_size(result: GearComparison, names: Names) -> Block:
    found = result.by_size
    if found is None:
        return ""
    ratios: dict[str, Ratio] = {
        "Catch ratio, undersized fish": found.undersized,
        "Catch ratio, legal fish": found.legal,
        "Undersized share of the test catch": found.discards_of_test,
        "Undersized share of the control catch": found.discards_of_control,
    }
    rows = [
        [title, _ratio(each.value), *([interval(*each.limits, _ratio)] if each.limits else [])]
        for title, each in ratios.items()
    ]
    title = f"With a minimum landing size of {measured(found.mls, names.length_unit)}"
    return Table(["", "estimate", "95% interval"][: len(rows[0])], rows, title=title)


def _at_lengths(result: GearComparison, names: Names) -> Table:
    shares = result.asked or result.by_length
    step = 1 if result.asked else math.ceil(len(shares.lengths) / _MOST_LENGTHS_SHOWN)
    bands = [ratio_of(band) for band in (shares.pointwise, shares.simultaneous) if band is not None]
    rows = [
        [
            f"{shares.lengths[row]:g}",
            fixed(shares.share[row], 3),
            _ratio(ratio_of(shares.share)[row]),
            *(interval(band[0, row], band[1, row], _ratio) for band in bands),
        ]
        for row in range(0, len(shares.lengths), step)
    ]
    headers = [headed("Length", names.length_unit), "test's share", "catch ratio"]
    return Table(headers + ["pointwise 95%", "simultaneous 95%"][: len(bands)], rows)


def _curve(result: GearComparison) -> str:
    if result.weights is not None:
        return f"an average of polynomials of degree 0 to {len(result.weights) - 1}"
    return "a natural cubic spline" if result.degree is None else f"a polynomial of degree {result.degree}"


def _description(result: GearComparison) -> str:
    hauls = counted(result.hauls, "paired haul" if result.are_paired else "unpaired haul")
    text = f"{result.fish:,.10g} fish were measured{f', in {hauls}' if result.hauls > 1 else ''}. "
    text += f"The curve is {_curve(result)}, "
    text += f"with a deviance of {result.agreement.deviance:.2f} on {result.agreement.df} df."
    if result.replicates:
        text += f" Of {result.replicates:,} bootstrap replicates, {result.failed} failed."
    if not result.tests and result.hauls > 1:
        text += " " + option("--permutations", "1000") + " tests the difference between the gears."
    return text


def _methods(result: GearComparison, names: Names) -> Iterator[str]:
    weighted = ", weighted by QAIC" if result.weights else ""
    curve = _curve(result) + weighted
    yield (
        "The test gear's share of the catch at each length was fitted by logistic regression, given the "
        f"total at that length (Millar and Fryer 1999). The curve was {curve}."
    )
    if result.pooling == "raised":
        summed = ", summed over the hauls," if result.hauls > 1 else ""
        yield f"The counts were divided by any sampling fractions{summed} and scaled to the number measured."
    else:
        yield "Every haul's counts were fitted, with the log ratio of the sampling fractions as an offset."
    if names.per_effort:
        yield "Each gear's effort was treated as part of its sampling fraction."
    if not result.are_paired:
        yield "The hauls were unpaired, so each gear's catch was divided by its number of hauls."
    if result.replicates:
        resampled = "hauls, and then fish within them" if result.hauls > 1 else "fish"
        yield (
            f"The 95% intervals are percentiles of {counted(result.replicates, 'bootstrap replicate')}, "
            f"which resampled {resampled}, as in the R package SELECT."
        )
        yield "The simultaneous band was drawn to hold 95% of the replicates' whole curves."
        if result.hauls > 2 - result.are_paired:
            yield "It was then widened, on the logit scale, by Student's t over the normal quantile."
    if result.tests:
        moved = "swapping the gears within hauls" if result.are_paired else "shuffling the gears among hauls"
        yield f"Differences were tested by {moved}, as in the R package SELECT."
