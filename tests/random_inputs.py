"""Seeded synthetic inputs for the legacy programs. Each function returns (arguments, files, stdin)."""

import numpy as np


def paired_catch(rng):
    """Lengths with test and control catches from a logistic trawl, and its true L50, SR and split."""
    l50 = rng.uniform(18, 55)
    sr, split = l50 * rng.uniform(0.12, 0.30), rng.uniform(0.40, 0.65)
    fish = np.exp(rng.uniform(np.log(500), np.log(20_000)))
    median, spread = l50 * rng.uniform(0.9, 1.25), rng.uniform(0.18, 0.30)
    width = int(rng.integers(1, 3))
    lengths = np.arange(int(median * np.exp(-2.5 * spread)), median * np.exp(2.5 * spread), width)[:100]
    density = np.exp(-0.5 * (np.log(lengths / median) / spread) ** 2) / lengths
    entering = fish * density / density.sum()
    retained = 1 / (1 + 9 ** (-(lengths - l50) / sr))
    return (
        lengths,
        rng.poisson(entering * split * retained),
        rng.poisson(entering * (1 - split)),
        (l50, sr, split),
    )


def ttrawl_input(rng):
    lengths, test, control, (l50, sr, _) = paired_catch(rng)
    factor = rng.choice([1, 1, 1, 1.37])
    separator = rng.choice([" ", "\t", ",", "   "])
    data = "".join(
        separator.join(f"{value:g}" for value in row) + "\n" for row in zip(lengths, test * factor, control)
    )
    guess = round(l50 * rng.uniform(0.85, 1.15))
    lower = guess - max(1, round(sr / 2 * rng.uniform(0.5, 2.0)))
    again = f"{guess} {lower}\n" * (rng.random() < 0.1)
    settings = f"{rng.choice(['1e-7', '1d-3', '.00001'])} {rng.choice([0, 5, 100, 500])}"
    return [], {"catch.dat": data}, f"catch.dat\n{again}{lower} {guess}\n{settings}\n{rng.integers(1, 4)}\n"


def production_series(rng, years):
    """Effort and CPUE scattered about a generalised production curve."""
    m = rng.choice([0.5, 1.001, 1.5, 2.0, 2.5])
    umax, fopt = rng.uniform(0.5, 5), rng.uniform(60, 400)
    effort = fopt * np.linspace(0.25, rng.uniform(0.8, 1.3), years) * rng.lognormal(0, 0.08, years)
    cpue = umax * np.maximum(1 + (1 - m) / m * effort / fopt, 0.05) ** (1 / (m - 1))
    return effort, cpue * rng.lognormal(0, rng.uniform(0.02, 0.2), years)


def _prodfit_data_set(rng):
    years = int(rng.integers(8, 45))
    effort, cpue = production_series(rng, years)
    averaged, has_start = rng.random() < 0.25, rng.random() < 0.2
    classes = rng.integers(1, 5)
    options = [years, averaged, has_start, rng.integers(2, 6), rng.integers(1, 3)]
    settings = [rng.choice([0.1, 0.25, 0.5]), rng.integers(0, 3), rng.integers(0, 2), rng.integers(0, 2)]
    lines = [
        "SYNTHETIC STOCK",
        *(f"{int(each):3d}" for each in options),
        *(f"{each:4.2f}" for each in settings),
    ]
    for year, (f, u) in enumerate(zip(effort, cpue)):
        first = f"{u:6.3f}" if averaged else f"{u * f:6.1f}"
        lines.append(f"{50 + year:2d}{first}{f:6.1f}{classes:9d}.")
    if has_start:
        slope, intercept = np.polyfit(effort, cpue, 1)
        lines.append("".join(f"{each:13.6E}" for each in (intercept, slope, 2.0, 1e10)))
    return "".join(line + "\n" for line in lines)


def prodfit_input(rng):
    return [], {"PRODFIPC.PAR": "".join(_prodfit_data_set(rng) for _ in range(rng.choice([1, 1, 1, 2])))}, ""


def stock_samples(rng, stocks, variables, fewest=8, most=120):
    """Normal standards with a shared covariance, and a mixture of them."""
    scale = 10 ** rng.uniform(-1.5, 2.5, variables)
    mixing = np.eye(variables) + rng.normal(0, 0.3, (variables, variables))
    means = rng.normal(0, rng.choice([0.5, 1.0, 2.0, 3.5]) * np.sqrt(2 / variables), (stocks, variables))
    offset = rng.uniform(-2, 15, variables)

    def fish(origins):
        return ((means[origins] + rng.normal(size=(len(origins), variables))) @ mixing + offset) * scale

    standards = [fish(np.full(size, stock)) for stock, size in enumerate(rng.integers(fewest, most, stocks))]
    shares = rng.dirichlet(np.full(stocks, 0.7))
    return standards, fish(rng.choice(stocks, rng.integers(5, 300), p=shares))


def labelled(standards):
    """The standards as one table, and the stock of each row."""
    return np.vstack(standards), [f"S{stock}" for stock, each in enumerate(standards) for _ in each]


def fish_lines(groups, separator="/EOF", digits=5):
    rows = ("".join(" ".join(f"{v:.{digits}g}" for v in row) + "\n" for row in group) for group in groups)
    return "".join(group + separator + "\n" for group in rows) + separator + "\n"


def hisea_input(rng):
    stocks, variables = int(rng.integers(2, 9)), int(rng.choice([1, 2, 3, 5, 8, 16]))
    standards, mixture = stock_samples(rng, stocks, variables)
    kind = rng.choice(["ANALYSIS", "BOOTSTRAP", "BOOTSTRAP", "SIMULATION", "analysis", "random"])
    simulates = kind in ("SIMULATION", "random")
    resample = rng.choice(["YY", "NY"] if simulates else ["YY", "NY", "YN"])
    composition = rng.multinomial(20, np.ones(stocks) / stocks) / 20
    lines = [
        "'SYNTHETIC STOCKS'",
        *([] if kind == "analysis" else [f"'{'SIMULATION' if simulates else kind}'"]),
        f"{stocks} " + " ".join(f"'STOCK{index}'" for index in range(stocks)),
        str(variables),
        f"'STD' '{resample[0]}'",
        " ".join(str(rng.choice([len(each), 50])) for each in standards),
        f"'MIX' '{resample[1]}'",
        f"{rng.choice([rng.uniform(200, 3e7), 0.05, 100, 4e7], p=[0.94, 0.02, 0.02, 0.02]):.2f}",
        str(rng.choice([1, 2, 20, 100, 200, 400])),
        f"{rng.choice([20, 100, 333])} " + " ".join(map(str, composition)),
    ]
    digits = int(rng.choice([3, 5]))
    files = {
        "TAPE8": "".join(line + "\n" for line in lines),
        "TAPE7": fish_lines(standards, digits=digits),
        "TAPE9": fish_lines([mixture], digits=digits),
    }
    return [kind] if kind.islower() else [], files, ""


def schaefer_stock(rng, years=30, process_sd=0.0, noise=0.15, r=0.4, rebuilds=True):
    """Catch, index and the true final B/Bmsy of a stock with K 1000, fished down and perhaps rebuilt."""
    peak = 2 * years // 3 if rebuilds else years
    rates = r / 2 * np.r_[np.linspace(0.2, 1.8, peak), np.linspace(1.4, 0.6, years - peak)]
    biomass, catch = [1000.0], []
    for rate in rates * rng.lognormal(0, 0.1, years):
        now = biomass[-1]
        catch.append(rate * now)
        biomass.append(
            (now + r * now * (1 - now / 1000) - catch[-1]) * rng.lognormal(-(process_sd**2) / 2, process_sd)
        )
    return np.array(catch), 0.002 * np.array(biomass[:-1]) * rng.lognormal(0, noise, years), biomass[-1] / 500


TRIAL_LENGTHS = np.arange(16.0, 47.0)


def logistic(lengths, l50, sr):
    return 1 / (1 + 9 ** ((l50 - lengths) / sr))


def _entering(rng):
    return rng.lognormal(3, 0.4) * np.exp(-0.5 * ((TRIAL_LENGTHS - rng.normal(30, 1.5)) / 6) ** 2)


def _by_haul(rng, means):
    first, second = np.concatenate([rng.poisson(each) for each in means], axis=1)
    return np.tile(TRIAL_LENGTHS, len(means)), first, second, np.repeat(range(len(means)), len(TRIAL_LENGTHS))


def covered_hauls(rng, hauls):
    """Length, codend, cover and haul. L50 is 30, with an SD of 1.5 between hauls, and SR is 6."""
    kept = [logistic(TRIAL_LENGTHS, rng.normal(30, 1.5), 6) for _ in range(hauls)]
    return _by_haul(rng, [_entering(rng) * np.array([r, 1 - r]) for r in kept])


def compared_hauls(rng, hauls, log_ratio):
    """Length, test, control and haul. The log ratio's level and slope vary between hauls about the truth."""
    scaled = (TRIAL_LENGTHS - 30) / 10
    logs = [log_ratio + rng.normal(0, 0.25) + rng.normal(0, 0.25) * scaled for _ in range(hauls)]
    return _by_haul(rng, [_entering(rng) * np.exp([each / 2, -each / 2]) for each in logs])
