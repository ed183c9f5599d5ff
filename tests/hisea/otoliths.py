"""Synthetic otolith tables as dicts of columns, and an estimate of their shares that is not ours."""

import csv
import io

import numpy as np

ELEMENTS = ["Sr", "Ba", "Mg"]
MEANS = {"North": [10, 20, 30], "South": [12, 21, 30], "River": [10, 23, 31]}


def _table(rng, stocks):
    values = rng.normal([MEANS[stock] for stock in stocks]).round(3)
    return dict(zip(ELEMENTS, values.T))


def baseline(rng, fish=30):
    stocks = np.repeat([*MEANS], fish)
    return {"stock": stocks, **_table(rng, stocks)}


def mixture(rng, fish=80, shares=(0.5, 0.3, 0.2)):
    return _table(rng, rng.choice([*MEANS], fish, p=shares))


def stacked(*tables):
    return {header: np.concatenate([table[header] for table in tables]) for header in tables[0]}


def rows_of(table, rows):
    return {header: np.asarray(column)[rows] for header, column in table.items()}


def with_spots(rng, table, header="fish", spots=3):
    """Each fish on several rows, whose values scatter a little around its own."""
    fish = len(table["Sr"])
    repeated = rows_of(
        {header: [f"F{number}" for number in range(fish)], **table}, np.repeat(range(fish), spots)
    )
    return repeated | {
        name: (repeated[name] + rng.normal(0, 0.3, fish * spots)).round(3) for name in ELEMENTS
    }


def as_csv(table):
    stream = io.StringIO()
    rows = (["" if str(cell) == "nan" else cell for cell in row] for row in zip(*table.values()))
    csv.writer(stream, lineterminator="\n").writerows([table, *rows])
    return stream.getvalue()


def em_shares(known, mixed, elements=ELEMENTS):
    """By EM, with a pooled covariance. A mixed fish with NaN is scored on the values that it has."""
    values, fish = (
        np.column_stack([table[name] for name in elements]).astype(float) for table in (known, mixed)
    )
    stock = np.asarray(known["stock"])
    means = {name: values[stock == name].mean(axis=0) for name in dict.fromkeys(stock.tolist())}
    residuals = values - [means[name] for name in stock]
    covariance = residuals.T @ residuals / (len(values) - len(means))
    likelihoods = []
    for row in fish:
        has = ~np.isnan(row)
        offsets = (row - np.array([*means.values()]))[:, has]
        likelihoods.append(
            np.exp(-(offsets @ np.linalg.inv(covariance[has][:, has]) * offsets).sum(axis=1) / 2)
        )
    shares = np.full(len(means), 1 / len(means))
    for _ in range(500):
        joint = shares * np.array(likelihoods)
        shares = (joint / joint.sum(axis=1, keepdims=True)).mean(axis=0)
    return dict(zip(means, shares))


def shares(result, mixture=0):
    """The maximum-likelihood shares that a command printed as JSON."""
    return result.json["mixtures"][mixture]["estimates"]["maximum_likelihood"]


# Each gives a column that says nothing about the fish.
RANDOM_LABELS = {
    "words": lambda rng, rows: rng.choice(["red", "green", "blue"], rows),
    "notes": lambda rng, rows: rng.choice(["", "", "", "chipped", "see log"], rows),
    "two codes": lambda rng, rows: rng.integers(1, 3, rows),
    "five codes": lambda rng, rows: rng.integers(0, 5, rows),
    "many codes": lambda rng, rows: rng.integers(1, 21, rows),
    "sparse codes": lambda rng, rows: rng.choice([110, 205, 999], rows),
    "years": lambda rng, rows: rng.integers(2001, 2020, rows),
    "days": lambda rng, rows: rng.integers(20190601, 20190629, rows),
    "serial numbers": lambda rng, rows: 1000 + np.arange(rows),
    "shuffled numbers": lambda rng, rows: 500 + rng.permutation(rows),
}
