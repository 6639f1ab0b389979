"""`run`, which clusters any kind of network in one call."""

import os
from collections.abc import Hashable, Iterable, Mapping
from itertools import islice
from typing import Any

from . import _arrays, _graphs
from ._errors import ArgumentError
from ._infomap import Infomap
from ._options import Arguments
from ._result import Result


def run(
    input: Any = None,
    *,
    paths: Iterable[Iterable[Hashable]] | None = None,
    args: Arguments = None,
    initial_partition: Mapping[Any, Hashable] | None = None,
    **options: Any,
) -> Result:
    """Finds the modules of a network. Options are the command's: keywords in snake case, or flags in `args`.

    `input` is one of:
    - a file's path, or a list of them, each a layer;
    - links: rows of a source, a target and perhaps a weight, in any iterable or a NumPy array;
    - an adjacency matrix, from SciPy, NumPy or pandas;
    - a pandas frame of links between ids or names, with the columns `source`, `target`, and perhaps `weight` and
      `layer`, or those that the option `columns` names;
    - a networkx or igraph graph, or an `Infomap`.

    Give `paths` instead of `input` for lists of nodes that were visited in turn, or for a dict from tuples of nodes to
    their counts. The option `markov_order` says how many nodes a state remembers.
    """
    im = built(input, paths, args, options)
    if isinstance(input, Infomap):
        return im.run(args, initial_partition, **options)
    return im.run(initial_partition=initial_partition)


def built(input: Any, paths: Iterable[Any] | None, args: Arguments, options: Mapping[str, Any]) -> Infomap:
    """Builds the network that the arguments of `run` describe."""
    if (input is None) == (paths is None):
        raise ArgumentError("give either a network or paths")
    if isinstance(input, Infomap):
        return input
    im = Infomap(args, **options)
    if paths is None:
        _add(im, input)
    else:
        _add_paths(im, paths)
    return im


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _add(im: Infomap, input: Any) -> None:
    if _is_path(input):
        im.read_file(input)
    elif isinstance(input, list | tuple) and input and all(map(_is_path, input)):
        im.read_file(input[0])
        for path in input[1:]:
            layer = Infomap()
            layer._read(path, False, im._flags)
            im._add_layer(layer)
    elif _arrays.is_array(input):
        _arrays.add_array(im, input, im._flags)
    elif _arrays.is_frame(input):
        _arrays.add_frame(im, input, im._flags)
    elif _arrays.is_sparse(input):
        _arrays.add_matrix(im, input, im._flags.directed)
    elif _arrays.is_instance(input, "networkx", "Graph"):
        im.add_networkx_graph(input)
    elif _arrays.is_instance(input, "igraph", "Graph"):
        im.add_igraph_graph(input)
    elif isinstance(input, Iterable) and not isinstance(input, Mapping):
        im.add_links(input)
    else:
        raise ArgumentError(f"cannot read a network from a {type(input).__name__}")


def _add_paths(im: Infomap, paths: Iterable[Any]) -> None:
    visits: list[Hashable] = []
    lengths, weights = [], []
    for path, weight in paths.items() if isinstance(paths, Mapping) else ((path, 1.0) for path in paths):
        if isinstance(path, str) or not isinstance(path, Iterable):
            raise ArgumentError(f"each path must be a list of nodes, but {path!r} is not")
        nodes = list(path)
        weights.append(nodes.pop() if nodes and im._flags.weighted_paths else weight)
        lengths.append(len(nodes))
        visits += nodes
    ids = _graphs.numbered(visits, first=1)
    if ids != visits:
        im._name_range(1, list(map(str, dict.fromkeys(visits))))
    rest = iter(ids)
    for length, weight in zip(lengths, weights, strict=True):
        im._add_path(list(islice(rest, length)), weight)
