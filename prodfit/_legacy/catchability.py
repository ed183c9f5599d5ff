"""QHAT: the catchability coefficient q by Fox's integral method, and the population sizes that follow."""

from collections.abc import Sequence
from typing import NamedTuple

from fishcore.fortran.arithmetic import divide, exp, log, power, single
from prodfit._legacy.averaging import yearly_cpue
from prodfit._legacy.curve import Curve
from prodfit._legacy.data_set import Year
from prodfit._legacy.management import Management


class YearlyCatchability(NamedTuple):
    """The estimate from one year to the next."""

    year: int  # the first of the two, counted from 1
    value: float
    was_negative: bool  # before QHAT took the absolute value

    @property
    def is_used(self) -> bool:
        """Whether QHAT lists it and counts it in the means, as it does a NaN."""
        return not self.value <= 0


class MeanCatchability(NamedTuple):
    """A mean of the yearly estimates, with the population sizes U / q that it implies."""

    value: float
    variance: float
    virgin_population: float
    optimum_population: float


class Catchability(NamedTuple):
    """All that the listing says about q."""

    yearly: list[YearlyCatchability]
    geometric: MeanCatchability
    arithmetic: MeanCatchability


def catchability(years: Sequence[Year], curve: Curve, management: Management) -> Catchability:
    """QHAT: equation 1 integrated from each year's CPUE to the next, at their mean effort f.

        q = ln |(z U[i]^(1-m) + 1/b) / (z U[i+1]^(1-m) + 1/b)| / (z m - z),  where z = -a/b - f

    Kept on purpose: it takes the logarithm's absolute value, so a negative estimate counts as positive.
    """
    a, b, m = curve
    cpue = yearly_cpue(years)
    inverse_b = single(divide(1.0, b))
    yearly = []
    for this in range(len(years) - 1):
        following = this + 1
        if cpue[this] > 0 and cpue[following] > 0:
            z = single(-divide(a, b) - (years[this].effort + years[following].effort) / 2.0)
            before = divide(z, power(cpue[this], m - 1.0)) + inverse_b
            after = divide(z, power(cpue[following], m - 1.0)) + inverse_b
            change = log(abs(divide(before, after)))
            q = single(divide(abs(change), z * m - z))
            yearly.append(YearlyCatchability(year=this + 1, value=q, was_negative=change < 0))

    used = [each.value for each in yearly if each.is_used]
    log_mean, log_variance = _mean_and_its_variance([single(log(value)) for value in used])
    geometric = single(exp(log_mean))
    mean, variance = _mean_and_its_variance(used)
    return Catchability(
        yearly,
        geometric=_with_populations(geometric, log_variance * (geometric * geometric), management),
        arithmetic=_with_populations(mean, variance, management),
    )


def _mean_and_its_variance(values: Sequence[float]) -> tuple[float, float]:
    total = squares = 0.0
    for value in values:
        total = single(total + value)
        squares = single(squares + value * value)
    count = float(len(values))
    variance = divide(squares - divide(total * total, count), count * count - count)
    return single(divide(total, count)), variance


def _with_populations(q: float, variance: float, management: Management) -> MeanCatchability:
    """PMAX and POPT, which the main program works out after QHAT."""
    return MeanCatchability(
        value=q,
        variance=single(variance),
        virgin_population=single(divide(management.umax.value, q)),
        optimum_population=single(divide(management.uopt.value, q)),
    )
