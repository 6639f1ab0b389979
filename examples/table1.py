#!/usr/bin/env python3
"""Prints the paper's Table 1 for four quarters of pathways: orders 1 to 3, in 1, 2 and 4 layers."""

from __future__ import annotations

import argparse
import statistics
import tempfile
import time
from pathlib import Path

from common import add_binary_option, binary, print_table, summary
from journeys import journeys

RELAX_RATE = 0.25
LAYERINGS = [[[1, 2, 3, 4]], [[1, 2], [3, 4]], [[1], [2], [3], [4]]]
COLUMNS = {
    "N_P": ("physical_nodes", ".0f"),
    "N_S": ("states", ".0f"),
    "N_L": ("links", ".0f"),
    "H": ("entropy_rate", ".2f"),
    "D": ("mean_depth", ".1f"),
    "P": ("module_perplexity", ".1f"),
    "A": ("module_assignments", ".1f"),
}


def pool(quarters: list[Path], numbers: list[int], folder: Path) -> Path:
    """Pools the paths of several files by joining the files, which works because sections may repeat."""
    if len(numbers) == 1:
        return quarters[numbers[0] - 1]
    pooled = folder / f"{'+'.join(map(str, numbers))}{''.join(quarters[0].suffixes)}"
    separator = b"" if quarters[0].suffix == ".gz" else b"\n"
    pooled.write_bytes(separator.join(quarters[number - 1].read_bytes() for number in numbers))
    return pooled


def medians(infomap: str, layers: list[Path], order: int, runs: int, flags: list[str]) -> list[str]:
    results, seconds = [], []
    for seed in range(1, runs + 1):
        start = time.perf_counter()
        model = ["--markov-order", order, "--multilayer-relax-rate", RELAX_RATE, "--seed", seed]
        results.append(summary(infomap, *layers, *model, *flags)["statistics"])
        seconds.append(time.perf_counter() - start)
    cells = [format(statistics.median(result[key] for result in results), style) for key, style in COLUMNS.values()]
    return [*cells, f"{statistics.median(seconds):.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("quarters", nargs="*", type=Path, help="four path files (default: made-up journeys)")
    parser.add_argument("--csv", action="store_true", help="print CSV, not Markdown")
    parser.add_argument("--runs", type=int, default=10, help="runs to take the medians of (default: 10)")
    parser.add_argument("--weighted-paths", action="store_true", help="each path of names ends in a count")
    add_binary_option(parser)
    args = parser.parse_args()
    if len(args.quarters) not in (0, 4) or not all(quarter.is_file() for quarter in args.quarters):
        parser.error("give four existing path files, or none")
    infomap, flags = binary(args.infomap), ["--input-format", "paths"] + ["--weighted-paths"] * args.weighted_paths

    rows = [["Quarters", "m", "l", *COLUMNS, "Time (s)"]]
    with tempfile.TemporaryDirectory() as folder:
        quarters = args.quarters or [Path(folder) / f"{quarter}.net" for quarter in (1, 2, 3, 4)]
        if not args.quarters:
            for seed, quarter in enumerate(quarters):
                quarter.write_text(journeys(5000, seed), encoding="utf-8")
        for order in (1, 2, 3):
            for layering in LAYERINGS:
                layers = [pool(quarters, numbers, Path(folder)) for numbers in layering]
                name = " ".join("+".join(map(str, numbers)) for numbers in layering)
                rows.append([name, str(order), str(len(layers)), *medians(infomap, layers, order, args.runs, flags)])
    print_table(rows, args.csv)


if __name__ == "__main__":
    main()
