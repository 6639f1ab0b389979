#!/usr/bin/env python3
"""Times the reading of a large event log, and the exact search for neighbours beside that of scikit-learn.

It needs NumPy, pandas, pyarrow, scikit-learn and GNU time.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np  # type: ignore[import-not-found, unused-ignore]
import pandas as pd  # type: ignore[import-not-found, import-untyped, unused-ignore]

SCIKIT_LEARN = """
import sys, time, numpy, sklearn.neighbors
vectors = numpy.load(sys.argv[1])
start = time.perf_counter()
sklearn.neighbors.kneighbors_graph(vectors, 10, metric=sys.argv[2], n_jobs=-1)
print(time.perf_counter() - start)
"""


def measure(*command: str | Path) -> tuple[float, float, str]:
    """Returns the seconds that a command takes, its peak memory in MiB, and what it prints."""
    start = time.perf_counter()
    run = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True)
    if run.returncode != 0:
        sys.exit(run.stderr)
    return time.perf_counter() - start, int(run.stderr.split()[-1]) / 1024, run.stdout


def time_event_log(infomap: Path, folder: Path, rows: int) -> None:
    rng = np.random.default_rng(1)
    users = rng.integers(rows // 20, size=rows)
    log = pd.DataFrame(
        {
            "user": "u" + pd.Series(users).astype(str),
            "when": pd.to_datetime(1_700_000_000 + rng.integers(30 * 86_400, size=rows), unit="s"),
            "place": "p" + pd.Series(users % 100 * 10 + rng.integers(12, size=rows)).astype(str),
        }
    )
    log.to_csv(folder / "log.csv", index=False)
    log.to_parquet(folder / "log.parquet")
    for name in "log.csv", "log.parquet":
        flags = ["-0", "--columns", "path=user,time=when,node=place", "--max-gap", "3d"]
        for order in "2", "auto":
            seconds, memory, _ = measure(infomap, folder / name, *flags, "--markov-order", order)
            print(f"{name}, {rows:,} rows, a whole run at order {order}: {seconds:.1f} s, {memory:.0f} MiB")


def time_neighbours(infomap: Path, folder: Path, items: int) -> None:
    rng = np.random.default_rng(1)
    vectors = rng.normal(size=(100, 64))[rng.integers(100, size=items)] + rng.normal(size=(items, 64))
    np.save(folder / "vectors.npy", vectors.astype(np.float32))
    for metric in "euclidean", "cosine":
        flags = ["-0", "--no-infomap", "-i", "vectors", "--knn-search", "exact", "--metric", metric]
        seconds, memory, _ = measure(infomap, folder / "vectors.npy", *flags)
        _, their_memory, printed = measure(sys.executable, "-c", SCIKIT_LEARN, folder / "vectors.npy", metric)
        print(
            f"{items:,} x 64, {metric}, {os.cpu_count()} cores: {seconds:.1f} s and {memory:.0f} MiB with reading;",
            f"scikit-learn {float(printed):.1f} s and {their_memory:.0f} MiB; ratio {float(printed) / seconds:.2f}",
        )


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--infomap", type=Path, default=Path("target/release/infomap"))
parser.add_argument("--rows", type=int, default=10_000_000)
parser.add_argument("--items", type=int, default=100_000)
arguments = parser.parse_args()
with tempfile.TemporaryDirectory() as scratch:
    time_event_log(arguments.infomap, Path(scratch), arguments.rows)
    time_neighbours(arguments.infomap, Path(scratch), arguments.items)
