"""The whole jobs of bench_jobs.exs, as NumPy's users write them."""

from collections.abc import Callable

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
    return pick(rng, np.exp((logits - logits.max()) / 0.8).cumsum())


def token_of_best(rng: Generator, logits: NDArray[np.float32], top_k: int | None) -> int:
    if top_k:
        best = np.argpartition(logits, -top_k)[-top_k:]
        best = best[np.argsort(-logits[best])]
    else:
        best = np.argsort(-logits)
    sums = np.exp((logits[best] - logits[best[0]]) / 0.8).cumsum()
    return int(best[pick(rng, sums[: sums.searchsorted(0.9 * sums[-1]) + 1])])


def resampled(rng: Generator, values: Floats, statistic: Callable[..., Floats]) -> Floats:
    return statistic(rng.choice(values, (1000, len(values))), axis=1)


def asian_option(rng: Generator, paths: int) -> float:
    steps = rng.normal(0.0001, 0.0126, (paths, 252))
    means = np.exp(steps.cumsum(axis=1, out=steps), out=steps).mean(axis=1)
    return float(np.maximum(100 * means - 100, 0).mean())


def resample(rng: Generator, particles: Floats, log_weights: Floats) -> Floats:
    weights = np.exp(log_weights - log_weights.max())
    return rng.choice(particles, len(particles), p=weights / weights.sum())


def folds(rng: Generator, features: Floats, labels: NDArray[np.uint8]) -> list[Floats]:
    order = np.concatenate([rng.permutation(np.flatnonzero(labels == label)) for label in range(10)])
    return [features.take(order[fold::5], axis=0) for fold in range(5)]


def dice(rng: Generator, count: int) -> NDArray[np.int64]:
    return rng.integers(1, 7, (3, count)).sum(axis=0)


def sparse_sample(rng: Generator, count: int) -> NDArray[np.int64]:
    return rng.choice(300_000_000, count, replace=False)
