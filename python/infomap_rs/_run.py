"""`run`, which clusters any kind of network in one call."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _arrays, _paths, _tables
from ._errors import ArgumentError, warn
from ._infomap import Groups, Infomap
from ._libraries import is_array, is_instance, is_sparse
from ._network import Network
from ._options import listing_options
from ._result import Result
from ._settings import Arguments, OptionSet, combined

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._keywords import Keywords


@listing_options
def run(
    input: Any = None,
    *,
    paths: Iterable[Iterable[Hashable]] | None = None,
    args: Arguments = None,
    options: OptionSet = None,
    initial_partition: Groups | None = None,
    weight: str | None = "weight",
    **keywords: "Unpack[Keywords]",
) -> Result:
    """Finds the modules of a network. Options are the command's: keywords, an `Options`, or flags in `args`.

    `input` is one of:
    - a file's path, or a list of them, each a layer;
    - a frame of pandas, polars or PyArrow, which is read as the command reads a table;
    - links: rows of a source, a target and perhaps a weight, in any iterable or a NumPy array;
    - an adjacency matrix, from SciPy, NumPy or pandas;
    - a networkx or igraph graph, whose attribute `weight` holds the weights unless that is None;
    - a `Network` or an `Infomap`.

    Give `paths` instead of `input` for lists of nodes that were visited in turn, or for a dict from tuples of nodes to
    their counts. The option `markov_order` says how many nodes a state remembers.
    """
    given = combined(options, keywords)
    im, is_new = built(input, paths, args, given, weight)
    return im._run(None, initial_partition, {}) if is_new else im._run(args, initial_partition, given)


def built(
    input: Any, paths: Iterable[Any] | None, args: Arguments, keywords: Mapping[str, Any], weight: str | None = "weight"
) -> tuple[Infomap, bool]:
    """Returns the network that the arguments of `run` describe, and whether it was built here, with their options."""
    if (input is None) == (paths is None):
        raise ArgumentError("give either a network or paths")
    if weight != "weight" and not (is_instance(input, "networkx", "Graph") or is_instance(input, "igraph", "Graph")):
        problem = f"weight={weight!r} applies only to a graph; for a table, choose the weights with columns="
        if weight is not None:
            raise ArgumentError(problem)
        warn(problem)
    if isinstance(input, Infomap | Network):
        return input if isinstance(input, Infomap) else input._infomap, False
    im = Infomap._with(args, keywords)
    if paths is None:
        _add(im, input, weight)
    else:
        _paths.add_paths(im, paths, im._flags.weighted_paths)
    return im, True


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _add(im: Infomap, input: Any, weight: str | None) -> None:
    if _is_path(input):
        im.read_file(input)
    elif isinstance(input, list | tuple) and input and all(map(_is_path, input)):
        im.read_file(input[0])
        for path in input[1:]:
            layer = Infomap()
            layer._read(path, False, im._flags)
            im._add_layer(layer)
    elif is_array(input):
        _arrays.add_array(im, input, im._flags)
    elif _tables.is_frame(input):
        _arrays.add_frame(im, input, im._flags)
    elif is_sparse(input):
        _arrays.add_matrix(im, input, im._flags.directed)
    elif is_instance(input, "networkx", "Graph"):
        im.add_networkx_graph(input, weight)
    elif is_instance(input, "igraph", "Graph"):
        im.add_igraph_graph(input, None if weight == "weight" else weight or [1.0] * input.ecount())
    elif isinstance(input, Iterable) and not isinstance(input, Mapping):
        im.add_links(input)
    else:
        raise ArgumentError(f"cannot read a network from a {type(input).__name__}")
