"""`ttrawl fit`."""

from fishcore.command.exact import exact_command
from ttrawl.run._fit import fit

_HELP = """Fit selection curves to a table, exactly.

FILE is text, .xlsx, a TTRAWL data file, or - for standard input. Its columns:

\b
  covered   length, codend, cover   [q_codend, q_cover, haul]
  paired    length, test, control   [q_test, q_control, haul]
            or length, gear, count  [q, effort, haul]
  two-mesh  length, then a column for each mesh, headed by its size;
  gillnet   or mesh and length      [count, effort, haul]
"""

command = exact_command(fit, _HELP)
