"""Writes the tables of the README and of docs/performance.md from the newest run's results.md."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", ROOT / "docs/performance.md"]

# The run's tables, by title: the first row of each name, and each cell by its column.
Results = dict[str, dict[str, dict[str, str]]]
# The manual's headings, each with the run's column; and its rows: label, the run's table and row.
Table = tuple[dict[str, str], list[tuple[str, str, str]]]

FASTER = {"Times faster": "times faster"}
LOOP = {"Times faster": "1000"}
SMALL, LOOPS, ELIXIR = "Unchanged programs", "Unchanged loops", "Unchanged Elixir"
SINGLE, CHOOSING, NEW = "Single draws", "Choosing", "One draw, new parameters"
DATA, JOBS = "People's own data", "Whole jobs"
TASKS = "Logits, statistics and strata"
EACH, PACKED = "A parameter for each", "`packed`, 100,000"

TABLES: dict[str, Table] = {
    "calls": ({"Call": "", **FASTER}, [
        ("`string` of 21 characters", CHOOSING, "string of 21"),
        ("`secure_string` of 21, against Base64 of `crypto`'s bytes", CHOOSING, "secure_string of 21"),
        ("`draw` of `gamma`, with new parameters each time", NEW, "gamma 1.0..9.0 2"),
        ("`uniform()`", SINGLE, "uniform()"),
        ("`choice` from a list of 10", CHOOSING, "choice, list of 10"),
        ("`chance`", CHOOSING, "chance"),
        ("`draw` of `bernoulli`", SINGLE, "draw bernoulli"),
        ("`draw` of `pareto`", SINGLE, "draw pareto"),
    ]),
    "bulk": ({"`Dist`": "", "ns a value": "BEST ns", "Times NumPy": "BEST / NumPy", "Times oneMKL": "BEST / oneMKL"}, [
        (f"`{dist}`", PACKED, dist) for dist in [
            "uniform", "{uniform, 1000}", "normal", "{exponential, 1}", "{log_normal, 0, 1}",
            "{gamma, 2.5, 1}", "{beta, 0.5, 0.5}", "{poisson, 4}",
            "{binomial, 20, 0.3}", "{geometric, 0.1}",
        ]
    ]),
    "data": ({"Call": "", "ns an element": "BEST ns", "Times NumPy": "BEST / NumPy"}, [
        ("`packed_shuffle` of 100,000 `f64`", DATA, "packed_shuffle of 100000 f64"),
        ("`packed_shuffle` of 10 million `f64`", DATA, "packed_shuffle of 10000000 f64"),
        ("`packed_shuffle` of rows of 784 bytes", DATA, "packed_shuffle of 60000 rows of 784 bytes"),
        ("`packed` choices from rows", DATA, "packed choice of rows"),
        ("`packed` choices from a tuple", DATA, "packed choice of a tuple"),
        ("`list` of choices from a tuple", DATA, "list choice of a tuple"),
        ("`packed_sample` of a tenth", DATA, "packed_sample of a tenth"),
        ("`sample` of a tenth of a tuple", DATA, "sample of a tenth of a tuple"),
        ("`weighted_choice` from 50,000 packed weights", DATA, "weighted_choice of 50000 packed weights"),
        ("`packed` integers over all 64 bits", DATA, "packed integers over all 64 bits"),
    ]),
    "jobs": ({"Job": "", "Times plain Elixir": "times plain", "Times NumPy": "times NumPy"}, [
        ("a bootstrap interval", JOBS, "bootstrap"),
        ("a permutation test", JOBS, "permutation test"),
        ("splitting features and labels in step", JOBS, "train and test split"),
        ("a Gillespie simulation", JOBS, "Gillespie"),
        ("shuffling 60,000 images", JOBS, "epoch"),
        ("a Monte Carlo of pi", JOBS, "pi"),
    ]),
    "tasks": ({"Job": "", "Times NumPy": "times NumPy"}, [
        ("a token from 128,000 logits", TASKS, "token, f32"),
        ("the same with `top_k` and `top_p`", TASKS, "token, top_k and top_p"),
        ("the same with `top_p` alone", TASKS, "token, top_p"),
        ("bootstrap medians", TASKS, "bootstrap medians"),
        ("an Asian option", TASKS, "Asian option"),
        ("resampling particles", TASKS, "resampling particles"),
        ("stratified folds", TASKS, "stratified folds"),
        ("sums of 3d6", TASKS, "sums of 3d6"),
    ]),
    "each": ({"Distribution": "", "ns a value": "`packed` ns", "Times NumPy": "times NumPy"}, [
        ("`normal`", EACH, "normal 1.0..9.0 1.0..9.0"),
        ("`gamma`", EACH, "gamma 1.0..9.0 2"),
        ("`bernoulli`", EACH, "bernoulli 0.05..0.95"),
        ("`poisson`, means up to 20", EACH, "poisson 0.0..20.0"),
        ("`binomial`, up to 1,000 trials", EACH, "binomial 100..1000 0.05..0.95"),
        ("`negative_binomial`, P under 0.02", EACH, "negative_binomial 1.0..9.0 0.001..0.02"),
    ]),
    "erlang": ({"Erlang loop": "", **LOOP}, [
        ("a list of `rand:uniform(N)`", LOOPS, "uniform(N)"),
        ("a list of `rand:normal()`", LOOPS, "normal()"),
        ("arithmetic on each draw", LOOPS, "uniform() * N"),
        ("a random walk", SMALL, "random walk"),
        ("a dice game, through helper functions", SMALL, "dice game"),
        ("mutating a list of genes", SMALL, "mutation"),
        ("a loop with effects, left as written", SMALL, "a loop with effects"),
    ]),
    "elixir": ({"Elixir loop": "", **LOOP}, [
        ("`for` with `:rand.uniform(6)`", ELIXIR, "for, :rand.uniform(6)"),
        ("`for` with `Enum.random` of a list", ELIXIR, "for, Enum.random(@list)"),
        ("`Enum.shuffle`", ELIXIR, "Enum.shuffle of a list"),
        ("`Enum.reduce`, through a helper function", ELIXIR, "Enum.reduce through a helper"),
    ]),
}
TABLES["headline"] = (TABLES["jobs"][0], TABLES["jobs"][1][:4])
TABLES["unedited"] = ({"Unedited code": "", **LOOP}, [
    ("a list of 1,000 `rand:uniform(N)`", LOOPS, "uniform(N)"),
    ("`Enum.shuffle` of 1,000", ELIXIR, "Enum.shuffle of a list"),
    ("a random walk", SMALL, "random walk"),
    ("`rand:uniform` in a loop with effects", SMALL, "a loop with effects"),
])


def newest_results() -> Results:
    file = max((ROOT / "_build/bench").glob("otp*/results.md"), key=lambda file: file.stat().st_mtime)
    results: Results = {}
    for section in file.read_text().split("\n### ")[1:]:
        title, *lines = section.splitlines()
        head, _, *rows = [line[2:-2].split(" | ") for line in lines if line.startswith("|")]
        results[title] = {row[0]: dict(zip(head, row)) for row in reversed(rows)}
    return results


def measured(results: Results, title: str, row: str, column: str) -> float:
    """BEST stands for the CPU's best vector path."""
    cells = next((rows for name, rows in results.items() if name.startswith(title)), {})[row]
    pattern = column.replace("BEST", r"(avx\d+|sse4|neon|portable)")
    name = next((name for name in cells if re.fullmatch(pattern, name)), column)
    return float(cells[name].split()[0])


def column_of(results: Results, table: str, heading: str) -> dict[str, float]:
    columns, rows = TABLES[table]
    return {label: measured(results, title, row, columns[heading]) for label, title, row in rows}


def two_digits(value: float) -> str:
    return f"{value:,.0f}" if value >= 9.95 else f"{value:.1f}" if value >= 0.1 else f"{value:.2f}"


def markdown(results: Results, table: Table) -> str:
    columns, rows = table
    _, *sources = columns.values()
    lines = [list(columns), ["---"] + ["--:"] * len(sources)]
    for label, title, row in rows:
        lines.append([label] + [two_digits(measured(results, title, row, source)) for source in sources])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def write_tables() -> None:
    """Writes all or none, so that they always come from one run."""
    results = newest_results()
    try:
        tables = {name: markdown(results, table) for name, table in TABLES.items()}
    except KeyError:
        print("\nLeft the manual's tables alone: they need a whole run, with MKL=1.")
        return
    marked = re.compile(r"(<!-- make bench: (\w+) -->\n\n)(?:\|.*\n)*")
    for page in PAGES:
        page.write_text(marked.sub(lambda found: found[1] + tables[found[2]], page.read_text()))
    print("\nWrote the tables of the README and of docs/performance.md.")
