"""`Network`: a network that is built once and then run with any options."""

from collections.abc import Callable, Hashable, Iterable
from functools import wraps
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeVar

from ._graphs import Weights
from ._infomap import Groups, Infomap
from ._options import listing_options
from ._result import Result
from ._settings import Arguments, OptionSet
from ._types import Path

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._keywords import Keywords

_Parameters = ParamSpec("_Parameters")
_Returned = TypeVar("_Returned")


def _chained(
    method: Callable[Concatenate[Infomap, _Parameters], object],
) -> Callable[Concatenate["Network", _Parameters], "Network"]:
    """Makes a method of `Network` from one of `Infomap`. It returns the network, so that calls can be chained."""

    @wraps(method, assigned=("__name__", "__doc__"))
    def call(network: "Network", /, *args: _Parameters.args, **keywords: _Parameters.kwargs) -> "Network":
        method(network._infomap, *args, **keywords)
        return network

    return call


def _forwarded(
    method: Callable[Concatenate[Infomap, _Parameters], _Returned],
) -> Callable[Concatenate["Network", _Parameters], _Returned]:
    @wraps(method, assigned=("__name__", "__doc__"))
    def call(network: "Network", /, *args: _Parameters.args, **keywords: _Parameters.kwargs) -> _Returned:
        return method(network._infomap, *args, **keywords)

    return call


class Network:
    """A network without options. Its methods are those of `Infomap`, and those that build it can be chained.

    >>> Network().add_links([(1, 2), (2, 3), (3, 1), (4, 5), (5, 6), (6, 4)]).add_link(3, 4).run().num_top_modules
    2
    """

    def __init__(self) -> None:
        self._infomap = Infomap()

    read_file = _chained(Infomap.read_file)
    add_link = _chained(Infomap.add_link)
    add_links = _chained(Infomap.add_links)
    add_node = _chained(Infomap.add_node)
    add_nodes = _chained(Infomap.add_nodes)
    set_name = _chained(Infomap.set_name)
    set_names = _chained(Infomap.set_names)
    set_meta_data = _chained(Infomap.set_meta_data)
    add_state_node = _chained(Infomap.add_state_node)
    add_state_nodes = _chained(Infomap.add_state_nodes)
    add_multilayer_link = _chained(Infomap.add_multilayer_link)
    add_multilayer_links = _chained(Infomap.add_multilayer_links)
    add_multilayer_intra_link = _chained(Infomap.add_multilayer_intra_link)
    add_multilayer_intra_links = _chained(Infomap.add_multilayer_intra_links)
    add_multilayer_inter_link = _chained(Infomap.add_multilayer_inter_link)
    add_multilayer_inter_links = _chained(Infomap.add_multilayer_inter_links)
    remove_links = _chained(Infomap.remove_links)
    remove_link = _forwarded(Infomap.remove_link)
    write_pajek = _forwarded(Infomap.write_pajek)
    write_state_network = _forwarded(Infomap.write_state_network)
    write_tree = _forwarded(Infomap.write_tree)
    write_flow_tree = _forwarded(Infomap.write_flow_tree)
    write_clu = _forwarded(Infomap.write_clu)

    @classmethod
    def from_file(cls, path: Path, *, accumulate: bool = True, **keywords: "Unpack[Keywords]") -> "Network":
        """Reads a file in any of the command's formats. Options such as `columns` say how, and hold for its runs."""
        network = cls()
        network._infomap = Infomap(**keywords)
        return network.read_file(path, accumulate)

    @classmethod
    def from_networkx(
        cls,
        g: Any,
        *,
        weight: str | None = "weight",
        node_id_attribute: str = "node_id",
        layer_id_attribute: str = "layer_id",
        multilayer_inter_intra_format: bool = True,
        meta_attribute: str | None = None,
        node_id: str | None = None,
        layer_id: str | None = None,
    ) -> "Network":
        """Makes a network by `Infomap.add_networkx_graph`."""
        network, nodes, layers = cls(), node_id or node_id_attribute, layer_id or layer_id_attribute
        network._infomap.add_networkx_graph(g, weight, nodes, layers, multilayer_inter_intra_format, meta_attribute)
        return network

    @classmethod
    def from_igraph(
        cls,
        g: Any,
        *,
        edge_weights: Weights = None,
        vertex_weights: Weights = None,
        node_id_attribute: str = "node_id",
        layer_id_attribute: str = "layer_id",
        multilayer_inter_intra_format: bool = True,
        meta_attribute: str | None = None,
        node_id: str | None = None,
        layer_id: str | None = None,
    ) -> "Network":
        """Makes a network by `Infomap.add_igraph_graph`."""
        network, nodes, layers = cls(), node_id or node_id_attribute, layer_id or layer_id_attribute
        network._infomap.add_igraph_graph(
            g, edge_weights, vertex_weights, nodes, layers, meta_attribute, multilayer_inter_intra_format
        )
        return network

    @classmethod
    def from_scipy_sparse_matrix(
        cls,
        A: Any,
        *,
        directed: bool | None = None,
        weighted: bool = True,
        node_labels: Iterable[Hashable] | None = None,
        node_ids: Iterable[Hashable] | None = None,
    ) -> "Network":
        """Makes a network by `Infomap.add_scipy_sparse_matrix`."""
        network = cls()
        network._infomap.add_scipy_sparse_matrix(A, directed, weighted, node_labels if node_ids is None else node_ids)
        return network

    @classmethod
    def from_edge_index(
        cls,
        edge_index: Any,
        *,
        edge_weight: Any = None,
        num_nodes: int | None = None,
        directed: bool = True,
        node_labels: Iterable[Hashable] | None = None,
        node_ids: Iterable[Hashable] | None = None,
    ) -> "Network":
        """Makes a network by `Infomap.add_edge_index`."""
        network, labels = cls(), node_labels if node_ids is None else node_ids
        network._infomap.add_edge_index(edge_index, edge_weight, num_nodes, directed, labels)
        return network

    @listing_options
    def run(
        self,
        *,
        args: Arguments = None,
        options: OptionSet = None,
        initial_partition: Groups | None = None,
        **keywords: "Unpack[Keywords]",
    ) -> Result:
        """Finds the modules, as `Infomap.run` does."""
        return self._infomap.run(args, initial_partition, options=options, **keywords)

    @property
    def bipartite_start_id(self) -> int:
        """In a bipartite network, the id from which nodes are features. Otherwise 0."""
        return self._infomap.bipartite_start_id

    @bipartite_start_id.setter
    def bipartite_start_id(self, start_id: int) -> None:
        self._infomap.bipartite_start_id = start_id

    def set_bipartite_start_id(self, start_id: int) -> "Network":
        """Makes the network bipartite, with the nodes from this id up as features."""
        self.bipartite_start_id = start_id
        return self

    @property
    def node_id_to_label(self) -> dict[int, Any]:
        """The label that each id stands for, if the network came from a graph or a matrix with labels."""
        return self._infomap.node_id_to_label

    @property
    def num_nodes(self) -> int:
        """The number of states, which in a first-order network are the nodes."""
        return self._infomap.num_nodes

    @property
    def num_links(self) -> int:
        """The number of distinct links, including those that couple layers."""
        return self._infomap.num_links

    def __repr__(self) -> str:
        return f"Network(num_nodes={self.num_nodes}, num_links={self.num_links})"
