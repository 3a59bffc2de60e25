"""The whole jobs of bench_jobs.exs, each in the quickest way that we found in NumPy."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def resampled(rng: Generator, values: Floats, statistic: Callable[[Floats], Floats]) -> Floats:
    """A thousand times, in blocks that stay in the cache."""
    rows = max(1, 25_000 // len(values))
    blocks = (rng.integers(0, len(values), (rows, len(values))) for _ in range(1000 // rows))
    return np.concatenate([statistic(values.take(block)) for block in blocks])


def means(rows: Floats) -> Floats:
    return rows.mean(axis=1)


def medians(rows: Floats) -> Floats:
    """Of an even number."""
    half = rows.shape[1] // 2
    rows.partition(half, axis=1)
    return (rows[:, half] + rows[:, :half].max(axis=1)) / 2


def bootstrap(rng: Generator, values: Floats) -> Floats:
    return np.sort(resampled(rng, values, means))[[25, 974]]


def permutation_test(rng: Generator, pooled: Floats, rounds: int) -> float:
    half, keys = len(pooled) // 2, rng.random((rounds, len(pooled)))
    sums = (keys < np.partition(keys, half, axis=1)[:, half, None]) @ pooled
    return float((1 + np.count_nonzero(sums >= pooled[:half].sum())) / (1 + rounds))


def split(rng: Generator, features: NDArray[np.float32], labels: NDArray[np.uint8]) -> list[list[NDArray]]:
    order = rng.permutation(len(labels))
    return [np.split(data.take(order, axis=0), [len(labels) * 4 // 5]) for data in (features, labels)]


def epoch(rng: Generator, images: NDArray[np.uint8], batch: int) -> list[NDArray[np.uint8]]:
    return np.split(images.take(rng.permutation(len(images)), axis=0), len(images) // batch)


def gillespie(rng: Generator, events: int) -> tuple[float, int]:
    time, count = 0.0, 0
    for _ in range(events // 1000):
        for wait, unit in zip(rng.standard_exponential(1000).tolist(), rng.random(1000).tolist()):
            total = 10.0 + 0.1 * count
            time += wait / total
            count += 1 if unit * total < 10.0 else -1
    return time, count


def pi(rng: Generator, points: int) -> float:
    x, y = rng.random((2, points))
    return 4 * np.count_nonzero(x * x + y * y < 1) / points


def pick(rng: Generator, sums: NDArray) -> int:
    return int(sums.searchsorted(sums.dtype.type(rng.random() * sums[-1])))


def token(rng: Generator, logits: NDArray[np.float32]) -> int:
    """A block first, since `sum` is much quicker than `cumsum`."""
    blocks = np.exp((logits - logits.max()) / 0.8).reshape(-1, 500)
    block = pick(rng, blocks.sum(axis=1).cumsum())
    return 500 * block + pick(rng, blocks[block].cumsum())


def token_of_best(rng: Generator, logits: NDArray[np.float32], top_k: int | None) -> int:
    if top_k:
        best = np.flatnonzero(logits >= np.partition(logits, -top_k)[-top_k])
        weights = np.exp((logits[best] - logits[best].max()) / 0.8)
        total = weights.sum()
    else:
        weights = np.exp((logits - logits.max()) / 0.8)
        total = weights.sum()
        # Together, the weights below this are less than the tenth that is cut.
        best = np.flatnonzero(weights >= 0.1 * total / len(weights))
        weights = weights[best]
    order = np.argsort(-weights)
    sums = weights[order].cumsum()
    return int(best[order[pick(rng, sums[: sums.searchsorted(0.9 * total) + 1])]])


def asian_option(rng: Generator, paths: int) -> float:
    steps = rng.standard_normal((paths, 252))
    steps *= 0.0126
    steps += 0.0001
    averages = np.exp(steps.cumsum(axis=1, out=steps), out=steps).mean(axis=1)
    return float(np.maximum(100 * averages - 100, 0).mean())


def resample(rng: Generator, particles: Floats, log_weights: Floats) -> Floats:
    """Sorted draws are found sooner, and the particles' order does not matter."""
    sums = np.exp(log_weights - log_weights.max()).cumsum()
    return particles.take(sums.searchsorted(np.sort(rng.random(len(sums))) * sums[-1]), axis=0)


def folds(rng: Generator, features: Floats, labels: NDArray[np.uint8]) -> list[Floats]:
    order = np.concatenate([rng.permutation(np.flatnonzero(labels == label)) for label in range(10)])
    return [features.take(order[fold::5], axis=0) for fold in range(5)]


def dice(rng: Generator, count: int) -> NDArray[np.uint8]:
    one, two, three = rng.integers(1, 7, (3, count), np.uint8)
    return one + two + three


def sparse_sample(rng: Generator, count: int) -> NDArray[np.int64]:
    return rng.choice(300_000_000, count, replace=False)
