#!/usr/bin/env python3
"""Races this Infomap against the released C++ one (`pip install infomap`) on any networks.

Both get the same file, flags and threads, one after the other, and are timed as whole processes. The
C++ program's Python start-up is subtracted from its time and memory. It also scores both trees, so the
codelengths are measured alike. Put flags for both programs after `--`.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

PEAK_UNITS_PER_MB = 1 << (20 if sys.platform == "darwin" else 10)


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def run(*command: object) -> Usage:
    words = [str(word) for word in command]
    start = time.perf_counter()
    child = subprocess.Popen(words, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise SystemExit(f"exit {child.returncode}: {' '.join(words)}")
    return Usage(time.perf_counter() - start, usage.ru_maxrss / PEAK_UNITS_PER_MB)


def measure(program: str, judge: str, network: Path, flags: list[str], search: list[object]) -> tuple[Usage, float]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        usage = run(program, network, folder, *flags, *search, "--tree", "--out-name", "map", "--silent")
        tree = next(file for file in (folder / "map_states.tree", folder / "map.tree") if file.exists())
        scored = folder / "scored.json"
        run(judge, network, "-0", *flags, "-c", tree, "--no-infomap", "--silent", "--summary-json", scored)
        return usage, float(json.loads(scored.read_text())["codelength"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("networks", nargs="+", type=Path)
    parser.add_argument("--theirs", required=True, help="the C++ Infomap's command")
    parser.add_argument("--ours", default=str(Path(__file__).parent.parent / "target/release/infomap"))
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--trials", type=int, default=1)
    parser.add_argument("--seed", type=int, default=1)
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    args, flags = parser.parse_args(sys.argv[1:split]), sys.argv[split + 1 :]

    search: list[object] = ["-N", args.trials, "--seed", args.seed, "--num-threads", args.threads]
    if args.threads > 1 and args.trials > 1:
        search.append("--parallel-trials")
    start_up = min(run(args.theirs, "--version") for _ in range(3))
    speedups, lengths = [], []
    print("| Network | C++ s | Our s | Speed-up | C++ bits | Our bits | Longer | C++ MB | Our MB |")
    print("|---" + "|---:" * 8 + "|")
    for network in args.networks:
        ours, our_bits = measure(args.ours, args.theirs, network, flags, search)
        theirs, their_bits = measure(args.theirs, args.theirs, network, flags, search)
        seconds = max(theirs.seconds - start_up.seconds, 1e-3)
        speedups.append(seconds / ours.seconds)
        lengths.append(our_bits / their_bits if their_bits else 1.0)
        print(
            f"| {network.stem} | {seconds:.2f} | {ours.seconds:.2f} | {speedups[-1]:.1f} "
            f"| {their_bits:.5f} | {our_bits:.5f} | {lengths[-1] - 1:+.2%} "
            f"| {theirs.megabytes - start_up.megabytes:.0f} | {ours.megabytes:.0f} |",
            flush=True,
        )
    print(f"\nGeometric means: {geometric_mean(speedups):.1f}x, codelength {geometric_mean(lengths) - 1:+.2%}")


if __name__ == "__main__":
    main()
