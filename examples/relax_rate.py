#!/usr/bin/env python3
"""Prints the code lengths of the paper's toy network against the relax rate r."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

from common import EXAMPLES, add_binary_option, binary, print_table, summary

RATES = [0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.71, 0.72, 0.8, 0.9, 1.0]
LAYERS_AS_MODULES = "# layer node cluster\n1 1 1\n1 4 1\n1 5 1\n2 1 2\n2 2 2\n2 3 2\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--csv", action="store_true", help="print CSV, not Markdown")
    add_binary_option(parser)
    args = parser.parse_args()
    infomap = binary(args.infomap)

    rows = [["r", "One module", "Two modules", "Found", "Modules found"]]
    with tempfile.TemporaryDirectory() as folder:
        two_modules = Path(folder) / "two.clu"
        two_modules.write_text(LAYERS_AS_MODULES)
        for rate in RATES:
            network = [EXAMPLES / "fig3a.net", "--multilayer-relax-rate", rate]
            found, given = summary(infomap, *network), summary(infomap, *network, "-c", two_modules, "--no-infomap")
            lengths = [found["one_level_codelength"], given["codelength"], found["codelength"]]
            rows.append([f"{rate:.2f}", *(f"{bits:.4f}" for bits in lengths), str(found["top_modules"])])
    print_table(rows, args.csv)


if __name__ == "__main__":
    main()
