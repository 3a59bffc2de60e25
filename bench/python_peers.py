"""Times NumPy, oneMKL and SciPy for bench_python.erl.

Prints the generators that it has, then answers each "GENERATOR CALLS COUNT WORK" line with
nanoseconds. WORK is a call of a `Generator` method, less its size. A negative CALLS keeps the results.
WORK may also be "DATA => EXPRESSION; ...": expressions of `rng`, `jobs` and `a`, the value of DATA.
Of several expressions, or of a method and its formula, the quickest on this machine is timed.
"""

import sys
import time
import timeit
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np
import numpy_jobs
from numpy_formulas import formulas

try:
    import mkl_random
except ImportError:
    mkl_random = None

NUMPY = ["PCG64", "SFC64"]
MKL = ["SFMT19937", "MCG59"]


def extras(rng: Any, is_mkl: bool) -> dict[str, Callable[..., Any]]:
    """The work that a library has under another name, or that its users write in a line."""

    def choice(count: int, size: int) -> Any:
        return rng.choice(count, size=size, p=np.arange(1.0, count + 1) / (count * (count + 1) / 2))

    def unit_sphere(dimensions: int, size: int) -> Any:
        normals = rng.standard_normal((size, dimensions))
        return normals / np.linalg.norm(normals, axis=1, keepdims=True)

    def truncnorm(low: float, high: float, size: int) -> Any:
        from scipy import stats

        return stats.truncnorm.rvs(low, high, size=size, random_state=rng)

    if not is_mkl:
        return {
            "choice": choice,
            "unit_sphere": unit_sphere,
            "truncnorm": truncnorm,
            "log_uniform": lambda a, b, size: np.exp(rng.uniform(np.log(a), np.log(b), size)),
        }
    return {
        "choice": choice,
        "random": rng.random_sample,
        "integers": rng.randint,
        # The default for a wide one is a normal approximation.
        "poisson": lambda mean, size: rng.poisson(mean, size, "PTPE" if mean > 256 else "POISNORM"),
        # Its counts have 32 bits, and it does not come back from a wider one.
        "negative_binomial": lambda r, p, size: rng.negative_binomial(r, p if p > 1e-6 else -1, size),
        "multivariate_normal": lambda means, covariance, size: rng.multinormal_cholesky(
            means, np.linalg.cholesky(covariance).T.copy(), size
        ),
    }


def quickest(ways: list[Callable[[], object]]) -> Callable[[], object]:
    if len(ways) == 1:
        return ways[0]
    return min(ways, key=lambda way: min(timeit.repeat(way, repeat=7, number=1)))


@lru_cache(maxsize=8)
def prepare(generator: str, count: int, work: str) -> Callable[[], object] | None:
    if generator in MKL:
        rng = mkl_random.MKLRandomState(1, brng=generator)
    else:
        rng = np.random.Generator(getattr(np.random, generator)(1))
    if " => " in work:
        data, expressions = work.split(" => ")
        a = eval(data, {"np": np, "data": np.random.default_rng(2)})
        scope = {"np": np, "rng": rng, "a": a, "jobs": numpy_jobs}
        return quickest([eval("lambda: " + way, scope) for way in expressions.split("; ")])
    name, _, arguments = work.partition("(")
    draw = extras(rng, generator in MKL).get(name) or getattr(rng, name, None)
    arrays = np.random.default_rng(2)
    names = {
        "inf": np.inf,
        "each": lambda low, high: arrays.uniform(low, high, count),
        "whole": lambda low, high: arrays.integers(low, high + 1, count),
    }
    parameters = eval("[" + arguments.removesuffix(")") + "]", names)
    try:
        draw(*parameters, size=count if any(isinstance(p, np.ndarray) for p in parameters) else 1)
    except (TypeError, ValueError, ImportError):
        return None
    ways = [lambda: draw(*parameters, size=count)]
    unit = partial(rng.random_sample if generator in MKL else rng.random, count)
    formula = formulas(rng, unit, count).get(name)
    if formula and formula(*parameters) is not None:
        ways.append(partial(formula, *parameters))
    return quickest(ways)


def main() -> None:
    print(np.__version__, *NUMPY, *(MKL if mkl_random else []), flush=True)
    for line in sys.stdin:
        generator, calls, count, work = line.strip().split(maxsplit=3)
        draw = prepare(generator, int(count), work)
        if draw is None:
            print("none", flush=True)
            continue
        kept, start = [], time.perf_counter_ns()
        for _ in range(abs(int(calls))):
            kept.append(draw() if int(calls) < 0 else draw() is None)
        took = time.perf_counter_ns() - start
        kept.clear()
        print(took, flush=True)


if __name__ == "__main__":
    main()
