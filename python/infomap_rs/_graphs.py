"""Reads the graphs of networkx and igraph, and gives their nodes ids."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from numbers import Integral
from operator import add
from typing import Any

from ._errors import ArgumentError, warn
from ._native import Network

Edge = tuple[int, int, Any]
# For an igraph graph, this can be a list or the name of an attribute.
Weights = str | Iterable[float] | None


@dataclass
class Graph:
    """A graph of either library. Its edges join the `ids` of the nodes, which are in the order of the `labels`."""

    labels: Sequence[Hashable]
    ids: Sequence[int]
    edges: Iterable[Edge]
    directed: bool
    # Returns each node's value of an attribute, or None for a node that lacks it.
    attribute: Callable[[str], list[Any]]
    node_weights: Sequence[float] | None = None


def _are_ids(labels: Iterable[Hashable]) -> bool:
    return all(isinstance(label, Integral) and 0 <= int(label) < 2**64 for label in labels)


def numbered(labels: Sequence[Any], first: int = 0) -> list[int]:
    """Returns the labels themselves if they are valid ids, and otherwise numbers them in order of first appearance."""
    if _are_ids(labels):
        return list(map(int, labels))
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(label, first + len(numbers)) for label in labels]


def of_networkx(graph: Any, weight: str | None) -> Graph:
    labels = list(graph)
    ids = numbered(labels)
    has_weights = any(weight in data for _, _, data in graph.edges(data=True))
    if weight not in (None, "weight") and not has_weights and graph.number_of_edges() > 0:
        warn(f"no edge has the attribute {weight!r}, so all links count the same")
    id_of = dict(zip(labels, ids, strict=True))
    edges = ((id_of[source], id_of[target], data.get(weight, 1.0)) for source, target, data in graph.edges(data=True))
    return Graph(labels, ids, edges, graph.is_directed(), lambda name: [value for _, value in graph.nodes(data=name)])


def of_igraph(graph: Any, weights: Weights, vertex_weights: Weights) -> Graph:
    def attribute(name: str) -> list[Any]:
        return list(graph.vs[name]) if name in graph.vs.attributes() else [None] * graph.vcount()

    if weights is None and "weight" in graph.es.attributes():
        weights = "weight"
    values = [1.0] * graph.ecount() if weights is None else _values_in(graph.es, weights)
    ids = range(graph.vcount())
    labels = graph.vs["name"] if "name" in graph.vs.attributes() else ids
    edges = map(add, graph.get_edgelist(), zip(values))
    node_weights = None if vertex_weights is None else _values_in(graph.vs, vertex_weights)
    return Graph(labels, ids, edges, graph.is_directed(), attribute, node_weights)


def _values_in(sequence: Any, given: str | Iterable[float]) -> list[float]:
    """Returns a value for each of igraph's vertices or edges, from a list or from the name of an attribute."""
    if isinstance(given, str) and given not in sequence.attributes():
        raise ArgumentError(f"the graph has no attribute {given!r}")
    values = list(sequence[given] if isinstance(given, str) else given)
    if len(values) != len(sequence):
        raise ArgumentError(f"expected {len(sequence)} weights, not {len(values)}")
    return values


@dataclass
class Attributes:
    """The names of the node attributes that hold a graph's physical nodes, layers and metadata."""

    node_id: str = "node_id"
    layer_id: str = "layer_id"
    category: str | None = None


def add_graph(network: Network, graph: Graph, names: Attributes, as_intra_and_inter: bool) -> dict[int, Hashable]:
    """Adds the graph, and returns the categories of its nodes, if any are asked for.

    If every node has a `node_id`, nodes are states. If they have a `layer_id` too, they are in layers.
    """
    nodes, layers = graph.attribute(names.node_id), graph.attribute(names.layer_id)
    has_states = bool(nodes) and all(node is not None for node in nodes)
    has_layers = has_states and all(layer is not None for layer in layers)
    if has_states and graph.node_weights is not None:
        raise ArgumentError("vertex_weights do not work on a graph of states")
    node_ids = numbered(nodes) if has_states else graph.ids
    categories = _categories(graph, names.category, node_ids if has_layers else graph.ids)
    if has_layers:
        states = dict(zip(graph.ids, zip(numbered(layers), node_ids, strict=True), strict=True))
        _add_layers(network, graph.edges, states, as_intra_and_inter)
        if not _are_ids(layers):
            for layer, label in dict(zip(numbered(layers), layers, strict=True)).items():
                network._set_layer_name(layer, str(label))
    else:
        network._add_rows("plain", graph.edges)
    for place, name in enumerate(_names(graph)):
        if not has_states:
            network.add_node(node_ids[place], name, graph.node_weights[place] if graph.node_weights else None)
            continue
        network.set_name(node_ids[place], str(nodes[place]))
        if not has_layers:
            network.add_state_node(graph.ids[place], node_ids[place], name)
    for attribute in ("bipartite", "type"):
        sides = graph.attribute(attribute)
        # The library takes these for the two sides, if every link joins them.
        if not has_states and all(str(side) in ("0", "1", "False", "True") for side in sides):
            network._set_attribute(attribute, [(id, str(side)) for id, side in zip(graph.ids, sides, strict=True)])
    if graph.directed:
        network._set_directed()
    return categories


def _names(graph: Graph) -> Iterator[str | None]:
    """Yields each node's label if that is text, or else its attribute `name`, or else any label that is not its id."""
    for label, id, name in zip(graph.labels, graph.ids, graph.attribute("name"), strict=True):
        if isinstance(label, str) or name is None and label != id:
            yield str(label)
        else:
            yield None if name is None else str(name)


def _categories(graph: Graph, attribute: str | None, ids: Sequence[int]) -> dict[int, Hashable]:
    if attribute is None:
        return {}
    categories: dict[int, Hashable] = {}
    for id, value in zip(ids, graph.attribute(attribute), strict=True):
        if value is not None and categories.setdefault(id, value) != value:
            raise ArgumentError(f"physical node {id} has another {attribute!r} in another layer")
    if not categories:
        raise ArgumentError(f"no node of the graph has the attribute {attribute!r}")
    return categories


def _add_layers(
    network: Network, edges: Iterable[Edge], states: dict[int, tuple[int, int]], as_intra_and_inter: bool
) -> None:
    """Adds a multilayer graph. `states` has the layer and the physical node of each of the graph's nodes."""
    if len(set(states.values())) < len(states):
        raise ArgumentError("two nodes of the graph have the same node_id and layer_id")
    rows: dict[str, list[tuple[Any, ...]]] = {"intra": [], "inter": [], "multilayer": []}
    for source, target, weight in edges:
        (from_layer, from_node), (to_layer, to_node) = states[source], states[target]
        if not as_intra_and_inter:
            rows["multilayer"].append((from_layer, from_node, to_layer, to_node, weight))
        elif from_layer == to_layer:
            rows["intra"].append((from_layer, from_node, to_node, weight))
        elif from_node == to_node:
            rows["inter"].append((from_layer, from_node, to_layer, weight))
        else:
            raise ArgumentError("an edge changes both layer and node; pass multilayer_inter_intra_format=False")
    for kind, links in rows.items():
        network._add_rows(kind, links)
    for id, (layer, node) in states.items():
        network._set_state_id(layer, node, id)
