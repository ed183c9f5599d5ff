"""`prodfit dynamic`."""

from fishcore.command.exact import exact_command
from prodfit.run._dynamic import dynamic

_HELP = """Fit the production model through time, by maximum likelihood.

It has no priors, and by default it leaves out process error, which makes its intervals too narrow.
To find a stock's MSY and status, use 'prodfit assess'.

FILE is text, .xlsx, a PRODFIT .PAR file, or - for standard input. Its columns are year, catch,
and effort or one or more indices. They may be in INDEX_FILE instead, which is joined to it by year.
"""

command = exact_command(dynamic, _HELP)
