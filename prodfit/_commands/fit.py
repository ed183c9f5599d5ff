"""`prodfit fit`."""

from fishcore.command.exact import exact_command
from prodfit.run._fit import fit

_HELP = """Fit PRODFIT's equilibrium model to a table, exactly.

It overstates the MSY of a declining stock. To find a stock's MSY and status, use 'prodfit assess'.

FILE is text, .xlsx, a PRODFIT .PAR file, or - for standard input. Its columns are year, catch,
and effort or cpue. The index may be in INDEX_FILE instead, which is joined to it by year.
"""

command = exact_command(fit, _HELP)
