"""One small job for each exact subcommand, on the examples, for the tests that span them all."""

import importlib
from typing import NamedTuple

import pytest

from fishcore.requests.request import flag_of

PROGRAMS = ["ttrawl", "hisea", "prodfit"]


class Job(NamedTuple):
    program: str
    name: str
    sources: list
    keywords: dict

    @property
    def function(self):
        return getattr(importlib.import_module(self.program).run, self.name)

    @property
    def words(self):
        """The same job as a shell would give it."""
        words = [self.program, self.name, *self.sources]
        for name, value in self.keywords.items():
            values = value if isinstance(value, list) else [value]
            words += [word for each in values for word in (flag_of(name), str(each))]
        return words


JOBS = [
    Job("ttrawl", "fit", ["codends.csv"], {"by": "gear", "curve": "logit", "mls": 28}),
    Job("ttrawl", "compare", ["twin-trawl.csv"], {"bootstrap": 100, "at": [25, 30], "seed": 3}),
    Job("ttrawl", "hauls", ["codends.csv"], {"covariates": ["gear"]}),
    Job("hisea", "fit", ["baseline.csv", "mixture.csv"], {"bootstrap": 40}),
    Job("hisea", "baseline", ["baseline.csv"], {}),
    Job("hisea", "simulate", ["baseline.csv"], {"size": [20, 50], "runs": 20}),
    Job("prodfit", "fit", ["bigeye.csv"], {"m": 2}),
    Job("prodfit", "dynamic", ["synthetic-stock.csv"], {"m": 2, "project": [60, 90]}),
    Job("prodfit", "assess", ["synthetic-stock.csv"], {"project": [60, 90]}),
]
each_job = pytest.mark.parametrize("job", JOBS, ids=lambda job: f"{job.program} {job.name}")
