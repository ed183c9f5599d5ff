"""`ttrawl hauls`."""

from fishcore.command.exact import exact_command
from ttrawl.run._hauls import hauls

_HELP = """Estimate what changes L50 and SR, allowing for variation between hauls.

FILE is text, .xlsx, or - for standard input. It has a column for each covariate, and:

\b
  covered   haul, length, codend, cover   [q_codend, q_cover]
  paired    haul, length, test, control   [q_test, q_control]
            or haul, length, gear, count  [q]
"""

command = exact_command(hauls, _HELP)
