"""against.py COMMIT: runs the benchmark on that commit's build and on ours in turns, and lists
the rows that fell by over 10%. Each turn has new VMs. TURNS sets their number, and SECTIONS and
ONLY are as in run.sh. The status is 1 if a row fell."""

import os
import re
import statistics
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SECTIONS = "optimiser harmless proper elixir everyday singles changing calls bulk data jobs"
TOLERATED = 0.9

Cell = tuple[str, str, str]


def ratios(markdown: str) -> dict[Cell, float]:
    """By table, row and column. A ratio is to a peer in the same run, which cancels most noise."""
    found = {}
    for table in markdown.split("### ")[1:]:
        title, *lines = table.strip().splitlines()
        columns, _, *rows = [line.strip("| ").split(" | ") for line in lines if line.startswith("|")]
        for row in rows:
            name = " / ".join(c for c, of in zip(row, columns) if of in (columns[0], "peer"))
            for column, cell in list(zip(columns, row))[1:]:
                figure = re.match(r"\d+\.\d+", cell)
                if figure and is_ratio(title, column):
                    found[title, name, column] = float(figure[0])
    return found


def is_ratio(title: str, column: str) -> bool:
    is_time = re.search(r"\b(ns|us|ms|target)\b", column) and "/" not in column
    return not is_time and "than on the process's" not in title


def run(section: str, commit: str) -> dict[Cell, float]:
    """An earlier build stops at the first row that it lacks."""
    settings = {"SECTIONS": section, "BUILD": commit, "OUT": str(ROOT / "_build/bench/against")}
    done = subprocess.run(
        [ROOT / "bench/run.sh", sys.executable],
        env=os.environ | settings,
        stdout=subprocess.PIPE,
        text=True,
        check=not commit,
    )
    return ratios(done.stdout)


def main(commit: str) -> int:
    theirs: dict[Cell, list[float]] = defaultdict(list)
    ours: dict[Cell, list[float]] = defaultdict(list)
    for section in os.environ.get("SECTIONS", SECTIONS).split():
        for _ in range(int(os.environ.get("TURNS", "3"))):
            for build, figures in ((commit, theirs), ("", ours)):
                for cell, ratio in run(section, build).items():
                    figures[cell].append(ratio)
    medians = {c: [statistics.median(f[c]) for f in (theirs, ours)] for c in theirs if c in ours}
    fallen = {cell: pair for cell, pair in medians.items() if pair[1] < TOLERATED * pair[0]}
    print(f"{len(fallen)} of {len(medians)} figures fell by over 10% since {commit}.\n")
    print(f"| table | row | column | {commit} | now |\n| --- | --- | --- | --: | --: |")
    for cell, (before, now) in fallen.items():
        print(f"| {' | '.join(cell)} | {before:.2f} | {now:.2f} |")
    return 1 if fallen or not medians else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
