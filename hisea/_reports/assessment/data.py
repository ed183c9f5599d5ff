"""The JSON and CSV of `hisea baseline`."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.reports.exports import Cell
from hisea._models.assessment import Assessment, RegionSuccess
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.separation.description import Description, describe
from hisea._reports.baseline import BaselineAccount, baseline_document


class Assessed(NamedTuple):
    """All that the reports of `hisea baseline` are made from."""

    baseline: BaselineAccount
    evidence: Discriminant
    result: Assessment

    @property
    def description(self) -> Description:
        """The means, the MANOVA and the axes."""
        return self.result.description or describe(self.evidence)


def _description_document(
    found: Description, stocks: Sequence[str], names: Sequence[str]
) -> dict[str, object]:
    def by_variable(values: Floats) -> dict[str, float]:
        return dict(zip(names, values.tolist()))

    axes = found.axes
    return {
        "means": dict(zip(stocks, map(by_variable, found.means))),
        "sds": dict(zip(stocks, map(by_variable, found.sds))),
        "manova": found.manova._asdict() if found.manova else None,
        "axes": [
            {
                "variance_share": share,
                "loadings": by_variable(axes.loadings[:, axis]),
                "coefficients": by_variable(axes.coefficients[:, axis]),
                "standardised": by_variable(axes.standardised[:, axis]),
            }
            for axis, share in enumerate(axes.variance_shares.tolist())
        ],
    }


def _regions_document(regions: RegionSuccess) -> dict[str, object]:
    names, success = regions
    return {
        "names": names,
        "classification_matrix": success.matrix,
        "overall": success.overall,
        "balanced": success.balanced,
        "kappa": success.kappa,
        "success": dict(zip(names, np.diagonal(success.matrix).tolist())),
    }


def document(assessed: Assessed) -> dict[str, object]:
    """The JSON, apart from the inputs and the warnings."""
    baseline, _, result = assessed
    return {
        "stocks": result.stocks,
        "options": baseline_document(baseline),
        "classification_matrix": result.classification_matrix,
        "values": result.values,
        "subsets": result.subsets,
        "comparison": result.comparison,
        "favoured": result.favoured,
        **_description_document(assessed.description, result.stocks, baseline.variables),
        **({"groups": _regions_document(result.groups)} if result.groups else {}),
    }


def rows(assessed: Assessed) -> Iterator[Sequence[Cell]]:
    """The CSV: the header, then each fish in the file's order, with its probabilities at equal priors."""
    (fish, *_), evidence, result = assessed
    columns: list[tuple[str, Sequence[Cell]]] = [("line", fish.lines), *filter(None, [fish.identifiers])]
    columns.append(("stock", fish.labels or []))
    columns.append(("assigned", [result.stocks[stock] for stock in result.probabilities.argmax(axis=1)]))
    columns += [(f"p_{stock}", own) for stock, own in zip(result.stocks, result.probabilities.T.tolist())]
    known, _ = evidence.measurements.as_classified()
    scores = assessed.description.axes.scores(known[np.argsort(evidence.measurements.stocks.order)])
    columns += [(f"axis_{number}", own) for number, own in enumerate(scores.tolist(), 1)]
    yield [header for header, _ in columns]
    yield from zip(*(cells for _, cells in columns))
