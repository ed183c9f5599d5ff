"""Independent answers from scipy and textbook formulas, for the tests and the studies."""

import numpy as np
from scipy import optimize, special, stats

LINKS = {
    "logit": (special.expit, special.logit),
    "probit": (special.ndtr, special.ndtri),
    "loglog": (lambda eta: np.exp(-np.exp(-eta)), lambda p: -np.log(-np.log(p))),
    "cloglog": (lambda eta: -np.expm1(-np.exp(eta)), lambda p: np.log(-np.log1p(-p))),
}


@np.errstate(all="ignore")
def trawl_loglik(l50, sr, split, lengths, first, second, curve="logit", fractions=(1, 1)):
    """A paired experiment, or a covered one if `split` is None."""
    link, inverse = LINKS[curve]
    retained = link(inverse(0.5) + (inverse(0.75) - inverse(0.25)) * (lengths - l50) / sr)
    weights = (retained, 1 - retained) if split is None else (split * retained, 1 - split)
    share = fractions[0] * weights[0] / (fractions[0] * weights[0] + fractions[1] * weights[1])
    ways = special.gammaln(first + second + 1) - special.gammaln(first + 1) - special.gammaln(second + 1)
    return np.sum(ways + special.xlogy(first, share) + special.xlog1py(second, -share))


def trawl_maximum(truth, lengths, first, second, estimate_split, **model):
    """The best (log-likelihood, L50, SR, split) that Nelder-Mead reaches from around the truth."""
    l50, sr, split = truth

    def unpack(x):
        return l50 + sr * x[0], sr * np.exp(x[1]), special.expit(x[2]) if estimate_split else split

    def loss(x):
        return np.nan_to_num(-trawl_loglik(*unpack(x), lengths, first, second, **model), nan=1e300)

    size = 2 + estimate_split
    starts = [np.array(start[:size], float) for start in ([0, 0, 0], [1, 0.5, 0.5], [-0.7, -0.7, -0.3])]
    settings = {"xatol": 1e-7, "fatol": 1e-10, "maxiter": 3000}
    found = [
        optimize.minimize(
            loss,
            x,
            method="Nelder-Mead",
            options={**settings, "initial_simplex": [x, *(x + 0.3 * np.eye(size))]},
        )
        for x in starts
    ]
    best = min(found, key=lambda each: each.fun)
    return -best.fun, *unpack(best.x)


def knife_edge_loglik(test, control, split):
    """The paired likelihood's limit as SR goes to 0 at the first length with a test catch."""
    edge = np.flatnonzero(test)[0]
    split = split or test[edge + 1 :].sum() / (test + control)[edge + 1 :].sum()
    shares = np.where(np.arange(len(test)) > edge, split, 0.0)
    shares[edge] = min(split, test[edge] / (test + control)[edge])
    return stats.binom.logpmf(test, test + control, shares).sum()


def production_cpue(effort, msy, fopt, m):
    if m == 1:
        return msy / fopt * np.exp(1 - effort / fopt)
    return msy / fopt * (m - (m - 1) * effort / fopt) ** (1 / (m - 1))


def production_optimum(effort, cpue, weighted, m, start):
    """MSY, optimum effort and (if `m` is None) m, with their SEs and the sum of squares."""

    @np.errstate(all="ignore")
    def residuals(x):
        fitted = production_cpue(effort, *x, *([] if m is None else [m]))
        return np.nan_to_num(cpue / fitted - 1 if weighted else cpue - fitted, nan=1e3)

    found = optimize.least_squares(
        residuals, start, "3-point", x_scale=start, xtol=1e-15, ftol=1e-15, gtol=1e-15
    )
    variance = 2 * found.cost / (len(cpue) - len(start))
    return found.x, np.sqrt(variance * np.diag(np.linalg.inv(found.jac.T @ found.jac))), 2 * found.cost


def discriminant_log_densities(standards, fish, quadratic):
    """Fish x stocks."""
    covariances = [np.atleast_2d(np.cov(each.T)) if len(each) > 1 else 0 for each in standards]
    df = [len(each) - 1 for each in standards]
    pooled = sum(n * each for n, each in zip(df, covariances)) / sum(df)
    densities = [
        stats.multivariate_normal(each.mean(axis=0), own if quadratic else pooled).logpdf(fish)
        for each, own in zip(standards, covariances)
    ]
    return np.column_stack(densities)


def optimality_gap(likelihoods, shares, weights=None):
    """How far the shares are from the Kuhn-Tucker conditions of the mixing likelihood."""
    slope = np.average(likelihoods / (likelihoods @ shares)[:, None], axis=0, weights=weights) - 1
    return max(slope.max(), np.abs(slope[shares > 0] * np.minimum(shares[shares > 0] * 1e3, 1)).max())


def production_paths(catch, r, k, m=2.0, b=1.0):
    """Biomass by the textbook recursion, as years + 1 by parameter sets. NaN once the stock is gone."""
    paths = [b * k + 0 * r]
    for taken in catch:
        now = paths[-1]
        after = now + r / (m - 1) * now * (1 - (now / k) ** (m - 1)) - taken
        paths.append(np.where(after > 0, after, np.nan))
    return np.array(paths)


def production_loglik(catch, index, r, k, m=2.0, b=1.0):
    paths = production_paths(catch, r, k, m, b)
    variance = np.var(np.log(index)[:, None] - np.log(paths[:-1]), axis=0)
    loglik = -len(index) / 2 * (np.log(2 * np.pi * variance) + 1)
    return np.where(np.isnan(paths[-1]), -np.inf, loglik)


def grid_filter(catch, index, r, k, q, sigma, process_sd, points=800):
    """The Schaefer state-space log-likelihood by numerical integration, and the mean of the last ln(B/K)."""
    grid = np.linspace(np.log(0.02), np.log(2), points)
    states, weights, loglik = np.zeros(1), np.ones(1), 0.0
    for taken, value in zip(catch, index):
        weights = weights * stats.norm.pdf(np.log(value / (q * k)), states, sigma)
        loglik += np.log(weights.sum())
        p = np.exp(states)
        means = np.log(np.maximum(p + r * p * (1 - p) - taken / k, 1e-9)) - process_sd**2 / 2
        moves = stats.norm.pdf(grid[:, None], means, process_sd) * (grid[1] - grid[0])
        states, weights = grid, moves @ (weights / weights.sum())
    return loglik, np.average(grid, weights=weights)


def shrunk_log_likelihoods(stocks, fish, predictive):
    """Each fish's log density in each stock (fish x stocks), straight from the definitions."""
    residuals = np.vstack([stock - stock.mean(axis=0) for stock in stocks])
    count, d = residuals.shape
    u = residuals / np.sqrt((residuals**2).mean(axis=0))
    correlation = u.T @ u / count
    noise = sum(((np.outer(each, each) - correlation) ** 2).sum() for each in u) / count**2
    weight = min(1, noise / ((correlation - np.eye(d)) ** 2).sum())
    pooled = residuals.T @ residuals / (count - len(stocks))
    shrunk = (1 - weight) * pooled + weight * np.diag(np.diag(pooled))
    columns = []
    for stock in stocks:
        n, mean = len(stock), stock.mean(axis=0)
        scale = ((stock - mean).T @ (stock - mean) + (d + 1) * shrunk) * (n + 1) / (n * (n + d + 2))
        density = (
            stats.multivariate_t(mean, scale, df=n + d + 2)
            if predictive
            else stats.multivariate_normal(mean, shrunk)
        )
        columns.append(density.logpdf(fish))
    return np.transpose(columns)
