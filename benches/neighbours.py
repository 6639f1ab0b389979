#!/usr/bin/env python3
"""Times the approximate search for nearest neighbours beside pynndescent and hnswlib, and checks the map that it gives.

It needs NumPy, scikit-learn and those two packages. Each peer works harder until its recall reaches 0.98, or until it
has taken `--patience` times as long as we do.
"""

import argparse
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import hnswlib  # type: ignore[import-not-found, import-untyped, unused-ignore]
import numpy as np  # type: ignore[import-not-found, unused-ignore]
import pynndescent  # type: ignore[import-not-found, import-untyped, unused-ignore]
from sklearn import metrics, neighbors  # type: ignore[import-not-found, import-untyped, unused-ignore]

NEIGHBOURS = 10
SAMPLE = 2000
WANTED_RECALL = 0.98

Trials = Iterator[tuple[str, float, Any]]


def clustered(items: int, groups: int, spread: float) -> tuple[Any, Any]:
    rng = np.random.default_rng(1)
    planted = rng.integers(groups, size=items)
    return (rng.normal(size=(groups, 64))[planted] + spread * rng.normal(size=(items, 64))).astype(np.float32), planted


def by_pynndescent(vectors: Any) -> Trials:  # noqa: ANN401
    """Yields each setting, the seconds that it takes, and the neighbours of the sample. Compiling is not timed."""
    pynndescent.NNDescent(vectors[:5000], n_jobs=-1)
    for count in 15, 30, 45, 60:
        start = time.perf_counter()
        found = pynndescent.NNDescent(vectors, n_neighbors=count, n_jobs=-1, random_state=1).neighbor_graph[0]
        yield f"n_neighbors={count}", time.perf_counter() - start, found[:SAMPLE]


def by_hnswlib(vectors: Any) -> Trials:  # noqa: ANN401
    """Yields the same. The time to query all vectors is extrapolated from a tenth of them."""
    start = time.perf_counter()
    index = hnswlib.Index("l2", vectors.shape[1])
    index.init_index(len(vectors), M=16, ef_construction=100)
    index.add_items(vectors)
    building = time.perf_counter() - start
    for breadth in 20, 30, 45, 70, 100, 200, 400:
        index.set_ef(breadth)
        start = time.perf_counter()
        found = index.knn_query(vectors[: max(SAMPLE, len(vectors) // 10)], NEIGHBOURS + 1)[0]
        yield f"ef={breadth}", building + (time.perf_counter() - start) * len(vectors) / len(found), found[:SAMPLE]


def run(infomap: Path, file: Path, *flags: str | Path) -> tuple[float, str]:
    start = time.perf_counter()
    done = subprocess.run([infomap, file, "-i", "vectors", *flags], capture_output=True, text=True, check=True)
    return time.perf_counter() - start, done.stdout


def compare_times(infomap: Path, file: Path, items: int, groups: int, patience: float) -> None:
    vectors, _ = clustered(items, groups, 1)
    np.save(file, vectors)
    ours, summary = run(infomap, file, "-0", "--no-infomap", "--knn-search", "approximate")
    recall = re.findall(r"recall of ([\d.]+)", summary)[0]
    print(f"{items:,} x 64 in {groups} groups, {os.cpu_count()} cores: {ours:.1f} s with reading, recall {recall}")
    exact = neighbors.NearestNeighbors(algorithm="brute").fit(vectors).kneighbors(vectors[:SAMPLE], NEIGHBOURS + 1)[1]
    for peer in by_pynndescent, by_hnswlib:
        for setting, seconds, found in peer(vectors):
            hits = sum(len(set(own) & set(true[1:])) for own, true in zip(found, exact, strict=True))
            reached = hits / (NEIGHBOURS * SAMPLE)
            print(f"  {peer.__name__}, {setting}: {seconds:.1f} s, recall {reached:.3f}, ratio {seconds / ours:.1f}")
            if reached >= WANTED_RECALL or seconds > patience * ours:
                break


def compare_maps(infomap: Path, file: Path) -> None:
    for spread in 1, 1.8:
        vectors, planted = clustered(100_000, 100, spread)
        np.save(file, vectors)
        for search in "exact", "approximate":
            seconds, _ = run(infomap, file, file.parent, "-o", "tree", "--knn-search", search)
            rows = [line.split() for line in file.with_suffix(".tree").read_text().splitlines() if line[0] != "#"]
            groups, paths = [planted[int(row[-1]) - 1] for row in rows], [row[0] for row in rows]
            top, bottom = [path.partition(":")[0] for path in paths], [path.rpartition(":")[0] for path in paths]
            scores = " and ".join(f"{metrics.adjusted_mutual_info_score(groups, level):.4f}" for level in (top, bottom))
            print(f"100,000 x 64, spread {spread}, {search}: {seconds:.1f} s, AMI at the top and the bottom {scores}")


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--infomap", type=Path, default=Path("target/release/infomap"))
parser.add_argument("--items", type=int, default=1_000_000)
parser.add_argument("--groups", type=int, default=1000)
parser.add_argument("--patience", type=float, default=20)
arguments = parser.parse_args()
with tempfile.TemporaryDirectory() as scratch:
    stored = Path(scratch, "vectors.npy")
    compare_maps(arguments.infomap, stored)
    compare_times(arguments.infomap, stored, arguments.items, arguments.groups, arguments.patience)
