"""Draws shapes.png from rand_nif's own output: `make pictures`.

Each family gets a panel, with the first of its cases in test/data/cdfs.terms that has a shape.
"""

import math
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

DOCS = Path(__file__).resolve().parent
COUNT = 200_000
COLUMNS = 6
# A line for each case: the distribution, the points of its CDF, and whether it gives floats.
CASES = """
{ok, references, Beam} = compile:file("../test/references.erl", [binary]),
code:load_binary(references, "", Beam),
[io:format("~w ~b ~w~n", [Dist, length(Cdf), is_float(hd(lists:flatten([rand_nif:draw(Dist)])))])
 || {Dist, Cdf} <- references:dists()]
"""


def erlang(ebin: Path, code: str) -> str:
    command = ["erl", "-noshell", "-pa", str(ebin), "-eval", code + ", halt()."]
    return subprocess.check_output(command, text=True, cwd=DOCS)


def panels(ebin: Path) -> list[tuple[str, bool]]:
    by_family: dict[str, list[tuple[bool, int, str, bool]]] = {}
    for order, line in enumerate(erlang(ebin, CASES).splitlines()):
        dist, points, is_float = line.split()
        family = re.split("[{,]", dist)[1]
        by_family.setdefault(family, []).append((int(points) < 4, order, dist, is_float == "true"))
    # These two would repeat uniform_int and normal.
    del by_family["uniform"], by_family["portable_normal"]
    return [min(cases)[2:] for cases in by_family.values()]


def values(ebin: Path, dist: str, is_float: bool) -> np.ndarray:
    packed = f"rand_nif:packed({dist}, {COUNT})"
    text = erlang(ebin, f"rand_nif:seed(exsss, 1), io:put_chars(binary:encode_hex({packed}))")
    return np.frombuffer(bytes.fromhex(text), "<f8" if is_float else "<i8").reshape(COUNT, -1)


def draw(axes: Axes, rows: np.ndarray, is_float: bool) -> None:
    colour = "C0" if is_float else "C1"
    if rows.shape[1] > 1:
        x, y = rows[:, rows.std(axis=0) > 0].T[:2]
        bins = 50 if is_float else [np.arange(v.min(), v.max() + 2) - 0.5 for v in (x, y)]
        axes.hist2d(x, y, bins=bins, cmap="Blues" if is_float else "Oranges", cmin=1)
        return
    # A heavy tail would squeeze the rest into one bar.
    least, lower, upper, most = np.quantile(rows, [0.0002, 0.25, 0.75, 0.9998])
    reach = 4 * max(upper - lower, 0 if is_float else 1)
    low, high = max(least, lower - reach), min(most, upper + reach)
    if is_float or high - low > 60:
        axes.hist(rows[:, 0], bins=50, range=(low, high), color=colour)
    else:
        axes.bar(*np.unique(rows[(low <= rows) & (rows <= high)], return_counts=True), color=colour)
    axes.locator_params(axis="x", integer=not is_float, nbins=5)
    axes.set_yticks([])


def main(ebin: Path) -> None:
    cases = panels(ebin)
    rows = math.ceil(len(cases) / COLUMNS)
    figure = Figure(figsize=(2.1 * COLUMNS, 1.6 * rows), layout="constrained")
    for place, (dist, is_float) in enumerate(cases):
        axes = figure.add_subplot(rows, COLUMNS, place + 1)
        draw(axes, values(ebin, dist, is_float), is_float)
        axes.set_title(textwrap.fill(dist.replace(",", ", "), 29), fontsize=8, family="monospace")
        axes.tick_params(labelsize=8)
        axes.spines[["top", "right", "left"]].set_visible(False)
    file = DOCS / "pictures/shapes.png"
    figure.savefig(file, dpi=80)
    # A palette takes a third of the room in the package.
    Image.open(file).convert("RGB").quantize(64).save(file, optimize=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
