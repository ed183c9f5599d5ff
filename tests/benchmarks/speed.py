"""Runs `benchmark()` of each NAME_speed.py here, or of the NAMEs given. Run with `make bench`.

FISHERIES_REFERENCE names a folder of reference commands; without it their rows are left out.
The exit status is 1 if a target is missed.
"""

import sys

from tests.benchmarks import modules_ending

if __name__ == "__main__":
    met = [module.benchmark() for module in modules_ending("_speed", sys.argv[1:])]
    sys.exit(not all(met))
