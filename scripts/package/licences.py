"""Prints the licences of all that the library links, from what cargo says of its crates."""

import json
import re
import subprocess
from html import unescape
from pathlib import Path

ROOT = Path(__file__).parents[2]
LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)


def run(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def linked_crates() -> list[dict]:
    tree = run("cargo", "tree", "--locked", "--package=rand_nif", "--edges=normal,no-proc-macro",
               "--target=all", "--prefix=none")
    linked = set(re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE))
    crates = json.loads(run("cargo", "metadata", "--locked", "--format-version=1"))["packages"]
    return [crate for crate in crates if crate["source"] and (crate["name"], crate["version"]) in linked]


def texts(crate: dict) -> list[str]:
    files = sorted(Path(crate["manifest_path"]).parent.iterdir())
    found = [file.read_text("utf-8") for file in files if file.is_file() and LICENCE_FILE.match(file.name)]
    if not found and re.search(r"(^|/| OR )Apache-2.0($|/| OR )", crate["license"]):
        return ["The crate has no licence file. It is used under the Apache License 2.0, in LICENSE."]
    if not found:
        raise SystemExit(f"{crate['name']} has no licence text")
    return found


def standard_library() -> str:
    """Rust's own account of the standard library and of the crates inside it."""
    page = Path(run("rustc", "--print", "sysroot").strip(), "share/doc/rust/COPYRIGHT-library.html")
    if not page.exists():
        return "It is used under the Apache License 2.0, in LICENSE."
    body = page.read_text("utf-8").partition("<body>")[2]
    return re.sub(r"\n\s*\n", "\n\n", unescape(re.sub(r"<[^>]*>", "", body)))


def main() -> None:
    print("The NIF library links the following work, each under its own licence.")
    sections = [(f"{c['name']} {c['version']} ({c['license']})", texts(c)) for c in linked_crates()]
    for title, parts in sections + [("The Rust standard library", [standard_library()])]:
        print(f"\n{'=' * 80}\n{title}\n{'=' * 80}\n", *parts, sep="\n")


main()
