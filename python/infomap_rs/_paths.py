"""Adds paths that a program holds as lists or arrays of nodes."""

from collections.abc import Hashable, Iterable, Mapping
from itertools import islice
from numbers import Real
from typing import Any

from ._errors import ArgumentError, warn
from ._graphs import numbered
from ._native import Network


def _is_missing(node: Any) -> bool:
    """Whether a node is None, empty text, NaN, or the NA of pandas, which cannot even be compared with itself."""
    try:
        return node is None or bool(node != node or isinstance(node, str) and not node)
    except TypeError:
        return True


def _whole_if_possible(node: Any) -> Any:
    """NaN as padding turns the ids in an array into floats."""
    return int(node) if isinstance(node, float) and node.is_integer() else node


def add_paths(network: Network, paths: Iterable[Any], end_with_weights: bool) -> None:
    visits: list[Hashable] = []
    lengths, weights, padded = [], [], 0
    for path, weight in paths.items() if isinstance(paths, Mapping) else ((path, 1.0) for path in paths):
        if isinstance(path, str) or not isinstance(path, Iterable):
            raise ArgumentError(f"each path must be a list of nodes, but {path!r} is not")
        items = path.tolist() if hasattr(path, "tolist") else list(path)
        weights.append(items.pop() if items and end_with_weights else weight)
        present = [place for place, item in enumerate(items) if not _is_missing(item)]
        if present and present[-1] - present[0] >= len(present):
            raise ArgumentError(f"path number {len(weights)} has a missing node between others; split the path there")
        padded += len(present) < len(items)
        lengths.append(len(present))
        visits += (_whole_if_possible(items[place]) for place in present)
    if padded:
        warn(f"missing values at the ends of {padded} paths are taken for padding, and are left out")
    ids = numbered(visits, first=1)
    if ids != visits:
        names = dict.fromkeys(visits)
        negative = next((name for name in names if isinstance(name, Real) and float(name) < 0), None)
        if negative is not None:
            raise ArgumentError(
                f"{negative} could be a node or padding; mask it or replace it with None, or give the nodes as strings"
            )
        network._name_range(1, list(map(str, names)))
    rest = iter(ids)
    for length, weight in zip(lengths, weights, strict=True):
        network._add_path(list(islice(rest, length)), weight)
