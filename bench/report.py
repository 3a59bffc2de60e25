"""Ends `make bench`: prints criterion's figures as tables, draws the charts, and updates the manual."""

import csv
import json
from contextlib import suppress
from functools import partial
from operator import truediv
from pathlib import Path
from statistics import median

from manual import column_of, newest_results, two_digits, write_tables
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
PATHS = ["avx512", "avx2", "sse4", "neon", "portable"]
VALUES = 100_000
TARGETS = {"uniform": 2, "normal": 1.5}
# Beside the loops and the one-liners.
CALLS = ["uniform()", "uniform(N)", "choice, list of 10", "chance", "string of 21", "string of 10,000"]
TICKS = [0.5, 1, 2, 5, 10, 20, 50, 100]

Ratios = dict[tuple[str, str, str], float]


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


def plot(axes: Axes, title: str, works: list[str], series: dict[str, dict[str, float]]) -> None:
    """A row for each work, with a mark for each series that has it."""
    for (label, ratios), marker in zip(series.items(), "osD"):
        found = [(ratios[work], y) for y, work in enumerate(works) if work in ratios]
        if found:
            axes.plot(*zip(*found), marker, markersize=4, label=label)
    axes.set(xscale="log", xlim=(0.4, 200), ylim=(len(works) - 0.4, -0.6), xlabel="times faster")
    axes.set_yticks(range(len(works)), works, fontsize=7)
    axes.set_xticks(TICKS, map(str, TICKS), fontsize=8)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.grid(linewidth=0.3)
    axes.set_title(title, fontsize=10, loc="right")
    axes.spines[["top", "right"]].set_visible(False)
    if len(series) > 1:
        axes.legend(fontsize=8, loc="upper right")


def select(ratios: Ratios, peers: list[str], path: str) -> dict[str, float]:
    return {work: r for (work, peer, on), r in ratios.items() if on == path and peer in peers}


def bars(axes: Axes, title: str, ratios: dict[str, float]) -> None:
    """Each starts at 1, and goes left where we are slower."""
    for y, ratio in enumerate(ratios.values()):
        axes.barh(y, ratio - 1, left=1, color="#4c78a8" if ratio >= 1 else "#e45756")
        axes.annotate(f"{two_digits(ratio)}×", (max(ratio, 1), y), (4, 0), textcoords="offset points", va="center")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set(xscale="log", xlim=(0.05, 200), ylim=(len(ratios) - 0.5, -0.5))
    axes.set_yticks(range(len(ratios)), [label.replace("`", "") for label in ratios])
    axes.xaxis.set_visible(False)
    axes.set_title(title, loc="left", fontweight="bold", fontsize=11)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def draw_summary() -> None:
    """The README's chart. All its bars are to one scale."""
    column = partial(column_of, newest_results())
    panels = {
        "Jobs, against plain Elixir": column("jobs", "Times plain Elixir"),
        "Unedited code, against rand": column("unedited", "Times faster"),
        "Jobs, against NumPy": column("jobs", "Times NumPy") | column("tasks", "Times NumPy"),
    }
    figure = Figure(figsize=(11, 4.4), layout="constrained")
    mosaic = figure.subplot_mosaic("PN;UN", height_ratios=[len(ratios) for ratios in panels.values()][:2])
    for key, (title, ratios) in zip("PUN", panels.items()):
        bars(mosaic[key], title, ratios)
    figure.supxlabel("Times faster, on one logarithmic scale", fontsize=10)
    save(figure, "speed_summary.png")


def save(figure: Figure, name: str) -> None:
    file = ROOT / "docs/pictures" / name
    figure.savefig(file, dpi=100)
    # A palette takes a third of the room in the package.
    Image.open(file).convert("RGB").quantize(64).save(file, optimize=True)
    print(f"\nDrew docs/pictures/{name}.")


def draw_charts() -> None:
    newest = max((ROOT / "_build/bench").glob("otp*/ratios.tsv"), key=lambda f: f.stat().st_mtime)
    with newest.open() as file:
        ratios = {(w, peer, path): float(r) for w, peer, path, r in csv.reader(file, delimiter="\t")}
    best, *others = [path for path in PATHS if select(ratios, ["NumPy"], path)] or PATHS
    bulk = {f"NumPy, on {path}": select(ratios, ["NumPy"], path) for path in [best, *others[:1]]}
    bulk[f"oneMKL, on {best}"] = select(ratios, ["oneMKL"], best)
    calls = select(ratios, ["rand", "the one-liner", "the comprehension", "a list scan"], "any")
    loops = [work for work in calls if work.startswith("loop of ")]
    singles = [work for work in calls if work in CALLS or work.startswith("draw ")]

    figure = Figure(figsize=(11, 9.5), layout="constrained")
    panels = figure.subplot_mosaic("LB;SB")
    plot(panels["L"], "Loops of 1,000 iterations with the optimiser, against rand", loops, {"rand": calls})
    plot(panels["S"], "Single calls, against the same with rand", singles, {"rand": calls})
    plot(panels["B"], "packed, 100,000 values (SciPy for truncated_normal)", list(bulk[f"NumPy, on {best}"]), bulk)
    figure.suptitle(f"rand_nif against its peers (exsss, OTP {newest.parent.name[3:]})")
    save(figure, "speed.png")
    with suppress(KeyError):  # A narrowed run lacks some of its rows.
        draw_summary()


if __name__ == "__main__":
    print_core_tables()
    draw_charts()
    write_tables()
