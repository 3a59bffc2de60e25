"""Draws shapes.png from rand_nif's own output: `make pictures`."""

import subprocess
import sys
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

COUNT = 200_000
CONTINUOUS = {
    "{uniform_float, -1, 3}": (-2, 4),
    "normal": (-4, 4),
    "{exponential, 1}": (0, 6),
    "{log_normal, 0, 0.25}": (0, 4),
    "{gamma, 2.5, 1}": (0, 10),
    "{beta, 0.5, 0.5}": (0, 1),
    "{chi_squared, 4}": (0, 16),
    "{student_t, 2}": (-6, 6),
    "{cauchy, 0, 1}": (-8, 8),
    "{pareto, 1, 3}": (0, 4),
    "{weibull, 1, 5}": (0, 2),
    "{triangular, 0, 1, 4}": (0, 4),
}
DISCRETE = [
    "{uniform_int, -3, 3}",
    "{bernoulli, 0.3}",
    "{poisson, 4}",
    "{binomial, 20, 0.7}",
    "{geometric, 0.4}",
    "{hypergeometric, 52, 13, 13}",
    "{zipf, 20, 1}",
    "weighted([1, 0, 4, 2])",
]


def packed(ebin: str, dist: str) -> bytes:
    term = dist.replace("weighted", "rand_nif:weighted")
    script = (
        f"rand_nif:seed(exsss, 1), io:put_chars(binary:encode_hex(rand_nif:packed({term}, {COUNT}))),"
        "halt()."
    )
    output = subprocess.check_output(["erl", "-noshell", "-pa", ebin, "-eval", script], text=True)
    return bytes.fromhex(output)


def draw(axes: Axes, ebin: str, dist: str) -> None:
    if dist in CONTINUOUS:
        values = np.frombuffer(packed(ebin, dist), "<f8")
        axes.hist(values, bins=60, range=CONTINUOUS[dist])
    else:
        axes.bar(*np.unique(np.frombuffer(packed(ebin, dist), "<i8"), return_counts=True), color="C1")
        axes.locator_params(axis="x", integer=True)
    axes.set_title(dist, fontsize=9, family="monospace")
    axes.set_yticks([])
    axes.spines[["top", "right", "left"]].set_visible(False)


def main(ebin: str) -> None:
    figure = Figure(figsize=(10, 8), layout="constrained")
    for axes, dist in zip(figure.subplots(5, 4).flat, [*CONTINUOUS, *DISCRETE], strict=True):
        draw(axes, ebin, dist)
    figure.savefig(Path(__file__).with_name("shapes.png"), dpi=90, metadata={"Software": None})


if __name__ == "__main__":
    main(sys.argv[1])
