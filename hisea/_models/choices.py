"""What the user chooses about how fish are classified."""

from typing import Literal, NamedTuple, cast, get_args

from fishcore.arrays import one_of
from hisea._models.classifiers.base import Classifier
from hisea._models.classifiers.forest import Forest
from hisea._models.classifiers.linear import Linear
from hisea._models.classifiers.predictive import Predictive
from hisea._models.classifiers.quadratic import Quadratic
from hisea._models.classifiers.shrinkage import Shrinkage

# The command line and the Python functions offer whatever is listed here.
_OFFERED: tuple[type[Classifier], ...] = (Linear, Quadratic, Shrinkage, Predictive, Forest)
CLASSIFIERS = {classifier.name: classifier for classifier in _OFFERED}
DEFAULT_CLASSIFIER = Linear.name
SIMPLEST_FIRST = (Linear.name, Shrinkage.name, Quadratic.name, Predictive.name)  # those always compared

# How the baseline's own fish are classified: by a rule fitted without each, or by the one rule.
Matrix = Literal["leave-one-out", "resubstitution"]
MATRICES: tuple[Matrix, ...] = get_args(Matrix)


class Method(NamedTuple):
    """A classifier, and the way its classification matrix is estimated."""

    classifier: type[Classifier]
    matrix: Matrix = "leave-one-out"

    @property
    def leaves_out(self) -> bool:
        """Whether each baseline fish is classified by a rule fitted without it."""
        return self.matrix == "leave-one-out"


def method_named(classifier: str, matrix: str) -> Method:
    """The method that the user's two words name, or an error that lists the choices."""
    one_of(classifier, "classifier", tuple(CLASSIFIERS))
    one_of(matrix, "matrix", MATRICES)
    return Method(CLASSIFIERS[classifier], cast(Matrix, matrix))
