"""Synthetic trials in each layout, as dicts of columns. Hauls differ, and the counts are overdispersed."""

import numpy as np

from fishcore.tables.options import TableOptions
from tests.random_inputs import logistic
from tests.tables.clean import as_csv
from ttrawl._tables.reader import read_catch
from ttrawl._tables.request import CatchRequest

LENGTHS = np.arange(18, 44, 2)
MESHES = np.array([48, 56, 64, 72])
LAYOUTS = [
    "covered",
    "covered, no hauls",
    "paired",
    "paired rows",
    "unpaired rows",
    "gillnet",
    "gillnet fish",
]
LABELS = ["haul", "row", "note"]


def _means(rng, layout, shift):
    """One haul's compartments x lengths. A shift of 1 adds an SR to L50, 10% to k, or 0.8 to a log ratio."""
    entering = rng.lognormal(3, 0.5) * np.exp(-0.5 * ((LENGTHS - rng.normal(30, 1.5)) / 6) ** 2)
    if layout.startswith("covered"):
        kept = logistic(LENGTHS, rng.normal(28, 1.5) + 6 * shift, 6)
        return entering * np.array([kept, 1 - kept])
    if layout.startswith("gillnet"):
        modes = MESHES[:, None] * 0.5 * rng.lognormal(0.1 * shift, 0.02)
        return entering / 2 * np.exp(-0.5 * (np.log(LENGTHS / modes) / 0.13) ** 2)
    ratio = np.exp(rng.normal(0.8 * shift, 0.25) + rng.normal(0.3, 0.25) * (LENGTHS - 30) / 10)
    return 2 * entering * np.array([ratio, np.ones(len(LENGTHS))]) / (1 + ratio)


def _rows(layout, haul, counts):
    if layout in ("covered", "covered, no hauls", "paired", "gillnet"):
        names = {"c": ["codend", "cover"], "p": ["test", "control"], "g": [*map(str, MESHES)]}[layout[0]]
        return [{"length": length, **dict(zip(names, own))} for length, own in zip(LENGTHS, counts.T)]
    if layout == "gillnet fish":
        cells = [(mesh, length, n) for mesh, own in zip(MESHES, counts) for length, n in zip(LENGTHS, own)]
        return [{"mesh": mesh, "length": length} for mesh, length, n in cells for _ in range(n)]
    gears = [haul % 2] if layout == "unpaired rows" else [0, 1]
    return [
        {"gear": ["test", "control"][gear], "length": length, "count": n}
        for gear in gears
        for length, n in zip(LENGTHS, counts[gear])
    ]


def trial(rng, layout, hauls, shifts=lambda haul: [0]):
    """`shifts` gives a shift for each group of fish in a haul. The column `kind` holds it."""
    rows = []
    for haul in range(hauls):
        for shift in shifts(haul):
            means = _means(rng, layout, shift)
            counts = rng.poisson(means * rng.gamma(15, 1 / 15, means.shape))
            rows += [{"haul": haul + 1, "kind": shift, **row} for row in _rows(layout, haul, counts)]
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def random_label(rng, table, unit):
    """Text or codes, for whole hauls or single rows; or a note on a few rows."""
    rows = len(table["haul"])
    if unit == "note":
        return rng.choice(["", "torn", "ok", "recounted"], rows, p=[0.9, 0.02, 0.05, 0.03])
    values = rng.permutation([["ab", "cd", "ef", "gh", "ij"], [1, 2, 3, 4, 5]][rng.integers(2)])[
        : rng.integers(2, 6)
    ]
    return (
        rng.choice(values, rows)
        if unit == "row"
        else rng.choice(values, table["haul"].max() + 1)[table["haul"]]
    )


def as_read(table, layout, **spare):
    """The table that a user would have, with these spare columns."""
    hidden = {"kind", "haul"} if layout.endswith("no hauls") else {"kind"}
    return {name: values for name, values in table.items() if name not in hidden} | spare


def doubts(table, layout, command=None):
    """The reader's warnings. The usual command is `compare` for a pair of gears, and `fit` for the rest."""
    request = {
        "fit": CatchRequest(),
        "compare": CatchRequest("paired", comparing=True),
        "hauls": CatchRequest(covariates=(), split_is_estimated=True),
    }[command or ("compare" if "paired" in layout else "fit")]
    return read_catch(table, request, TableOptions()).account.warnings


def clean_table(seed, layout, hauls, units):
    """A trial with a random label for each of the units."""
    rng = np.random.default_rng(seed)
    table = trial(rng, layout, hauls)
    return as_read(
        table,
        layout,
        **{
            f"zq{chr(97 + n // 26)}{chr(97 + n % 26)}": random_label(rng, table, unit)
            for n, unit in enumerate(units)
        },
    )


def mixed_table(seed, layout, hauls, within_hauls, shift=1):
    """A trial of two kinds of haul or of fish, told apart by the column `zork`."""
    rng = np.random.default_rng(seed)
    table = trial(rng, layout, hauls, lambda haul: [0, shift] if within_hauls else [shift * (haul // 2 % 2)])
    names = np.array([["p", "q"], [7, 3]][seed % 2])
    return as_read(table, layout, zork=names[(table["kind"] > 0).astype(int)])


def as_file(table):
    """For the `files` of a run."""
    return {"t.csv": as_csv([list(table), *zip(*table.values())])}


def columns(header, rows):
    """A table from its rows."""
    return dict(zip(header.split(","), map(np.array, zip(*rows))))


def found(result, *names, fit=0):
    """Some of the values in a run's JSON."""
    values = result.json["fits"][fit]["values"]
    return values[names[0]] if len(names) == 1 else [values[name] for name in names]
