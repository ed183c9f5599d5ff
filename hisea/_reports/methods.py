"""The sentences and citations that the methods paragraphs share."""

from collections.abc import Sequence
from typing import NamedTuple

from fishcore.errors import counted
from hisea._models.classifiers.forest import TREES
from hisea._reports.baseline import BaselineAccount, in_words

MILLAR_1987 = (
    "Millar, R.B. 1987. Maximum likelihood estimation of mixed stock fishery composition. "
    "Can. J. Fish. Aquat. Sci. 44: 583-590."
)
COOK_LORD_1978 = (
    "Cook, R.C. and Lord, G.E. 1978. Identification of stocks of Bristol Bay sockeye salmon, Oncorhynchus "
    "nerka, by evaluating scale patterns with a polynomial discriminant method. Fish. Bull. 76: 415-423."
)
COOK_1983 = (
    "Cook, R.C. 1983. Simulation and application of stock composition estimators. "
    "Can. J. Fish. Aquat. Sci. 40: 2113-2118."
)
_LACHENBRUCH_1975 = "Lachenbruch, P.A. 1975. Discriminant analysis. Hafner Press."
_LEDOIT_WOLF_2004 = (
    "Ledoit, O. and Wolf, M. 2004. A well-conditioned estimator for large-dimensional covariance matrices. "
    "J. Multivar. Anal. 88: 365-411."
)
_BREIMAN_2001 = "Breiman, L. 2001. Random forests. Mach. Learn. 45: 5-32."


class Statement(NamedTuple):
    """A sentence or two of the methods, with the works that they cite."""

    text: str
    citations: tuple[str, ...] = ()


_CLASSIFIERS = {
    "lda": Statement("a linear discriminant (Lachenbruch 1975)", (_LACHENBRUCH_1975,)),
    "qda": Statement("a quadratic discriminant (Lachenbruch 1975)", (_LACHENBRUCH_1975,)),
    "shrinkage": Statement(
        "a linear discriminant whose pooled correlations were shrunk (Ledoit and Wolf 2004)",
        (_LEDOIT_WOLF_2004,),
    ),
    "predictive": Statement(
        "a Bayesian predictive discriminant, in which each stock's covariance was drawn towards a shrunken "
        "pooled covariance (Ledoit and Wolf 2004)",
        (_LEDOIT_WOLF_2004,),
    ),
    "forest": Statement(
        f"scikit-learn's random forest of {TREES} trees (Breiman 2001), whose votes were calibrated on the "
        "out-of-bag fish",
        (_BREIMAN_2001,),
    ),
}

OTHER_ESTIMATORS = Statement(
    "The shares of fish assigned to each stock were also corrected by the classification matrix, without "
    "constraints (Cook and Lord 1978) and with them (Cook 1983; Millar 1987).",
    (COOK_LORD_1978, COOK_1983, MILLAR_1987),
)


def classifier_statements(baseline: BaselineAccount, used: Sequence[int]) -> list[Statement]:
    """The baseline, the variables that were `used`, the rule, and how its success was measured."""
    fish, classifier = baseline.fish, baseline.method.classifier
    names = [baseline.variables[column] for column in used]
    logged = [baseline.variables[column] for column in baseline.logged if column in used]
    sample = f"The baseline held {len(fish.values):,} fish of {len(set(fish.labels or []))} stocks"
    logs = f" Natural logarithms were taken of {in_words(logged)}." if logged else ""
    if logged == names:
        logs = " Their natural logarithms were used."
    limits = " Values below a detection limit were set to half of it." if fish.below_limit.any() else ""
    rule = _CLASSIFIERS.get(classifier.name, Statement(f"a {classifier.title}"))
    return [
        Statement(f"{sample}, with {counted(len(names), 'variable')} ({in_words(names)}).{limits}{logs}"),
        Statement(f"Fish were classified by {rule.text}, with equal priors.", rule.citations),
        Statement(f"The classification matrix was estimated by {baseline.validation}."),
    ]


def sentences(statements: Sequence[Statement]) -> list[str]:
    """For `Page.methods`."""
    return [each.text for each in statements]


def citations(statements: Sequence[Statement]) -> list[str]:
    """For `Page.citations`: each once, by author."""
    return sorted({citation for each in statements for citation in each.citations})
