"""What the example scripts share: finding the binary, and running it for its summary."""

from __future__ import annotations

import argparse
import json
import subprocess
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).resolve().parent


def add_binary_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--infomap", help="the binary to run (default: build this checkout's)")


def binary(given: str | None) -> str:
    if given:
        return given
    target = EXAMPLES.parent / "target"
    subprocess.run(["cargo", "build", "--release", "--quiet", "--target-dir", target], cwd=EXAMPLES, check=True)
    return str(target / "release" / "infomap")


def summary(infomap: str, *arguments: object) -> dict[str, Any]:
    command = [infomap, *map(str, arguments), "--no-file-output", "--silent", "--summary-json", "-"]
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if done.returncode:
        raise SystemExit(done.returncode)
    result: dict[str, Any] = json.loads(done.stdout)
    return result


def print_table(rows: list[list[str]], as_csv: bool) -> None:
    """Prints rows as a table, with the first row as its header. For CSV, no cell may hold a comma."""
    if as_csv:
        print("\n".join(",".join(row) for row in rows))
        return
    for row in [rows[0], ["---:"] * len(rows[0]), *rows[1:]]:
        print("| " + " | ".join(row) + " |")
