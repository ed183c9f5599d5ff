"""Each command in a fits.json gives the values that R, scipy, TMB or JAGS gave."""

import json
import re
import shlex

import pytest

from tests.support import FIXTURES, OUTSIDE

FOLDERS = [FIXTURES, *filter(None, [OUTSIDE.get("FISHERIES_PUBLIC")])]
ENTRIES = [
    pytest.param(path.parent, entry, id=entry["cmd"])
    for folder in FOLDERS
    for path in sorted(folder.rglob("fits.json"))
    for entry in json.loads(path.read_text(encoding="utf-8"))
]


def at(document, path):
    """Steps are keys, indices, or key=value to pick from a list."""
    for step in path.split("/"):
        if isinstance(document, dict):
            document = document[step]
        elif "=" in step:
            key, wanted = step.split("=", 1)
            document = next(each for each in document if each[key] == wanted)
        else:
            document = document[int(step)]
    return document


def flattened(value):
    return [part for each in value for part in flattened(each)] if isinstance(value, list) else [value]


@pytest.mark.parametrize(("folder", "entry"), ENTRIES)
def test_reference_values(run, monkeypatch, folder, entry):
    monkeypatch.chdir(folder)
    result = run(*shlex.split(entry["cmd"]), "--json")
    assert re.search(entry.get("says", ""), result.err)
    assert "says" in entry or entry["values"]
    if "or_says" in entry and re.search(entry["or_says"], result.err):
        return
    for path, expected in entry.get("values", {}).items():
        relative, absolute = (
            (0, 1e-4) if path.endswith("loglik") else (entry.get("rtol", 1e-4), entry.get("atol", 1e-6))
        )
        for found, wanted in zip(flattened(at(result.json, path)), flattened(expected), strict=True):
            if isinstance(wanted, dict):  # a result with Monte Carlo error
                assert wanted["between"][0] <= found <= wanted["between"][1], path
                continue
            is_number = not (wanted is None or isinstance(wanted, bool | str))
            assert found == (pytest.approx(wanted, rel=relative, abs=absolute) if is_number else wanted), path
