#!/usr/bin/env python3
"""Checks that two builds of infomap write the same rows, for example before and after a refactoring.

Each line of the list names a network file, followed by the flags to run it with. Comment lines in the output files are
not compared, because they hold the version and the time of the run.
"""

import argparse
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path


def rows(binary: Path, arguments: list[str]) -> dict[str, list[bytes]]:
    """Runs a binary, and returns the rows of each file that it wrote."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([binary, *arguments, folder, "-o", "ftree,clu", "--silent"], check=True)
        return {
            file.name: [line for line in file.read_bytes().splitlines() if not line.startswith(b"#")]
            for file in Path(folder).iterdir()
        }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("before", type=Path, help="the binary to compare with")
    parser.add_argument("after", type=Path, help="the binary to check")
    parser.add_argument("runs", type=Path, help="a file with a network and its flags on each line")
    args = parser.parse_args()
    runs = [line for line in args.runs.read_text().splitlines() if line.strip()]
    different = 0
    for run in runs:
        before, after = (rows(binary, shlex.split(run)) for binary in (args.before, args.after))
        is_same = bool(before) and before == after
        different += not is_same
        print("same     " if is_same else "DIFFERENT", run, flush=True)
    print(f"{len(runs) - different} of {len(runs)} runs give the same rows")
    return 1 if different else 0


if __name__ == "__main__":
    sys.exit(main())
