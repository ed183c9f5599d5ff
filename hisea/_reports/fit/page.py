"""The summary and the web page of `hisea fit`. They lead with the maximum-likelihood shares."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from fishcore.advice import option
from fishcore.reports.formatting import TERMINAL_WIDTH, display_width, fixed, interval, short_names, shortened
from fishcore.reports.page import Block, Page, Table
from fishcore.routines.estimators import ESTIMATORS
from hisea._models.result import BEST, Mixture, Unsampled
from hisea._reports.baseline import baseline_sentence
from hisea._reports.discriminant_plot import FISH_CAPTION
from hisea._reports.fit.answer import answer, doubts
from hisea._reports.fit.data import Fitted
from hisea._reports.fit.methods import replicates_run, statements
from hisea._reports.fit.shares import Share, region_shares, stock_shares
from hisea._reports.methods import citations, sentences
from hisea._reports.tables import SHARE_DECIMALS, classification_table, share_table

_CELL_WIDTH = len("0.123 (0.12-0.23)")
_HEADER_MARGIN, _GAP, _FISH_WIDTH = 2, 2, 8  # as `text_table` lays out a table


def _table_of_one(kind: str, shares: Sequence[Share]) -> Table:
    rows = [
        [
            name,
            fixed(share.value, SHARE_DECIMALS),
            interval(share.lower, share.upper, partial(fixed, decimals=3)),
            fixed(share.se, 3),
        ]
        for name, share in zip(short_names([share.name for share in shares], 56), shares)
    ]
    return Table([kind, "share", "95% interval", "SE"], rows)


def _cell(share: Share) -> str:
    has_limits = math.isfinite(share.lower + share.upper)
    limits = f"{share.lower:.2f}-{share.upper:.2f}" if has_limits else "-"
    return f"{share.value:.3f} ({limits})" if math.isfinite(share.value) else "-"


def _shares_across(corner: str, names: Sequence[str], headers: Sequence[str]) -> int:
    """As many as fit a terminal, beside the mixtures' names."""
    labels = max(display_width(corner) + _HEADER_MARGIN, *map(display_width, names))
    column = max([_CELL_WIDTH, *(display_width(each) + _HEADER_MARGIN for each in headers)])
    return (TERMINAL_WIDTH - labels - _FISH_WIDTH) // (column + _GAP)


def _tables_of_several(fitted: Fitted, kind: str, shares_of: Callable[[Mixture], list[Share]]) -> list[Table]:
    """A row a mixture, in as many tables as the shares need."""
    mixtures, tables = fitted.fit.mixtures, []
    shares, names = [*map(shares_of, mixtures)], short_names([each.name for each in mixtures])
    corner, headers = shortened(fitted.split_by), short_names([share.name for share in shares[0]])
    across = _shares_across(corner, names, headers)
    for first in range(0, len(headers), across):
        shown = slice(first, first + across)
        rows = [
            [name, str(mixture.fish), *map(_cell, own[shown])]
            for name, mixture, own in zip(names, mixtures, shares)
        ]
        title = "" if first else f"Each {kind}'s share, with its 95% interval"
        tables.append(Table([corner, "fish", *headers[shown]], rows, title=title))
    return tables


def _interval_note(mixtures: Sequence[Mixture]) -> str:
    note = "The shares are by maximum likelihood."
    if not any(each.boot_replicates for each in mixtures):
        return note
    kind = (
        "intervals come from"
        if any(each.allows_for_bias for each in mixtures)
        else "intervals are the plain percentiles of"
    )
    return f"{note} The {kind} a bootstrap of both the baseline and the mixture ({replicates_run(mixtures)})."


def _share_tables(fitted: Fitted) -> list[Table]:
    first = fitted.fit.mixtures[0]
    if fitted.split_by:
        tables = _tables_of_several(fitted, "region", region_shares)
        tables += _tables_of_several(fitted, "stock", stock_shares)
    else:
        tables = [_table_of_one("Region", region_shares(first)), _table_of_one("Stock", stock_shares(first))]
    notes = [_interval_note(fitted.fit.mixtures)]
    if any(math.isnan(share.value) for each in fitted.fit.mixtures for share in stock_shares(each)):
        notes.append(f"A dash marks a share that the baseline of that {fitted.match} cannot give.")
    return [*tables[:-1], replace(tables[-1], notes=notes)]


def _with_unsampled(extra: Unsampled) -> Table:
    names = [*short_names([*extra.shares], 56), "(unsampled)"]
    shares = [fixed(share, SHARE_DECIMALS) for share in (*extra.shares.values(), extra.share)]
    marked = f" marks the {extra.members.sum()} fish that more likely than not belong to the unsampled stock."
    return Table(
        ["With an unsampled stock", "share"], [*zip(names, shares)], notes=[option("--csv") + marked]
    )


def _unsampled_tables(fitted: Fitted) -> list[Table]:
    tests = [(each.name, each.unsampled) for each in fitted.fit.mixtures if each.unsampled]
    if not fitted.split_by:
        return [_with_unsampled(extra) for _, extra in tests if extra.is_found]
    rows = [
        [shortened(name), fixed(extra.p_value, 3), fixed(extra.share if extra.is_found else None, 3)]
        for name, extra in tests
    ]
    note = "A share is shown only where p is 0.05 or less, since it means nothing otherwise."
    headers = [shortened(fitted.split_by), "p", "share"]
    return [Table(headers, rows, title="The test for an unsampled stock", notes=[note])]


def _other_estimators(fitted: Fitted) -> Block:
    if fitted.split_by:
        return "For the shares by HISEA's other four estimators, give " + option("--json") + "."
    note = "Raw is biased, and the other three usually have larger errors than maximum likelihood."
    others = [each for each in ESTIMATORS if each != BEST]
    return share_table("Other estimators", fitted.fit.mixtures[0].estimates, others, [note])


def _caption(fitted: Fitted) -> str:
    first, *others = fitted.fit.mixtures
    shares = "The maximum-likelihood shares, with 95% intervals."
    if not others:
        shares += (
            " Regions are in bold." * bool(first.groups) + " The smaller symbols are the other estimators."
        )
    return shares if fitted.match else f"(a) {shares} (b) {FISH_CAPTION}"


def page(fitted: Fitted) -> Page:
    """The shares; then the other estimators, and how well the stocks are told apart."""
    fit, methods = fitted.fit, statements(fitted)
    matrix = classification_table(fit.stocks, fit.sizes, fit.classification_matrix, "stock")
    baseline = baseline_sentence(fitted.baseline)
    if fitted.match:
        baseline += f" Each {fitted.match} that was fitted has its own rule, and the table adds them up."
    return Page(
        title=f"Stock composition: {fitted.mixed.name}, {sum(each.fish for each in fit.mixtures):,} fish",
        answer=answer(fit.mixtures, fitted.split_by),
        doubts=doubts(fit.mixtures),
        blocks=[
            *_share_tables(fitted),
            *_unsampled_tables(fitted),
            _other_estimators(fitted),
            replace(matrix, title=baseline),
        ],
        caption=_caption(fitted),
        methods=sentences(methods),
        citations=citations(methods),
    )
