"""`ttrawl compare`."""

from fishcore.command.exact import exact_command
from ttrawl.run._compare import compare

_HELP = """Compare the catches of two selective gears, by length.

FILE is text, .xlsx, or - for standard input. Its columns:

\b
  paired hauls    haul, length, test, control  [q_test, q_control]
  any hauls       haul, gear, length, count    [q, effort]

Without a count, each row is one fish. If the gear column holds several test gears, each is compared with
the control; --column control=VALUE says which that is.
"""

command = exact_command(compare, _HELP)
