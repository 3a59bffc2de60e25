"""Prints runs of mixed calls on CPython's random or on NumPy, for foreign_SUITE.

Usage: foreign_runs.py python|numpy SEED CALLS. A run is {Module, Maker, Seed, Calls}, and a call
is {Function, Arguments, Outcome}. An outcome is `refused`, or the CRC-32 of the numbers.
"""

import random
import struct
import sys
import zlib
from collections.abc import Callable
from typing import Any

Call = tuple[str, list[Any], Callable[[], Any]]
EDGES = [1, 2, 6, 1000] + [2**bits + step for bits in (31, 32, 53, 63, 64) for step in (-1, 0, 1)]


class Atom(str):
    pass


def term(value: Any) -> str:
    match value:
        case None:
            return "none"
        case bool():
            return str(value).lower()
        case Atom():
            return value
        case str():
            return f"<<{','.join(map(str, value.encode()))}>>"
        case float():
            return f"{value:.17e}"
        case range():
            return f"{{seq,{value.start},{value.stop - 1}}}"
        case tuple():
            return f"{{{','.join(map(term, value))}}}"
        case list():
            return f"[{','.join(map(term, value))}]"
    return str(value)


def outcome(make: Callable[[], Any]) -> int | Atom:
    try:
        value = make()
    except (ValueError, IndexError, OverflowError, ZeroDivisionError):
        return Atom("refused")
    value = value.tolist() if hasattr(value, "tolist") else value
    numbers = value if isinstance(value, list) else [value]
    return zlib.crc32(b"".join(struct.pack(">d", x) if isinstance(x, float) else b"%d," % x for x in numbers))


def python_call(rng: random.Random, plan: random.Random) -> Call:
    pick = plan.choice
    low = pick([0, -5, 2**70])
    high = low + pick([*EDGES, 0, -1, 2**100])
    pair = [pick([0, -1.5, 2**60 + 1]), pick([1, 0.3, -2, 2**70 + 2**17 + 1])]
    items = range(100, 100 + pick([0, 1, 2, 21, 22, 85, 86, 277, 278, 1045, 1046]))
    few = range(pick([0, 1, 5]))
    weights = pick([None, [pick([0, 1, 7, 0.25, -0.5]) for _ in few], [1, 2]])
    count = pick([-1, 0, 1, 5, 6, 21, 22, 85, 86])

    def shuffled() -> list[int]:
        copy = list(items)
        rng.shuffle(copy)
        return copy

    def unless_refused(make: Callable[[], Any]) -> Any:
        """Python can draw before it raises, where a caller of ours still has the old state."""
        before = rng.getstate()
        try:
            return make()
        except (IndexError, ZeroDivisionError):
            rng.setstate(before)
            raise

    if plan.random() < 0.2:
        return pick([
            ("shuffle", [items], shuffled),
            ("choices", [few, weights, count], lambda: unless_refused(lambda: rng.choices(few, weights, k=count))),
        ])
    name, arguments = pick([
        ("random", []),
        ("getrandbits", [pick([-1, 0, 1, 31, 32, 33, 64, 65, 300])]),
        ("randint", [low, high]),
        ("randrange", pick([[low, high], [high, None]])),
        ("uniform", pair),
        ("gauss", pair),
        ("normalvariate", pair),
        ("expovariate", [pick([0, 1, -2.5])]),
        ("choice", [items]),
        ("sample", [items, count]),
    ])
    return name, arguments, lambda: unless_refused(lambda: getattr(rng, name)(*arguments))


def numpy_call(rng: Any, plan: random.Random) -> Call:
    pick = plan.choice
    count = pick([None, 0, 1, 3, 5, 200, 201, 3001])
    size = (Atom("packed"), count) if count is not None and plan.random() < 0.5 else count
    if plan.random() < 0.35:
        chances = pick([None] * 4 + [[0.1, 0.0, 0.6, 0.25, 0.05], [0.96] + [0.01] * 4, [0.3] * 5, [1.5, -0.5, 0, 0, 0]])
        replace = plan.random() < 0.3
        is_sparse = replace or hasattr(rng, "integers")
        length = pick([5, 5, 5, 4] if chances else [0, 1, 5, 3001, 10000, 10001, 10050] + [2**32, 2**40] * is_sparse)
        items = range(100, 100 + length) if length < 20000 and plan.random() < 0.5 else length
        options = [(Atom("replace"), replace), (Atom("p"), chances)]
        return "choice", [items, size, options], lambda: rng.choice(items, count, replace, chances)
    if plan.random() < 0.1:
        items = pick([-1, 0, 1, 2, 1025, range(5, 5), range(100, 133)])
        return "permutation", [items], lambda: rng.permutation(items)
    low = pick([0, -5, -(2**63), -(2**63), -(2**63) - 1])
    bounds = pick([[low, low + pick([*EDGES, 0])]] * 4 + [[6, None]])
    name, arguments = pick([
        ("random", []),
        ("uniform", pick([[0, 1], [-1.5, 7], [3, 2], [2, 2], [-1e308, 1e308]])),
        ("integers", bounds),
        ("integers", bounds),
        ("normal", [pick([0, 1.5]), pick([1, 1, 0.3, 0, -1, -0.0])]),
        ("exponential", [pick([1, 2.5, 0, -1])]),
    ])
    return name, [*arguments, size], lambda: getattr(rng, name, getattr(rng, "randint", None))(*arguments, count)


def main(library: str, seed: int, length: int) -> None:
    sys.set_int_max_str_digits(0)
    plan = random.Random(seed)
    fresh = [plan.getrandbits(32), plan.getrandbits(200)]
    if library == "python":
        seeds = [0, -42, 2**32, plan.getrandbits(20100), "", "\0\0a", f"h\xe9llo {seed}", *fresh]
        version, call, runs = sys.version.split()[0], python_call, [("new", random.Random, s) for s in seeds]
    else:
        import numpy as np

        version, call = np.__version__, numpy_call
        runs = [("default_rng", np.random.default_rng, s) for s in (0, 2**32, 2**128 - 1, 2**128, *fresh)]
        runs += [("random_state", np.random.RandomState, s) for s in (0, 2**32 - 1, fresh[0])]
    print(f"%% Recorded from {library} {version} by foreign_runs.py.")
    for maker, new, run_seed in runs:
        rng = new(run_seed)
        calls = (call(rng, plan) for _ in range(length))
        done = [(Atom(name), arguments, outcome(make)) for name, arguments, make in calls]
        print(term((Atom(f"rand_nif_{library}"), Atom(maker), run_seed, done)) + ".")


main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
