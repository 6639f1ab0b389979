"""Prints the licences of all crates that are compiled into a package, for the archives of a release.

usage: python .ci/licenses.py MANIFEST TARGET
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

LICENSE_NAMES = ("LICENSE", "LICENCE", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE")


def linked_crates(manifest: str, target: str) -> list[dict[str, Any]]:
    words = ["cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", target, "--manifest-path"]
    metadata = json.loads(subprocess.run([*words, manifest], check=True, stdout=subprocess.PIPE).stdout)
    dependencies = {node["id"]: node["deps"] for node in metadata["resolve"]["nodes"]}
    reached, pending = set(), [metadata["resolve"]["root"]]
    while pending:
        for dependency in dependencies[pending.pop()]:
            is_linked = any(use["kind"] is None for use in dependency["dep_kinds"])
            if is_linked and dependency["pkg"] not in reached:
                reached.add(dependency["pkg"])
                pending.append(dependency["pkg"])
    return [crate for crate in metadata["packages"] if crate["id"] in reached]


def notice(crate: dict[str, Any]) -> str:
    """Some crates bundle a C library one folder down, with a licence of its own. A few ship no licence file at all."""
    folder = Path(crate["manifest_path"]).parent
    files = [file for file in sorted([*folder.glob("*"), *folder.glob("*/*")]) if file.is_file()]
    licenses = [file for file in files if file.name.upper().startswith(LICENSE_NAMES)]
    heading = f"{crate['name']} {crate['version']}, under {crate['license']}, from {crate['repository']}"
    texts = [file.read_text(encoding="utf-8", errors="replace") for file in licenses]
    return "\n\n".join(["=" * 100, heading, *crate["authors"], *texts, ""])


if __name__ == "__main__":
    sys.stdout.buffer.write("".join(map(notice, linked_crates(*sys.argv[1:]))).encode())
