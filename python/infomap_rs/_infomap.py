"""`Infomap`: a network that is built step by step, and the map of its latest run."""

from collections.abc import Hashable, ItemsView, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from . import _arrays, _graphs
from ._errors import ArgumentError, InfomapError
from ._native import Flags, Map, TreeNode
from ._old_spellings import OldSpellings
from ._options import Arguments, Options
from ._result import Result
from ._series import Series
from ._types import Id, Path


class MultilayerNode(NamedTuple):
    """An end of a link, for `Infomap.add_multilayer_link`."""

    layer_id: int
    node_id: int


def _numbered_groups(groups: Mapping[Any, Hashable]) -> list[tuple[Id, int]]:
    numbers: dict[Hashable, int] = {}
    return [(id, numbers.setdefault(group, len(numbers))) for id, group in dict(groups).items()]


def _items(rows: Any) -> Any:
    return rows.items() if hasattr(rows, "items") else rows


def _is_row(value: object) -> bool:
    return isinstance(value, tuple | list)


def _unpaired(link: Any) -> Any:
    if _is_row(link) and len(link) >= 2 and _is_row(link[0]) and _is_row(link[1]):
        return (*link[0], *link[1], *link[2:])
    return link


class Infomap(OldSpellings):
    """A network, its options, and the map of its latest run.

    >>> im = Infomap("--two-level", num_trials=10)
    >>> im.add_links([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)])
    >>> im.run().num_top_modules
    2

    Options are the command's: a string of flags, or keywords in snake case. Ids are whole numbers from 0 up.
    Levels count from 1 at the top, and -1 is the bottom.
    """

    initial_partition: Mapping[Any, Hashable]
    """The module of each node or state that runs start from."""

    def __init__(self, args: Arguments = None, **options: Any) -> None:
        self._options = Options().updated(args, options)
        self._flags = Flags(self._options.settings(), [], [])
        self._categories: dict[Any, Hashable] = {}
        self._latest: Map | None = None
        # A map of the network, and the revision of the network that it shows.
        self._shown: tuple[Map, int] | None = None
        self.initial_partition = {}

    def read_file(self, filename: Path, accumulate: bool = True) -> None:
        """Adds a file in any of the command's formats. If `accumulate` is false, the file replaces the network.

        The file is read under the options that the constructor was given.
        """
        self._read(filename, accumulate, self._flags)

    def _add_links_of_kind(self, kind: str, links: Iterable[Any]) -> None:
        if _arrays.is_array(links) or _arrays.is_frame(links):
            _arrays.add_table(self, kind, links)
        else:
            self._add_rows(kind, links)

    def add_links(self, links: Iterable[Any]) -> None:
        """Adds rows of a source, a target and perhaps a weight. An array or a frame is added fastest."""
        self._add_links_of_kind("plain", links)

    def add_multilayer_intra_links(self, links: Iterable[Any]) -> None:
        """Adds rows of a layer, a source, a target and perhaps a weight."""
        self._add_links_of_kind("intra", links)

    def add_multilayer_inter_links(self, links: Iterable[Any]) -> None:
        """Adds rows of a source layer, a node, a target layer and perhaps a weight."""
        self._add_links_of_kind("inter", links)

    def add_multilayer_links(self, links: Iterable[Any]) -> None:
        """Adds rows of two `(layer, node)` pairs and perhaps a weight. A row may also list the four ids singly."""
        if not (_arrays.is_array(links) or _arrays.is_frame(links)):
            links = map(_unpaired, links)
        self._add_links_of_kind("multilayer", links)

    def remove_link(self, source_id: Id, target_id: Id) -> bool:
        """Removes the link that was added in this direction, and says whether there was one. Its nodes stay."""
        return self._remove_links([(source_id, target_id)]) > 0

    def remove_links(self, links: Iterable[Any]) -> None:
        """Removes rows of a source and a target. This takes no longer than removing one."""
        self._remove_links([(source, target) for source, target, *_ in links])

    def add_nodes(self, nodes: Iterable[Any]) -> None:
        """Adds ids, or tuples of `add_node`'s arguments, or a dict from ids to names or to `(name, weight)`."""
        if isinstance(nodes, dict):
            nodes = ((id, *rest) if _is_row(rest) else (id, rest) for id, rest in nodes.items())
        for node in nodes:
            if _is_row(node):
                self.add_node(*node)
            else:
                self.add_node(node)

    def set_names(self, names: Iterable[Any]) -> None:
        """Names nodes, from a dict or from pairs of an id and a name."""
        for id, name in _items(names):
            self.set_name(id, name)

    def add_state_nodes(self, state_nodes: Iterable[Any]) -> None:
        """Declares states, from a dict of their nodes, or from tuples of `add_state_node`'s arguments."""
        for state in _items(state_nodes):
            self.add_state_node(*state)

    def set_meta_data(self, node_id: Id | Mapping[Any, Hashable], meta_category: Hashable = None) -> None:
        """Gives a node a metadata category, which the map must then describe too. A dict sets several at once."""
        if isinstance(node_id, Mapping):
            self._categories.update(node_id)
        elif meta_category is None:
            raise ArgumentError(f"node {node_id} needs a category")
        else:
            self._categories[node_id] = meta_category

    def _add_graph(self, graph: _graphs.Graph, names: _graphs.Attributes, as_intra_and_inter: bool) -> dict[int, Any]:
        """Returns the label that each id stands for."""
        self.set_meta_data(_graphs.add_graph(self, graph, names, as_intra_and_inter))
        return dict(zip(graph.ids, graph.labels, strict=True))

    def add_networkx_graph(
        self,
        g: Any,
        weight: str | None = "weight",
        node_id: str = "node_id",
        layer_id: str = "layer_id",
        multilayer_inter_intra_format: bool = True,
        meta_attribute: str | None = None,
    ) -> dict[int, Any]:
        """Adds a networkx graph, and returns the label that each id stands for. Labels that are ids are kept.

        A directed graph gives directed links, unless the options say otherwise. If every node has the attribute
        `node_id`, the nodes are states of those physical nodes, and with `layer_id` too they are in layers.
        """
        graph = _graphs.of_networkx(g, weight)
        names = _graphs.Attributes(node_id, layer_id, meta_attribute)
        return self._add_graph(graph, names, multilayer_inter_intra_format)

    def add_igraph_graph(
        self,
        g: Any,
        edge_weights: _graphs.Weights = None,
        vertex_weights: _graphs.Weights = None,
        node_id: str = "node_id",
        layer_id: str = "layer_id",
        meta_attribute: str | None = None,
        multilayer_inter_intra_format: bool = True,
    ) -> dict[int, Any]:
        """Adds an igraph graph, as `add_networkx_graph` does. Weights are lists, or the names of attributes."""
        graph = _graphs.of_igraph(g, edge_weights, vertex_weights)
        names = _graphs.Attributes(node_id, layer_id, meta_attribute)
        return self._add_graph(graph, names, multilayer_inter_intra_format)

    def add_scipy_sparse_matrix(
        self, A: Any, directed: bool | None = None, weighted: bool = True, node_ids: Iterable[Hashable] | None = None
    ) -> dict[int, Any]:
        """Adds an adjacency matrix, whose rows get the ids from 0 up, and returns the label of each id.

        Unless `directed` or the options say that it is directed, a pair of nodes gets the larger of its two cells.
        """
        labels = [] if node_ids is None else list(node_ids)
        _arrays.add_matrix(self, A, self._flags.directed if directed is None else directed, weighted, labels)
        return dict(enumerate(labels or range(A.shape[0])))

    def run(
        self, args: Arguments = None, initial_partition: Mapping[Any, Hashable] | None = None, **options: Any
    ) -> Result:
        """Finds the modules. The options and the starting map given here hold for this run only.

        Other threads run meanwhile, and Ctrl-C stops it. If bootstrap replicates have finished by then, the
        `KeyboardInterrupt` has the result with those as its attribute `finished`.
        """
        revision = self._revision
        with self._series_for(args, options) as series:
            found, summary = self._cluster(self._flags_for(args, initial_partition, options), series)
        self._latest, self._shown = found, (found, revision)
        if summary:
            print(summary, end="")
        return series.conclude(Result(found))

    def _series_for(self, args: Arguments, options: Mapping[str, Any]) -> Series:
        return Series(silent=self._options.updated(args, options).is_silent)

    def _flags_for(self, args: Arguments, start: Mapping[Any, Hashable] | None, options: Mapping[str, Any]) -> Flags:
        start = self.initial_partition if start is None else start
        settings = self._options.updated(args, options).settings()
        return Flags(settings, _numbered_groups(start or {}), _numbered_groups(self._categories))

    def _map(self) -> Map:
        if self._latest is None:
            raise InfomapError("there is no map yet; call run() first")
        return self._latest

    def _network_map(self) -> Map:
        if self._shown is None or self._shown[1] != self._revision:
            revision = self._revision
            self._shown = self._survey(self._flags), revision
        return self._shown[0]

    def _has_network(self) -> bool:
        return not self._is_empty()

    def get_modules(self, depth_level: int = 1, states: bool = False) -> dict[int, int]:
        """Returns each node's module, numbered from 1, in order of node id. A network with states needs `states`."""
        return self._map().modules(depth_level, states)

    def get_multilevel_modules(self, states: bool = False) -> dict[int, tuple[int, ...]]:
        """Returns the modules of each node, one for each level from the top down."""
        return self._map().multilevel_modules(states)

    def get_effective_num_modules(self, depth_level: int = 1) -> float:
        """Returns the effective number of modules at a level: 2 to the power of the entropy of their flows."""
        return self._perplexity(depth_level)

    def get_dataframe(self, columns: Iterable[str] | None = None, *, states: bool = True, depth_level: int = 1) -> Any:
        """Works like `to_dataframe`, but has other defaults."""
        return self.to_dataframe(columns or ("path", "flow", "name", "node_id"), states=states, level=depth_level)

    def get_tree(self, depth_level: int = 1, states: bool = False) -> Iterator[TreeNode]:
        """Yields the root, the modules and the leaves, depth first. Their `module_id` refers to `depth_level`."""
        return self._map().walk("all", depth_level, states)

    def get_nodes(self, depth_level: int = 1, states: bool = False) -> Iterator[TreeNode]:
        """Yields the leaves module by module, in order of decreasing flow. They are states or physical nodes."""
        return self._map().walk("leaves", depth_level, states)

    def get_links(self, data: str = "weight") -> Iterator[tuple[int, int, float]]:
        """Yields each link's source, target and "weight" or "flow". An undirected link starts at its lower id."""
        return iter(self._links(data))

    @property
    def modules(self) -> ItemsView[int, int]:
        """Pairs of a node and its top module."""
        return self.get_modules().items()

    @property
    def multilevel_modules(self) -> ItemsView[int, tuple[int, ...]]:
        """Pairs of a node and its modules on all levels."""
        return self.get_multilevel_modules().items()

    @property
    def tree(self) -> Iterator[TreeNode]:
        """The tree, with states as its leaves."""
        return self.get_tree(states=True)

    @property
    def physical_tree(self) -> Iterator[TreeNode]:
        """The tree, with physical nodes as its leaves."""
        return self.get_tree()

    @property
    def nodes(self) -> Iterator[TreeNode]:
        """The states, which in a first-order network are the nodes."""
        return self.get_nodes(states=True)

    @property
    def physical_nodes(self) -> Iterator[TreeNode]:
        """Each physical node, once for each module that holds it."""
        return self.get_nodes()

    @property
    def leaf_modules(self) -> Iterator[TreeNode]:
        """The modules without submodules."""
        return Result(self._map()).leaf_modules()

    @property
    def links(self) -> Iterator[tuple[int, int, float]]:
        """Each link's source, target and weight."""
        return self.get_links()

    @property
    def flow_links(self) -> Iterator[tuple[int, int, float]]:
        """Each link's source, target and flow."""
        return self.get_links("flow")

    @property
    def names(self) -> dict[int, str]:
        """The name of each named node, by id."""
        return self.get_names()
