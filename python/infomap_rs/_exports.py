"""Turns a map into a graph of networkx or igraph, or marks the nodes of a program's own graph with their modules."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ._errors import ArgumentError, warn
from ._figures import Figures
from ._native import TreeNode, walk
from ._types import Path


@dataclass
class _AttributeNames:
    """An attribute whose name is None is left out."""

    module: str | None
    path: str | None
    has_levels: bool
    flow: str | None

    def values(self, node: TreeNode, path: Sequence[int | str]) -> dict[str, Any]:
        values: dict[str | None, Any] = {self.module: path[0], self.path: ":".join(map(str, path))}
        values.update({f"infomap_level_{level}": rank for level, rank in enumerate(path, 1) if self.has_levels})
        values[self.flow] = node.flow
        return {name: value for name, value in values.items() if name is not None}

    def of_new_nodes(self, result: Figures) -> dict[int, dict[str, Any]]:
        states = walk(result._map(), "leaves", 1, True)
        return {state.state_id: {"name": state.name, **self.values(state, state.path)} for state in states}

    def of_known_nodes(
        self, result: Figures, label_of: Mapping[int, Hashable], labels: Iterable[Hashable], strict: bool
    ) -> dict[Hashable, dict[str, Any]]:
        """As in the C++ package, modules are text here, and the path leaves out the rank of the node itself."""
        found = {
            label_of.get(state.state_id, state.state_id): self.values(state, list(map(str, state.path[:-1] or [1])))
            for state in walk(result._map(), "leaves", 1, True)
        }
        missing = [label for label in labels if label not in found]
        if missing:
            problem = f"{len(missing)} nodes of the graph are not in the map, such as {missing[0]!r}"
            if strict:
                raise ArgumentError(f"{problem}; strict=False leaves them without attributes")
            warn(problem)
        return found


def to_networkx(
    result: Figures,
    *,
    module_attribute: str | None = "infomap_module",
    path_attribute: str | None = "infomap_path",
    include_hierarchy: bool = True,
    flow_attribute: str | None = "flow",
) -> Any:
    """Returns the clustered network as a networkx graph of ids, with each node's name, modules and flow.

    The nodes of the graph are the states, if the network has any.
    """
    import networkx

    names = _AttributeNames(module_attribute, path_attribute, include_hierarchy, flow_attribute)
    graph = networkx.DiGraph() if result._map().is_directed else networkx.Graph()
    graph.add_nodes_from(names.of_new_nodes(result).items())
    graph.add_weighted_edges_from(result._map().links(False))
    return graph


def to_igraph(
    result: Figures,
    *,
    module_attribute: str | None = "infomap_module",
    path_attribute: str | None = "infomap_path",
    include_hierarchy: bool = True,
    flow_attribute: str | None = "flow",
) -> Any:
    """Does the same as `to_networkx` for igraph. The vertices are in the order of the tree."""
    import igraph

    nodes = _AttributeNames(module_attribute, path_attribute, include_hierarchy, flow_attribute).of_new_nodes(result)
    place, links = {id: place for place, id in enumerate(nodes)}, result._map().links(False)
    edges = [(place[source], place[target]) for source, target, _ in links]
    graph = igraph.Graph(len(nodes), edges, directed=result._map().is_directed)
    graph.es["weight"] = [weight for _, _, weight in links]
    for vertex, values in zip(graph.vs, nodes.values(), strict=True):
        vertex.update_attributes(values)
    return graph


def annotate_networkx(
    graph: Any,
    im: Figures,
    *,
    node_mapping: Mapping[int, Hashable] | None = None,
    module_attribute: str | None = "infomap_module",
    path_attribute: str | None = "infomap_path",
    include_hierarchy: bool = True,
    flow_attribute: str | None = None,
    copy: bool = True,
    strict: bool = True,
) -> Any:
    """Returns the graph, or a copy, with the modules from a `Result` or an `Infomap` as attributes of its nodes.

    `node_mapping` has the label of each id, and is by default the one from adding the graph.
    """
    names = _AttributeNames(module_attribute, path_attribute, include_hierarchy, flow_attribute)
    found = names.of_known_nodes(im, node_mapping or getattr(im, "node_id_to_label", {}), graph, strict)
    graph = graph.copy() if copy else graph
    for label, data in graph.nodes(data=True):
        data.update(found.get(label, {}))
    return graph


def annotate_igraph(
    graph: Any,
    im: Figures,
    *,
    module_attribute: str | None = "infomap_module",
    path_attribute: str | None = "infomap_path",
    include_hierarchy: bool = True,
    flow_attribute: str | None = None,
    copy: bool = True,
    strict: bool = True,
) -> Any:
    """Does the same as `annotate_networkx` for igraph, whose vertices have their indices as ids."""
    names = _AttributeNames(module_attribute, path_attribute, include_hierarchy, flow_attribute)
    found = names.of_known_nodes(im, {}, range(graph.vcount()), strict)
    graph = graph.copy() if copy else graph
    for vertex in graph.vs:
        vertex.update_attributes(found.get(vertex.index, {}))
    return graph


def write_graphml(graph: Any, im: Figures, path: Path, **options: Any) -> None:
    """Writes a networkx or igraph graph with its modules as GraphML. The options are those of `annotate_networkx`."""
    if hasattr(graph, "write_graphml"):
        annotate_igraph(graph, im, **options).write_graphml(str(path))
    else:
        import networkx

        networkx.write_graphml(annotate_networkx(graph, im, **options), path)


def write_gexf(graph: Any, im: Figures, path: Path, **options: Any) -> None:
    """Writes a networkx graph with its modules as GEXF. The options are those of `annotate_networkx`."""
    import networkx

    networkx.write_gexf(annotate_networkx(graph, im, **options), path)
