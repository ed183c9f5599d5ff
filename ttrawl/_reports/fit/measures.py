"""The numbers by which the reports of `ttrawl fit` set different curves side by side."""

import numpy as np

from ttrawl._models.curves.mesh import MODE, SPREAD, K, S
from ttrawl._models.curves.parameters import Parameter
from ttrawl._models.curves.trawl import L50, SR
from ttrawl._models.designs.trawl import SPLIT
from ttrawl._models.inference.goodness import Pooled, pooled
from ttrawl._models.inference.uncertainty import Estimate
from ttrawl._models.names import Names
from ttrawl._models.result import CurveFit
from ttrawl._models.trial import Group
from ttrawl._reports.wording import headed

# Each design's position and width.
COMPARED = {"covered": (L50, SR), "paired": (L50, SR), "two-mesh": (K, S), "gillnet": (MODE, SPREAD)}


def measure(fit: CurveFit, parameter: Parameter) -> Estimate:
    """A curve with two peaks has a mode and a spread, but no error for them. Other gaps are NaN."""
    if estimate := fit.estimate(parameter):
        return estimate
    if fit.peaks and parameter in (MODE, SPREAD):
        return Estimate(parameter, (fit.peaks.modes if parameter == MODE else fit.peaks.spreads)[0])
    return Estimate(parameter)


def header(parameter: Parameter, names: Names) -> str:
    """Its label, with its unit if it has one."""
    return headed(parameter.label, names.length_unit if parameter.is_length else "")


def split_of(fit: CurveFit) -> float | None:
    """Fixed or estimated; None unless the gear is paired."""
    return fit.estimates[SPLIT.name].value if fit.choice.split == "estimated" else fit.choice.split


@np.errstate(all="ignore")
def summed_over_hauls(group: Group) -> Pooled:
    """The best fit against the catch at each length, whatever meshes fished it."""
    classes = group.experiment.classes
    return pooled(
        classes._replace(fractions=np.ones(classes.fractions.shape)), group.best.goodness.expected, 0
    )
