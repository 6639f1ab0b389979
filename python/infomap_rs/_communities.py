"""Functions that find the communities of a graph, and return them in the form that the graph's library uses."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

from . import _graphs
from ._errors import ArgumentError, warn
from ._infomap import Infomap


@dataclass
class Membership:
    """The top module, numbered from 1, and the flow of each node of a graph, in the order of the graph's nodes.

    With `overlapping=True`, `cover` lists all top modules of each node, and `modules` has those of the partition.
    """

    modules: list[int]
    flows: list[float]
    codelength: float
    cover: list[set[int]] | None = None

    def communities(self) -> list[list[int]]:
        """Returns the positions of the nodes in each top module."""
        members: dict[int, list[int]] = {module: [] for module in sorted(set(self.modules))}
        for position, modules in enumerate(self.cover or ({module} for module in self.modules)):
            for module in modules:
                members[module].append(position)
        return list(members.values())


def _cluster(graph: _graphs.Graph, options: dict[str, Any]) -> Membership:
    if not graph.labels:
        return Membership([], [], 0.0)
    names = _graphs.Attributes(
        options.pop("node_id_attribute", options.pop("node_id", "node_id")),
        options.pop("layer_id_attribute", options.pop("layer_id", "layer_id")),
        options.pop("meta_attribute", None),
    )
    as_intra_and_inter = options.pop("multilayer_inter_intra_format", True)
    given_start = options.pop("initial_partition", None)
    start: Mapping[Hashable, Hashable] = {} if given_start is None else dict(given_start.items())
    trials = options.pop("trials", None)
    if options.setdefault("num_trials", trials) != trials and trials is not None:
        warn("trials= has no effect with num_trials=")
    im = Infomap(**options)
    labels = im._add_graph(graph, names, as_intra_and_inter)
    im.initial_partition = {id: start[label] for id, label in labels.items() if label in start}
    if start and not im.initial_partition:
        raise ArgumentError("none of the nodes of initial_partition is in the graph")
    if im._flags.renumbers_states:
        raise ArgumentError("lumped or matchable states are not the graph's nodes; use Infomap, and walk its nodes")
    result = im.run()
    modules = result.modules(states=True)
    flows = {node.state_id: node.flow for node in result.nodes(states=True)}
    # A node that has no link in its layer, or that an option drops, is not in the map.
    unused = count(max(modules.values()) + 1)
    found = Membership(
        [modules.get(id) or next(unused) for id in graph.ids],
        [flows.get(id, 0.0) for id in graph.ids],
        result.codelength,
    )
    if result._map().is_overlapping and not result.have_memory:
        cover = {id: {module} for id, module in zip(graph.ids, found.modules, strict=True)}
        for node in result.nodes():
            cover.get(node.node_id, set()).add(node.module_id)
        found.cover = list(cover.values())
    return found


def find_communities(
    g: Any,
    *,
    weight: str | None = "weight",
    module_attribute: str | None = None,
    flow_attribute: str | None = None,
    **options: Any,
) -> list[set[Any]]:
    """Returns the top modules of a networkx graph as sets of its nodes, in order of decreasing flow.

    Each node's module and flow are stored in the attributes that are named. The other keywords are those of
    `Infomap` and of `Infomap.add_networkx_graph`, and `initial_partition`, a dict from nodes to modules.
    """
    graph = _graphs.of_networkx(g, weight)
    found = _cluster(graph, options)
    for label, module, flow in zip(graph.labels, found.modules, found.flows, strict=True):
        if module_attribute is not None:
            g.nodes[label][module_attribute] = module
        if flow_attribute is not None:
            g.nodes[label][flow_attribute] = flow
    return [{graph.labels[position] for position in members} for members in found.communities()]


def find_igraph_communities(
    g: Any,
    *,
    edge_weights: _graphs.Weights = None,
    vertex_weights: _graphs.Weights = None,
    module_attribute: str | None = None,
    flow_attribute: str | None = None,
    **options: Any,
) -> Any:
    """Returns the top modules of an igraph graph, as a `VertexClustering` that also has a `codelength`.

    With `overlapping=True` it is a `VertexCover` instead.
    Modules are numbered from 0, as igraph numbers them, in `module_attribute` too.
    Weights are lists, or the names of attributes. The other keywords are as for `find_communities`.
    """
    import igraph

    found = _cluster(_graphs.of_igraph(g, edge_weights, vertex_weights), options)
    if module_attribute is not None:
        g.vs[module_attribute] = [module - 1 for module in found.modules]
    if flow_attribute is not None:
        g.vs[flow_attribute] = found.flows
    if found.cover is None:
        clustering = igraph.VertexClustering(g, [module - 1 for module in found.modules])
    else:
        clustering = igraph.VertexCover(g, found.communities())
    clustering.codelength = found.codelength
    return clustering
