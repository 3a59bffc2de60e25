"""Writes test/data/cdfs.terms: each case's CDF at about 30 points.

The figures come from SciPy and mpmath, and owe nothing to rand_nif.
Run it with `make record-cdfs`.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

import mpmath
from scipy import stats

Dist = tuple[Any, ...]
Points = list[tuple[float, float]]

mpmath.mp.dps = 50
LEVELS = [0.0005, 0.003, 0.015, *(i / 25 for i in range(1, 25)), 0.985, 0.997, 0.9995]

# Each distribution, then which parameter to make slightly wrong, and how.
CASES: list[tuple[Dist, int, float]] = [
    (("uniform", 1000), 1, 1010),
    (("normal", -3, 0.5), 2, 0.53),
    (("portable_normal", 0, 1), 2, 1.06),
    (("portable_normal", 1e150, 1e290), 1, 1.0000005e150),
    (("uniform_int", -3, 40), 2, 41),
    (("uniform_int", -(2**63), 2**62), 2, 2**62 + 2**57),
    (("uniform_int", 0, 3 * 2**100), 2, 3 * 2**100 + 2**95),
    (("uniform_float", -1, 3), 2, 3.03),
    (("uniform_float", -1.6e308, 1.6e308), 2, 1.63e308),
    (("exponential", 1), 1, 1.04),
    (("exponential", 1e-290), 1, 1.04e-290),
    (("log_normal", 1, 0.25), 2, 0.265),
    (("log_normal", -50, 3000), 2, 3180),
    (("gamma", 2.5, 2), 1, 2.56),
    (("gamma", 1, 1), 1, 1.04),
    (("gamma", 0.4, 1e100), 1, 0.42),
    (("gamma", 0.012, 1), 1, 0.0125),
    (("gamma", 1e20, 1), 1, 1.000000000004e20),
    (("beta", 2, 5), 1, 2.07),
    (("beta", 0.5, 0.5), 1, 0.525),
    (("beta", 0.015, 3), 1, 0.0157),
    (("beta", 1e15, 1e15), 1, 1.000000002e15),
    (("chi_squared", 1), 1, 1.04),
    (("chi_squared", 7.5), 1, 7.65),
    (("chi_squared", 1e9), 1, 1.000002e9),
    (("student_t", 3), 1, 3.3),
    (("student_t", 0.2), 1, 0.21),
    (("student_t", 1e30), 1, 25),
    (("cauchy", 1, 2), 2, 2.1),
    (("cauchy", 0, 1e-200), 2, 1.05e-200),
    (("pareto", 2, 3), 2, 3.12),
    (("pareto", 1e-10, 0.06), 2, 0.0625),
    (("weibull", 2, 1.5), 2, 1.55),
    (("weibull", 1, 0.05), 2, 0.0515),
    (("weibull", 1e100, 1e6), 2, 1.03e6),
    (("triangular", 0, 1, 4), 2, 1.1),
    (("triangular", 0, 0, 1), 2, 0.02),
    (("triangular", -1.5e308, 1e308, 1.5e308), 2, 0.93e308),
    (("bernoulli", 0.3), 1, 0.315),
    (("bernoulli", 0.998), 1, 0.9965),
    (("poisson", 0.01), 1, 0.013),
    (("poisson", 4), 1, 4.08),
    (("poisson", 256), 1, 256.6),
    (("poisson", 256.5), 1, 257.1),
    (("poisson", 1e6), 1, 1.00004e6),
    (("poisson", 9e14), 1, 9.000000012e14),
    (("binomial", 20, 0.3), 2, 0.304),
    (("binomial", 1100, 0.5), 2, 0.5006),
    (("binomial", 100000, 0.97), 2, 0.97002),
    (("binomial", 2**53, 1e-15), 2, 1.013e-15),
    (("binomial", 2**53, 0.5), 2, 0.5000000002),
    (("binomial", 10**9, 1 - 2**-28), 2, 1 - 1.02 * 2**-28),
    (("geometric", 0.3), 1, 0.31),
    (("geometric", 0.99), 1, 0.987),
    (("geometric", 1e-15), 1, 1.04e-15),
    (("hypergeometric", 52, 13, 5), 2, 14),
    (("hypergeometric", 50000, 20000, 9000), 2, 20010),
    (("hypergeometric", 50001, 41000, 38000), 2, 41002),
    (("hypergeometric", 10**10, 3 * 10**4, 10**6), 2, 30700),
    (("hypergeometric", 10**10, 5 * 10**9, 10**5), 2, 5 * 10**9 + 6 * 10**5),
    (("zipf", 1000, 1), 2, 1.02),
    (("zipf", 10, 0), 2, 0.06),
    (("zipf", 2**53, 1 + 1e-12), 2, 1.004),
    (("zipf", 10**6, 4), 2, 4.15),
    (("zipf", 3 * 2**51, 0), 2, 0.03),
    (("laplace", 1, 2), 2, 2.1),
    (("logistic", 1, 2), 2, 2.08),
    (("gumbel", 1, 2), 2, 2.07),
    (("rayleigh", 2), 1, 2.04),
    (("wald", 1, 2), 2, 2.12),
    (("wald", 1e12, 1e-6), 2, 1.08e-6),
    (("wald", 1, 1e12), 2, 1.07e12),
    (("von_mises", 0, 4), 2, 4.25),
    (("von_mises", 3, 0.7), 2, 0.76),
    (("von_mises", 100, 0), 2, 0.06),
    (("von_mises", 0, 1e-300), 2, 0.06),
    (("von_mises", 0, 1e300), 2, 1.07e300),
    (("power", 2.5), 1, 2.6),
    (("power", 0.02), 1, 0.0208),
    (("log_uniform", 1, 1000), 2, 1080),
    (("log_uniform", 1e-300, 1e300), 2, 1e307),
    (("log_uniform", 1e300, 1.000001e300), 2, 1.00000101e300),
    (("f", 5, 10), 1, 5.35),
    (("f", 1, 10), 1, 1.05),
    (("f", 0.1, 0.2), 2, 0.215),
    (("noncentral_chi_squared", 4, 3), 2, 3.2),
    (("noncentral_chi_squared", 2.5, 3), 2, 3.2),
    (("noncentral_chi_squared", 0.5, 3), 2, 3.15),
    (("noncentral_chi_squared", 1, 0), 2, 0.07),
    (("noncentral_chi_squared", 0.1, 1e6), 2, 1.0001e6),
    (("noncentral_f", 5, 10, 3), 3, 3.25),
    (("noncentral_f", 1, 1.5, 3), 3, 3.2),
    (("noncentral_f", 0.2, 8, 0.5), 3, 0.57),
    (("truncated_normal", 1, 4, -1, 5), 4, 5.1),
    (("truncated_normal", 0, 1, "neg_infinity", "infinity"), 2, 1.06),
    (("truncated_normal", 0, 1, 0, "infinity"), 2, 1.08),
    (("truncated_normal", 0, 1, "neg_infinity", -40), 2, 1.04),
    (("truncated_normal", -1e100, 1, 0, "infinity"), 2, 1.04),
    (("truncated_normal", 0, 1, 2, 2.4), 2, 1.3),
    (("truncated_normal", 0, 1, -0.9, -0.1), 2, 1.7),
    (("truncated_normal", 0, 1, -0.1, 0.89), 2, 1.6),
    (("truncated_normal", 0, 1, 30, 30.000000001), 4, 30.00000000102),
    (("negative_binomial", 5, 0.4), 2, 0.406),
    (("negative_binomial", 0.3, 0.05), 1, 0.315),
    (("negative_binomial", 5, 0.01), 2, 0.0102),
    (("negative_binomial", 1, 0.02), 2, 0.0208),
    (("negative_binomial", 1e7, 0.999), 1, 1.0004e7),
    (("negative_binomial", 1e12, 1 - 2**-40), 1, 1.04e12),
    (("negative_binomial", 0.5, 0.01), 1, 0.52),
    (("negative_binomial", 2, 1e-14), 2, 1.03e-14),
    (("log_series", 0.6), 1, 0.615),
    (("log_series", 0.999), 1, 0.99915),
    (("log_series", 1 - 2**-45), 1, 1 - 2**-46),
    (("negative_binomial", 0.01, 1e-9), 1, 0.0108),
    (("negative_binomial", 0.9999, 0.001), 2, 0.00104),
    (("negative_binomial", 0.5, 1e-13), 1, 0.52),
    (("noncentral_chi_squared", 1, 3), 2, 3.15),
    (("noncentral_chi_squared", 1.001, 0.5), 2, 0.57),
    (("noncentral_f", 1, 10, 3), 3, 3.2),
]

# A family of vectors is tested by a weighted sum of each value's elements. Here
# the wrong parameter is the last.
VECTOR_CASES: list[tuple[Dist, list[float], Any]] = [
    (("multivariate_normal", [1, 2, 3], [[2, 1, 0], [1, 4, -1], [0, -1, 3]]), [1, 2, -1],
     [[2, 1.4, 0], [1.4, 4, -1], [0, -1, 3]]),
    (("multivariate_normal", [0, 0, 5], [[1, 2, 0], [2, 4, 0], [0, 0, 0]]), [1, 1, 1],
     [[1, 1.8, 0], [1.8, 4, 0], [0, 0, 0]]),
    (("dirichlet", [1, 2, 3.5]), [1, 0, 1], [1, 2.08, 3.5]),
    (("dirichlet", [0.2, 3, 0.05]), [1, 0, 0], [0.21, 3, 0.05]),
    (("dirichlet", [0.02, 0.03, 0.5]), [0, 1, 0], [0.02, 0.0315, 0.5]),
    (("unit_sphere", 3), [0, 0.6, 0.8], 4),
    (("multinomial", 20, [1, 0, 2.5, 4, 0]), [1, 0, 0, 1, 0], [1, 0, 2.55, 4, 0]),
    (("multinomial", 200, [30, 0, 1, 4, 0]), [0, 0, 1, 0, 0], [30, 0, 1.02, 4, 0]),
    (("multinomial", 150, [1, 2, 3]), [0, 1, 0], [1, 2.015, 3]),
    (("multinomial", 10**6, [0.1, 0.2, 0.3, 0.4]), [1, 0, 1, 0], [0.1, 0.20005, 0.3, 0.4]),
    (("multivariate_hypergeometric", [13, 0, 13, 26], 13), [1, 0, 0, 1], 14),
    (("multivariate_hypergeometric", [60, 5, 30, 40], 80), [0, 0, 1, 0], 81),
    (("multivariate_hypergeometric", [9, 5, 3, 4, 1, 0, 7, 2, 2], 6), [1, 0, 0, 0, 0, 0, 0, 0, 1], 7),
    (("multivariate_hypergeometric", [5000, 30000, 2000], 20000), [0, 1, 0], 20004),
    (("multivariate_hypergeometric", [2**50, 2**51, 2**49], 10**5), [0, 1, 0], 10**5 + 12),
    (("multinomial", 2**53, [1, 2, 1]), [0, 1, 0], [1, 2.0000000016, 1]),
    (("multinomial", 1000, [1000, 1, 2, 1]), [0, 1, 1, 0], [1000, 1, 2.07, 1]),
    (("multivariate_hypergeometric", [13, 13, 13, 13], 5), [0, 1, 1, 0], 6),
]


def by_quantile(quantile: Callable[[float], float], cdf: Callable[[float], float]) -> Points:
    return [(x, float(cdf(x))) for x in sorted({float(quantile(level)) for level in LEVELS})]


def continuous(law: Any, scale: float = 1.0) -> Points:
    return [(x * scale, p) for x, p in by_quantile(law.ppf, law.cdf)]


def discrete(cdf: Callable[[int], Any], low: int, high: int) -> Points:
    def quantile(level: float) -> int:
        below, above = low - 1, high
        while above - below > 1:
            middle = (below + above) // 2
            below, above = (below, middle) if cdf(middle) >= level else (middle, above)
        return above

    return [(k, float(cdf(k))) for k in sorted({quantile(level) for level in LEVELS})]


def counts(mean: float, variance: float, high: int, log_pmf: Callable[[int], Any]) -> Points:
    """Sums the exact probabilities, or where they are too many, takes the normal limit."""
    reach = int(9 * math.sqrt(variance)) + 30
    low, high = max(0, int(mean) - reach), min(high, int(mean) + reach)
    if variance > 1e12:
        return discrete(lambda k: mpmath.ncdf(k + 0.5, mean, math.sqrt(variance)), low, high)
    sums, total = {}, mpmath.mpf(0)
    for k in range(low, high + 1):
        total += mpmath.exp(log_pmf(k))
        sums[k] = total
    return discrete(sums.__getitem__, low, high)


def log_choose(n: int, k: int) -> Any:
    if not 0 <= k <= n:
        return -mpmath.inf
    return mpmath.loggamma(n + 1) - mpmath.loggamma(k + 1) - mpmath.loggamma(n - k + 1)


def harmonic(n: int, s: float) -> Any:
    if s == 0:
        return n
    return mpmath.harmonic(n) if s == 1 else mpmath.zeta(s) - mpmath.zeta(s, n + 1)


def points(dist: Dist) -> Points:
    match dist:
        case ("uniform", n):
            return points(("uniform_int", 1, n))
        case ("uniform_int", low, high):
            return discrete(lambda k: (k - low + 1) / (high - low + 1), low, high)
        case ("normal" | "portable_normal", mean, variance):
            return continuous(stats.norm(mean, math.sqrt(variance)))
        case ("uniform_float", low, high):
            return continuous(stats.uniform(low / 2, high / 2 - low / 2), 2)
        case ("triangular", low, mode, high):
            width = high / 2 - low / 2
            return continuous(stats.triang((mode / 2 - low / 2) / width, low / 2, width), 2)
        case ("exponential", rate):
            return continuous(stats.expon(), 1 / rate)
        case ("log_normal", mean, variance):
            return continuous(stats.lognorm(math.sqrt(variance), scale=math.exp(mean)))
        case ("gamma", shape, scale):
            huge = shape > 1e15
            return continuous(stats.norm(shape, shape**0.5) if huge else stats.gamma(shape), scale)
        case ("beta", a, b) if a == b > 1e12:
            return continuous(stats.norm(0.5, (8 * a) ** -0.5))
        case ("beta", a, b):
            return continuous(stats.beta(a, b))
        case ("chi_squared", k):
            return continuous(stats.chi2(k))
        case ("student_t", df):
            return continuous(stats.t(df))
        case ("cauchy", median, scale):
            return continuous(stats.cauchy(median, scale))
        case ("pareto", scale, shape):
            return continuous(stats.pareto(shape), scale)
        case ("weibull", scale, shape):
            return continuous(stats.weibull_min(shape), scale)
        case ("bernoulli", p):
            return [(0, 1 - p)]
        case ("geometric", p):
            return discrete(lambda k: 1 - (1 - mpmath.mpf(p)) ** k, 1, 2**62)
        case ("zipf", n, s):
            return discrete(lambda k: harmonic(k, s) / harmonic(n, s), 1, n)
        case ("poisson", mean):
            log_mean = mpmath.log(mean)
            return counts(mean, mean, 2**62, lambda k: k * log_mean - mean - mpmath.loggamma(k + 1))
        case ("binomial", n, p):
            log_p, log_q = mpmath.log(p), mpmath.log(1 - mpmath.mpf(p))
            return counts(
                n * p, n * p * (1 - p), n, lambda k: log_choose(n, k) + k * log_p + (n - k) * log_q
            )
        case ("hypergeometric", total, good, draws):
            ways, mean = log_choose(total, draws), draws * good / total
            return counts(
                mean,
                mean,
                draws,
                lambda k: log_choose(good, k) + log_choose(total - good, draws - k) - ways,
            )
        case ("laplace" | "logistic" as name, mean, scale):
            return continuous(getattr(stats, name)(mean, scale))
        case ("gumbel", mode, scale):
            return continuous(stats.gumbel_r(mode, scale))
        case ("rayleigh", scale):
            return continuous(stats.rayleigh(), scale)
        case ("wald", mean, shape):
            return by_bisection(lambda x: wald_cdf(x, mean, shape), 1e-30, 1e30, mpmath.sqrt)
        case ("von_mises", 0, kappa) if kappa > 1e30:
            return continuous(stats.norm(), kappa**-0.5)
        case ("von_mises", mean, kappa):
            area = lambda x: mpmath.quad(lambda t: mpmath.exp(kappa * mpmath.cos(t - mean)), [-mpmath.pi, x])
            return [(x / 10, float(area(x / 10) / area(mpmath.pi))) for x in range(-30, 31, 2)]
        case ("power", a):
            return continuous(stats.powerlaw(a))
        case ("log_uniform", low, high):
            width = mpmath.log(mpmath.mpf(high) / low)
            return by_quantile(lambda p: low * mpmath.exp(p * width), lambda x: mpmath.log(mpmath.mpf(x) / low) / width)
        case ("f", df1, df2):
            return continuous(stats.f(df1, df2))
        case ("noncentral_chi_squared", k, noncentrality):
            return continuous(stats.ncx2(k, noncentrality))
        case ("noncentral_f", df1, df2, noncentrality):
            return continuous(stats.ncf(df1, df2, noncentrality))
        case ("truncated_normal", mean, variance, low, high):
            return truncated_normal(mean, variance, low, high)
        case ("negative_binomial", r, p) if r > 1e9:
            return points(("poisson", r * (1 - p) / p))
        case ("negative_binomial", r, p):
            return discrete(stats.nbinom(r, p).cdf, 0, 2**62)
        case ("log_series", p):
            tail = lambda k: mpmath.betainc(k + 1, 0, 0, p) if p < 0.9999 else log_series_tail(k, p)
            return discrete(lambda k: 1 + tail(k) / mpmath.log1p(-p), 1, int(50 / (1 - p)))
    raise ValueError(dist)


def by_bisection(cdf: Callable[[Any], Any], low: Any, high: Any, root: Any = None) -> Points:
    """With `root`, the halving is geometric."""

    def quantile(level: float) -> float:
        below, above = mpmath.mpf(low), mpmath.mpf(high)
        for _ in range(80):
            middle = root(below * above) if root else (below + above) / 2
            below, above = (below, middle) if cdf(middle) >= level else (middle, above)
        return float(above)

    return by_quantile(quantile, lambda x: cdf(mpmath.mpf(x)))


def wald_cdf(x: Any, mean: float, shape: float) -> Any:
    root, growth = mpmath.sqrt(shape / x), mpmath.exp(2 * mpmath.mpf(shape) / mean)
    return mpmath.ncdf(root * (x / mean - 1)) + growth * mpmath.ncdf(-root * (x / mean + 1))


def truncated_normal(mean: float, variance: float, low: Any, high: Any) -> Points:
    low = min(high if high != "infinity" else mean, mean) - 9 if low == "neg_infinity" else low
    high = low + 18 / max(1, (low - mean) / 3) if high == "infinity" else high
    sign = 1 if high <= mean else -1
    with mpmath.workdps(300):
        # From the far end, where no digits cancel.
        area = lambda x: mpmath.erfc(-sign * (mpmath.mpf(x) - mean) / mpmath.sqrt(2 * variance))
        start, whole = area(low), area(high) - area(low)
        return by_bisection(lambda x: (area(x) - start) / whole, low, high)


def log_series_tail(k: int, p: float) -> Any:
    """The sum of p^j / j beyond k for p near 1: exact at first, and then as an integral."""
    if k < 1000:
        return -mpmath.log1p(-p) - mpmath.fsum(mpmath.mpf(p) ** j / j for j in range(1, k + 1))
    return mpmath.e1(-(k + 0.5) * mpmath.log(p))


def weighted_sum(dist: Dist, weights: list[float]) -> Points:
    dot = lambda vector: sum(w * x for w, x in zip(weights, vector, strict=True))
    match dist:
        case ("multivariate_normal", means, covariance):
            return points(("normal", dot(means), dot([dot(row) for row in covariance])))
        case ("dirichlet", alphas):
            return points(("beta", dot(alphas), sum(alphas) - dot(alphas)))
        case ("unit_sphere", 3):
            return points(("uniform_float", -1, 1))
        case ("multinomial", n, shares):
            return points(("binomial", n, dot(shares) / sum(shares)))
        case ("multivariate_hypergeometric", colours, draws):
            return points(("hypergeometric", sum(colours), dot(colours), draws))
    raise ValueError(dist)


def term(value: Any) -> str:
    if isinstance(value, (tuple, list)):
        inner = ",".join(map(term, value))
        return f"{{{inner}}}" if isinstance(value, tuple) else f"[{inner}]"
    text = str(value).replace("e+", "e")
    return text.replace("e", ".0e") if isinstance(value, float) and "." not in text else text


def lines() -> Iterator[str]:
    yield "%% {Dist, SlightlyWrongDist, ChiSquaredLimit, [{X, CDF}]}, by tools/record_cdfs.py."
    for dist, index, wrong_value in CASES:
        yield line(dist, (*dist[:index], wrong_value, *dist[index + 1 :]), points(dist))
    for dist, weights, wrong_value in VECTOR_CASES:
        wrong = (*dist[:-1], wrong_value)
        yield line(("sum", weights, dist), ("sum", weights, wrong), weighted_sum(dist, weights))


def line(dist: Dist, wrong: Dist, cdf: Points) -> str:
    inner = [(x, round(p, 10)) for x, p in cdf if 1e-4 < p < 1 - 1e-4]
    limit = round(float(stats.chi2.isf(1e-5, len(inner))), 2)
    return term((dist, wrong, limit, inner)) + "."


if __name__ == "__main__":
    print("\n".join(lines()))
