"""The line or two that a careful user of NumPy or oneMKL writes in place of a slow method."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def formulas(rng: Any, unit: Callable[[], Floats], size: int) -> dict[str, Callable[..., Any]]:
    """By the method's name, with its parameters. One gives `None` where it does not apply."""

    def wait() -> Floats:
        return rng.standard_exponential(size)

    def logistic(location: float, scale: float) -> Floats:
        units = unit()
        return location + scale * np.log(units / (1 - units))

    def unit_sphere(dimensions: int) -> Floats:
        normals = rng.standard_normal((size, dimensions))
        normals /= np.sqrt(np.einsum("ij,ij->i", normals, normals))[:, None]
        return normals

    def truncnorm(low: float, high: float) -> Floats:
        from scipy.special import ndtr, ndtri

        return -ndtri(ndtr(-high) + (ndtr(-low) - ndtr(-high)) * unit())

    # Prepared once, as our weights are.
    @cache
    def urn(count: int) -> Callable[[], Any]:
        from scipy.stats.sampling import DiscreteAliasUrn

        weights = np.arange(1.0, count + 1)
        if isinstance(rng, np.random.Generator):
            table = DiscreteAliasUrn(weights, random_state=rng)
            return lambda: table.rvs(size)
        sums = weights.cumsum() / weights.sum()
        return lambda: sums.searchsorted(unit())

    return {
        "uniform": lambda low, high: low + (high - low) * unit(),
        "log_uniform": lambda low, high: low * np.exp(np.log(high / low) * unit()),
        "normal": lambda mean, deviation: mean + deviation * rng.standard_normal(size),
        "lognormal": lambda mu, sigma: np.exp(mu + sigma * rng.standard_normal(size)),
        "standard_exponential": lambda: -np.log(1 - unit()),
        "exponential": lambda scale: scale * wait(),
        "gamma": lambda shape, scale: scale * rng.standard_gamma(shape, size),
        "standard_cauchy": lambda: np.tan(np.pi * unit()),
        "standard_t": lambda freedom: np.tan(np.pi * unit()) if np.array_equal(freedom, 1) else None,
        "pareto": lambda shape: np.exp(wait() / shape),
        "weibull": lambda shape: wait() ** (1 / shape),
        "power": lambda shape: unit() ** (1 / shape),
        "laplace": lambda location, scale: location + scale * np.log(unit() / unit()),
        "logistic": logistic,
        "gumbel": lambda location, scale: location - scale * np.log(wait()),
        "rayleigh": lambda scale: scale * np.sqrt(2 * wait()),
        "geometric": lambda p: np.ceil(wait() / -np.log1p(-p)).astype(np.int64),
        "binomial": lambda trials, p: unit() < p if np.array_equal(trials, 1) else None,
        "choice": lambda count: urn(count)(),
        "unit_sphere": unit_sphere,
        "truncnorm": truncnorm,
    }
