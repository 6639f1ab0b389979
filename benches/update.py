#!/usr/bin/env python3
"""Times an update beside a new search, after 1% of the nodes have been added to a list of links between ids."""

import argparse
import json
import random
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("network", type=Path)
parser.add_argument("flags", nargs=argparse.REMAINDER, help="further flags for every run")
parser.add_argument("--infomap", type=Path, default=Path("target/release/infomap"))
parser.add_argument("--runs", type=int, default=5)
ARGS = parser.parse_args()


def run(network: Path, folder: Path, *flags: str | Path) -> tuple[float, Any]:
    """Returns the seconds of a run, and then the summary of another, because a summary takes time too."""
    command = [ARGS.infomap, network, folder, "--out-name", "map", "--silent", *ARGS.flags, *flags]
    start = time.perf_counter()
    subprocess.run(command, check=True)
    seconds = time.perf_counter() - start
    return seconds, json.loads(subprocess.check_output([*command, "--summary-json", "-"]))


with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch)
    lines = [line for line in ARGS.network.read_text().splitlines() if line[:1].isdigit()]
    ids = sorted({word for line in lines for word in line.split()[:2]})
    added = set(random.Random(1).sample(ids, len(ids) // 100))
    (folder / "old.txt").write_text("".join(f"{line}\n" for line in lines if added.isdisjoint(line.split()[:2])))
    run(folder / "old.txt", folder / "old")
    update: list[str | Path] = ["--update", folder / "old" / "map.tree"]
    kinds = {"new search": [], "update": update, "frozen": [*update, "--freeze"]}
    rounds = [[run(ARGS.network, folder / kind, *flags) for kind, flags in kinds.items()] for _ in range(ARGS.runs)]
    for place, kind in enumerate(kinds):
        ratio = statistics.median(runs[place][0] / runs[0][0] for runs in rounds)
        summary, fresh = rounds[0][place][1], rounds[0][0][1]
        longer = summary["codelength"] / fresh["codelength"] - 1
        moved = f", {summary['changes']['moved'] / (len(ids) - len(added)):.1%} of the old nodes moved" if place else ""
        print(f"{kind}: {ratio:.2f} of the time, code {longer:+.2%}{moved}")
