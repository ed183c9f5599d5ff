"""`hisea baseline`: whether a baseline's stocks can be told apart, and with what."""

from fishcore.command.exact import exact_command
from hisea.run._baseline import baseline

command = exact_command(
    baseline,
    """Check whether a baseline's stocks can be told apart.

    BASELINE has a row for each fish of known stock: its stock and its measurements. Each fish is
    classified by a rule fitted without it, for each classifier and for subsets of the variables.
    """,
)
