"""The whole jobs of bench_jobs.exs, as NumPy's users write them."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def bootstrap(rng: Generator, values: Floats, rounds: int) -> Floats:
    return np.percentile(rng.choice(values, (rounds, len(values))).mean(axis=1), [2.5, 97.5])


def permutation_test(rng: Generator, pooled: Floats, rounds: int) -> float:
    half = len(pooled) // 2
    sums = rng.permuted(np.tile(pooled, (rounds, 1)), axis=1)[:, :half].sum(axis=1)
    return float((1 + np.count_nonzero(sums >= pooled[:half].sum())) / (1 + rounds))


def split(rng: Generator, features: NDArray[np.float32], labels: NDArray[np.uint8]) -> list[NDArray]:
    train, test = np.split(rng.permutation(len(labels)), [len(labels) * 4 // 5])
    return [features[train], features[test], labels[train], labels[test]]


def epoch(rng: Generator, images: NDArray[np.uint8], batch: int) -> list[NDArray[np.uint8]]:
    return np.split(rng.permutation(images), len(images) // batch)


def gillespie(rng: Generator, events: int) -> tuple[float, int]:
    time, count = 0.0, 0
    for _ in range(events):
        total = 10.0 + 0.1 * count
        time += rng.standard_exponential() / total
        count += 1 if rng.random() * total < 10.0 else -1
    return time, count


def pi(rng: Generator, points: int) -> float:
    x, y = rng.random((2, points))
    return 4 * np.count_nonzero(x * x + y * y < 1) / points
