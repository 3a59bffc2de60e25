"""against.py COMMIT: runs the benchmark on that commit's build and on ours in turns, and lists
the rows that fell by over 10%. A short first turn finds the suspects, and each later turn times
those that are left, in new VMs. TURNS sets their number, and SECTIONS, ONLY and ROUNDS are as in
run.sh. The status is 1 if a row fell."""

import os
import re
import statistics
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SECTIONS = "optimiser harmless proper elixir everyday singles changing calls bulk data jobs"
TOLERATED = 0.9
# Wider, since the first turn is rough.
SUSPECT = 0.93

Cell = tuple[str, str, str]
# The commit's figure, and ours.
Pairs = dict[Cell, tuple[float, float]]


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


def run(commit: str, settings: dict[str, str]) -> dict[Cell, float]:
    """An earlier build stops at the first row that it lacks."""
    build = {"BUILD": commit, "OUT": str(ROOT / "_build/bench/against")}
    done = subprocess.run(
        [ROOT / "bench/run.sh", sys.executable],
        env={"ROUNDS": "1000 0 1 9"} | os.environ | settings | build,
        stdout=subprocess.PIPE,
        text=True,
        check=not commit,
    )
    return ratios(done.stdout)


def only(cells: Iterable[Cell]) -> str:
    """A row is picked by its name alone, without its peer or form."""
    names = {re.sub(r", on a state$| / .*", "", name) for _, name, _ in cells}
    return f"^({'|'.join(map(re.escape, sorted(names)))})$"


def turn(commit: str, settings: dict[str, str]) -> Pairs:
    theirs = run(commit, settings)
    ours = run("", settings | {"ONLY": only(theirs)}) if theirs else {}
    return {cell: (theirs[cell], ours[cell]) for cell in theirs if cell in ours}


def compare(commit: str, section: str) -> Pairs:
    """The medians of each cell's turns."""
    turns = [turn(commit, {"SECTIONS": section, "REPEATS": "5"})]
    pairs = dict(turns[0])
    for _ in range(int(os.environ.get("TURNS", "4"))):
        suspects = [cell for cell, (before, now) in pairs.items() if now < SUSPECT * before]
        print(f"{section}: {len(suspects)} of {len(pairs)} figures are suspect", file=sys.stderr, flush=True)
        if not suspects:
            break
        turns.append(turn(commit, {"SECTIONS": section, "REPEATS": "9", "ONLY": only(suspects)}))
        for cell in suspects:
            before, now = zip(*(timed[cell] for timed in turns[1:]))
            pairs[cell] = statistics.median(before), statistics.median(now)
    return pairs


def main(commit: str) -> int:
    print(f"| table | row | column | {commit} | now |\n| --- | --- | --- | --: | --: |")
    compared = fallen = 0
    for section in os.environ.get("SECTIONS", SECTIONS).split():
        for cell, (before, now) in compare(commit, section).items():
            compared += 1
            if now < TOLERATED * before:
                fallen += 1
                print(f"| {' | '.join(cell)} | {before:.2f} | {now:.2f} |", flush=True)
    print(f"\n{fallen} of {compared} figures fell by over 10% since {commit}.")
    return 1 if fallen or not compared else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
