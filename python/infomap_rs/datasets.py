"""Small networks to try things on. Each function returns a new `Network`.

The networks with layers or states are those of Figure 3 in Edler, Bohlin and Rosvall, "Mapping Higher-Order Network
Flows in Memory and Multilayer Networks with Infomap", 2017. The C++ package also has `bipartite`, `modular_w`,
`modular_wd` and `multilayer_intra_inter`, which are left out.
"""

from itertools import combinations, permutations

from ._network import Network

__all__ = ["multilayer", "multilayer_intra", "nine_triangles", "states", "two_triangles"]

_NAMES = dict(enumerate("ijklm", 1))
# Node 1 is in a triangle in each of two layers.
_NODES_IN_LAYER = {1: (1, 4, 5), 2: (1, 2, 3)}


def two_triangles() -> Network:
    """Two triangles, and one link between them."""
    links = [*combinations((1, 2, 3), 2), (3, 4), *combinations((4, 5, 6), 2)]
    return Network().add_nodes(dict(enumerate("ABCDEF", 1))).add_links(links)


def nine_triangles() -> Network:
    """Three triangles of triangles, which have a hierarchy of modules.

    They are joined as in Sierpinski's triangle. The C++ package joins them at other corners, and gets a shorter code.
    """

    def node(group: int, triangle: int, corner: int) -> int:
        return 9 * group + 3 * triangle + corner + 1

    network = Network()
    for a, b in combinations(range(3), 2):
        network.add_link(node(a, b, b), node(b, a, a))
        for group in range(3):
            network.add_link(node(group, a, b), node(group, b, a))
            network.add_links((node(group, triangle, a), node(group, triangle, b)) for triangle in range(3))
    return network


def multilayer_intra() -> Network:
    """Two layers that share one node, and that the relax rate couples."""
    links = [(layer, *pair) for layer, nodes in _NODES_IN_LAYER.items() for pair in combinations(nodes, 2)]
    return Network().set_names(_NAMES).add_multilayer_intra_links(links)


def _steps() -> list[tuple[tuple[int, int], tuple[int, int], float]]:
    """The links between `(layer, node)` pairs at a relax rate of 0.4."""
    steps = []
    for layer, nodes in _NODES_IN_LAYER.items():
        steps += [((layer, a), (layer, b), 0.8 if a == 1 else 1.0) for a, b in permutations(nodes, 2)]
        steps += [((3 - layer, 1), (layer, node), 0.2) for node in nodes[1:]]
    return steps


def multilayer() -> Network:
    """The same layers, with the links between them given."""
    network = Network().set_names(_NAMES).add_multilayer_links(_steps())
    network._infomap._set_directed()
    return network


def states() -> Network:
    """The same flow on six states of five physical nodes."""
    ids = {
        (layer, node): 3 * (2 - layer) + place
        for layer, nodes in _NODES_IN_LAYER.items()
        for place, node in enumerate(nodes, 1)
    }
    network = Network().set_names(_NAMES)
    network.add_state_nodes((id, node, f"{'αβγδεζ'[id - 1]}~_{_NAMES[node]}") for (_, node), id in ids.items())
    network._infomap._set_directed()
    return network.add_links((ids[source], ids[target], weight) for source, target, weight in _steps())
