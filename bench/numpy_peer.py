"""Times NumPy for bench_bulk.erl.

Reads "BIT_GENERATOR CALLS WORK" lines, and answers each with nanoseconds.
"""

import sys
import time
from collections.abc import Callable

import numpy as np

COUNT = 100_000


def prepare(rng: np.random.Generator, work: list[str]) -> Callable[[], object]:
    method, parameters = work[0], [float(p) if "." in p else int(p) for p in work[1:]]
    if method == "choice":
        weights = np.arange(1.0, parameters[0] + 1)
        shares = weights / weights.sum()
        return lambda: rng.choice(len(shares), size=COUNT, p=shares)
    draw = getattr(rng, method)
    return lambda: draw(*parameters, size=COUNT)


def main() -> None:
    print(np.__version__, flush=True)
    for line in sys.stdin:
        bit_generator, calls, *work = line.split()
        draw = prepare(np.random.Generator(getattr(np.random, bit_generator)(1)), work)
        start = time.perf_counter_ns()
        for _ in range(int(calls)):
            draw()
        print(time.perf_counter_ns() - start, flush=True)


if __name__ == "__main__":
    main()
