"""Ends `make bench`: prints criterion's figures as tables, and draws the chart."""

import csv
import json
from operator import truediv
from pathlib import Path
from statistics import median

from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parent.parent
PATHS = ["avx512", "avx2", "portable"]
VALUES = 100_000
TARGETS = {"uniform": 2, "normal": 1.5}
CHARTED = [
    ("uniform_s", "rand"),
    ("normal()", "rand"),
    ("jump(State)", "rand"),
    ("list of 10,000", "rand"),
    ("bytes(65536)", "rand"),
    ("bytes(65536)", "crypto"),
    ("packed uniform", "NumPy"),
    ("packed normal", "NumPy"),
    ("packed {uniform, 1000}", "NumPy"),
    ("packed {exponential, 1}", "NumPy"),
    ("packed {gamma, 2.5, 1}", "NumPy"),
    ("packed {poisson, 100}", "NumPy"),
    ("packed 1,000 weights", "NumPy"),
]


def row(*cells: object) -> None:
    print("| " + " | ".join(f"{c:.2f}" if isinstance(c, float) else str(c) for c in cells) + " |")


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def core_rounds() -> dict[str, dict[str, list[float]]]:
    """Nanoseconds a value in each round, by work and contestant."""
    rounds: dict[str, dict[str, list[float]]] = {}
    for file in sorted((ROOT / "bench/core/target/criterion").glob("*/*/new/estimates.json")):
        work, contestant = file.parts[-4], file.parts[-3].rpartition("-")[0]
        nanoseconds = json.loads(file.read_text())["median"]["point_estimate"]
        values = int(work.partition("_x")[2] or VALUES)
        rounds.setdefault(work, {}).setdefault(contestant, []).append(nanoseconds / values)
    return rounds


def print_core_tables() -> None:
    rounds = core_rounds()
    paths = [path for path in PATHS if path in rounds["uniform"]]
    faster = [f"{path} times faster" for path in paths]
    heading("The core, ns a value", "work", "rand_xoshiro + rand_distr", *paths, "target", *faster)
    for work in ["uniform", "normal", "uniform_1000"]:
        peer = min((t for name, t in rounds[work].items() if name.startswith("xoshiro")), key=median)
        ours = [rounds[work][path] for path in paths]
        ratios = [median(map(truediv, peer, times)) for times in ours]
        row(work, median(peer), *map(median, ours), str(TARGETS.get(work, "")), *ratios)
    print(f"\nA plain memory fill takes {median(rounds['uniform']['memory_fill']):.2f} ns a value.")

    heading("Where lanes start to pay, ns a uniform float", "generator", "values", *paths)
    sized = [work.split("_x") for work in rounds if "_x" in work]
    for name, count in sorted(sized, key=lambda pair: (pair[0] != "exsss", pair[0], int(pair[1]))):
        row(name, count, *[median(rounds[f"{name}_x{count}"][path]) for path in paths])


def draw_chart() -> None:
    newest = max((ROOT / "_build/bench").glob("otp*/ratios.tsv"), key=lambda f: f.stat().st_mtime)
    with newest.open() as file:
        ratios = {(w, peer, path): float(r) for w, peer, path, r in csv.reader(file, delimiter="\t")}
    paths = [path for path in PATHS if any(key[2] == path for key in ratios)]
    paths = paths[:-1] or paths
    rows = [key for key in CHARTED if (*key, paths[0]) in ratios]

    figure = Figure(figsize=(8, 5.6), layout="constrained")
    axes = figure.subplots()
    for offset, path in enumerate(paths):
        found = [(y, ratios[(*key, path)]) for y, key in enumerate(rows) if (*key, path) in ratios]
        places = [y + 0.4 * offset - 0.2 for y, _ in found]
        bars = axes.barh(places, [ratio for _, ratio in found], 0.4, label=path)
        axes.bar_label(bars, fmt="%.1f", padding=2, fontsize=8)
    axes.set_yticks(range(len(rows)), [f"{work}  vs {peer}" for work, peer in rows])
    axes.set(xscale="log", xlim=(0.5, 200), ylim=(len(rows) - 0.4, -0.6), xlabel="times faster")
    axes.set_xticks([1, 2, 5, 10, 20, 50, 100], ["1", "2", "5", "10", "20", "50", "100"])
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set_title(f"rand_nif against its peers (exsss, OTP {newest.parent.name[3:]})")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="lower right")
    figure.savefig(ROOT / "docs/speed.png", dpi=100, metadata={"Software": None})
    print("\nDrew docs/speed.png.")


if __name__ == "__main__":
    print_core_tables()
    draw_chart()
