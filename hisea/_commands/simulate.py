"""`hisea simulate`: the estimators' errors on mixtures drawn from a baseline."""

from fishcore.command.exact import exact_command
from hisea.run._simulate import simulate

command = exact_command(
    simulate,
    """Simulate mixtures, to plan how many fish to sample.

    Draws mixtures of known composition from BASELINE, and reports each estimator's bias, standard
    deviation and root mean squared error.
    """,
)
