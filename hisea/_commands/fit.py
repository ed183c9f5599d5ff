"""`hisea fit`: the composition of a mixture."""

from fishcore.command.exact import exact_command
from hisea.run._fit import fit

command = exact_command(
    fit,
    """Estimate a mixture's composition from tables, exactly.

    BASELINE has a row for each fish of known stock: its stock and its measurements. MIXTURE has the
    same measurements for the mixed fish. Each is text, .xlsx, a legacy HISEA data file, or - for
    standard input. Without MIXTURE, the mixed fish are those of BASELINE whose stock is blank.
    """,
)
