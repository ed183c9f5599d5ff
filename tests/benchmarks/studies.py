"""Runs `study()` of each NAME_study.py here, or of the NAMEs given. Run with `make studies`.

The studies simulate synthetic data, and give the accuracy figures in the docs.
"""

import sys

from tests.benchmarks import modules_ending

if __name__ == "__main__":
    for module in modules_ending("_study", sys.argv[1:]):
        module.study()
