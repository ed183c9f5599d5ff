"""MIN, Pella and Tomlinson's pattern search as Fox adapted it, in single precision."""

from collections.abc import Callable, Sequence

from fishcore.fortran.arithmetic import single

_TENTH = single(0.1)  # each round of the search gains a decimal digit


def pattern_search(
    objective: Callable[[Sequence[float]], float],
    guess: Sequence[float],
    steps: Sequence[float],
    lower: Sequence[float],
    upper: Sequence[float],
    digits: int,
) -> tuple[list[float], float]:
    """MIN: the point and its value after searching with `digits` step sizes, each a tenth of the last.

    It tries a step up and then down along each axis, within `lower` and `upper`, and repeats any
    move that helped. A step of 0 or less stands for the guess itself.

    Kept on purpose: it stops at its limits without saying so. MIN's percentage tolerance is
    left out because PRODFIT always passes zero, so any improvement counts.
    """
    base = list(guess)
    trial = list(guess)
    steps = [start if step <= 0 else step for step, start in zip(steps, guess)]
    best = objective(base)
    while True:
        before = best
        for axis, step in enumerate(steps):
            trial[axis] = single(trial[axis] + step)
            if not trial[axis] <= upper[axis]:
                trial[axis] = upper[axis]
            value = objective(trial)
            if not value < best:
                trial[axis] = single(base[axis] - step)
                if trial[axis] < lower[axis]:
                    trial[axis] = lower[axis]
                value = objective(trial)
            if value < best:
                best = value
            else:
                trial[axis] = base[axis]
        if not best < before:
            digits -= 1
            if digits <= 0:
                return base, best
            steps = [single(step * _TENTH) for step in steps]
            continue
        while True:  # keep going the same way while that helps
            previous, base = base, trial
            trial = list(map(_extrapolate, previous, base, lower, upper))
            value = objective(trial)
            if not value < best:
                break
            best = value
        trial = list(base)


def _extrapolate(previous: float, current: float, lower: float, upper: float) -> float:
    """One coordinate after the same move again, held within its limits."""
    point = single(2.0 * current - previous)
    if not point < upper:
        return upper
    return lower if point < lower else point
