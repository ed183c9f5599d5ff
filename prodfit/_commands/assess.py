"""`prodfit assess`."""

from fishcore.command.exact import exact_command
from prodfit.run._assess import assess

_HELP = """Find MSY, the stock's status and next year's catch. Start here.

The production model is fitted through time, with process error and priors.

FILE is text, .xlsx, a PRODFIT .PAR file, or - for standard input. Its columns are year, catch, and effort
or one or more indices. The indices may be in INDEX_FILE instead. A column such as survey_cv gives the
yearly CVs of the index survey.
"""

command = exact_command(assess, _HELP, {"draws": "Write the draws from the posterior, as CSV."})
