"""Synthetic inputs of any size for the speed benchmark. Each function returns its files."""

import numpy as np

from tests.random_inputs import fish_lines, schaefer_stock
from tests.support import case_files


def _rows(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def hauls(count):
    """Paired hauls of 30 classes each, sub-sampled, with L50 varying between them."""
    rng, lengths, rows = np.random.default_rng(1), np.arange(8, 38), []
    for haul in range(count):
        entering = rng.uniform(100, 400) * np.exp(-0.5 * ((lengths - 20) / 5) ** 2)
        retained = 1 / (1 + 9 ** ((rng.normal(18, 1) - lengths) / 4))
        q = rng.uniform(0.1, 0.5, 2).round(2)
        counts = rng.poisson(entering * retained * q[0]), rng.poisson(entering * q[1])
        rows += [(haul, *row, *q) for row in zip(lengths, *counts)]
    return {"t.csv": "haul,length,test,control,q_test,q_control\n" + _rows(rows)}


def length_classes(count):
    rng, lengths = np.random.default_rng(2), np.linspace(20, 60, count).round(3)
    rows = zip(lengths, rng.poisson(60 / (1 + 9 ** ((35 - lengths) / 6))), rng.poisson(50, count))
    return {"data": _rows(rows, " "), "answers": b"data\n32 35\n1e-7 100\n3\n"}


def years(count):
    rng, effort = np.random.default_rng(3), np.linspace(20, 150, count)
    catch = effort * (1.5 - 0.006 * effort) * rng.lognormal(0, 0.1, count)
    rows = "".join(f"  {c:6.1f}{f:6.1f}    3.\n" for c, f in zip(catch, effort))
    return {"PRODFIPC.PAR": f"SYNTHETIC\n{count:3d}\n0\n0\n5\n2\n.25\n2.0\n0\n1\n{rows}"}


def _typical_fish(name):
    lines = case_files("bench/hiseapc-typical")[name].decode().splitlines()
    return np.array([line.split() for line in lines if line[:1].isdigit()], float)


def _mixed_fish(count):
    fish = np.resize(_typical_fish("hisea.mix"), (count, 8))
    return fish * np.random.default_rng(4).normal(1, 0.003, fish.shape)


def _pc_typical_with(line, text):
    files = case_files("bench/hiseapc-typical")
    control = files["hisea.ctl"].decode().splitlines()
    control[line - 1] = text
    return files | {"hisea.ctl": "\n".join(control)}


def pc_analysis(fish):
    return _pc_typical_with(2, "'ANALYSIS'") | {"hisea.mix": fish_lines([_mixed_fish(fish)], "END")}


def pc_runs(runs):
    return _pc_typical_with(9, str(runs))


def mixed_tables(fish):
    stocks = np.repeat(["ASIA", "WEST", "CENT", "SEBC"], [161, 200, 122, 195])
    baseline = ([stock, *row] for stock, row in zip(stocks, _typical_fish("hisea.std")))
    header = ",".join(f"x{index}" for index in range(8)) + "\n"
    return {"b.csv": "stock," + header + _rows(baseline), "m.csv": header + _rows(_mixed_fish(fish).round(5))}


def gillnets(nets):
    """40 lengths by 12 meshes: kept by net, and pooled."""
    rng, lengths, meshes = np.random.default_rng(5), np.arange(15, 55), np.linspace(40, 100, 12).round()
    relative = np.log(lengths[:, None] / meshes / 0.5)
    counts = rng.poisson(
        4 * np.exp(-(relative**2) / 0.02) + np.exp(-((relative - 0.25) ** 2) / 0.05), (nets, 40, 12)
    )
    header = "length," + ",".join(f"{mesh:g}" for mesh in meshes) + "\n"
    by_net = ((net, length, *row) for net in range(nets) for length, row in zip(lengths, counts[net]))
    pooled = ((length, *row) for length, row in zip(lengths, counts.sum(axis=0)))
    return {"t.csv": "haul," + header + _rows(by_net)}, {"t.csv": header + _rows(pooled)}


def stock(years):
    catch, index, _ = schaefer_stock(np.random.default_rng(6), years)
    return {
        "t.csv": "year,catch,cpue\n" + _rows(zip(range(2000, 2000 + years), catch.round(1), index.round(3)))
    }


def otoliths(fish, variables):
    """A baseline of four stocks, and a mixture of 200."""
    rng = np.random.default_rng(7)
    means = rng.normal(0, 2 / variables**0.5, (4, variables)) + 10
    header = ",".join(f"x{index}" for index in range(variables)) + "\n"
    baseline = (("ABCD"[each % 4], *rng.normal(means[each % 4]).round(4)) for each in range(fish))
    mixture = rng.normal(means[rng.integers(4, size=200)]).round(4)
    return {"b.csv": "stock," + header + _rows(baseline), "m.csv": header + _rows(mixture)}
