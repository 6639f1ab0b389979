"""`Infomap`: a network that is built step by step, and the map of its latest run."""

import re
import time
from collections.abc import Hashable, ItemsView, Iterable, Iterator, Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _arrays, _graphs, _tables
from ._errors import ArgumentError, NotRunError
from ._libraries import is_array, is_instance
from ._native import VERSION, Flags, Map, TreeNode, walk
from ._old_spellings import OldSpellings
from ._options import DEFAULTS, Options, listing_options
from ._result import Result
from ._series import Series
from ._settings import Arguments, OptionSet, Settings, combined
from ._types import Id, Path

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._keywords import Keywords

# The module or the category of each node, as a dict or a pandas Series.
Groups = Mapping[Any, Hashable]


class MultilayerNode(NamedTuple):
    """An end of a link, for `Infomap.add_multilayer_link`."""

    layer_id: int
    node_id: int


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

    node_id_to_label: dict[int, Any]
    """The label that each id stands for, after a graph or a matrix with labels has been added."""

    version = VERSION

    @listing_options
    def __init__(self, args: Arguments = None, *, options: OptionSet = None, **keywords: "Unpack[Keywords]") -> None:
        """Makes an empty network. The options hold for reading it, and for every run."""
        self._set_options(args, combined(options, keywords))
        self._categories: dict[Any, Hashable] = {}
        self._latest: Map | None = None
        # A map of the network, and the revision of the network that it shows.
        self._shown: tuple[Map, int] | None = None
        self.initial_partition = {}
        self.node_id_to_label = {}

    def _set_options(self, args: Arguments, keywords: Mapping[str, Any]) -> None:
        self._settings = Settings().updated(args, keywords)
        self._flags = self._settings.flags()

    @classmethod
    def _with(cls, args: Arguments, keywords: Mapping[str, Any]) -> "Infomap":
        """Makes an empty network with keywords that have been warned about already."""
        im = cls()
        im._set_options(args, keywords)
        return im

    @classmethod
    def from_options(cls, options: OptionSet, args: Arguments = None) -> "Infomap":
        """Makes an empty network with these options."""
        return cls(args, options=options)

    @classmethod
    def from_scipy_sparse_matrix(
        cls,
        A: Any,
        *,
        directed: bool | None = None,
        weighted: bool = True,
        node_ids: Iterable[Hashable] | None = None,
        args: Arguments = None,
        **options: Any,
    ) -> "Infomap":
        """Makes a network by `add_scipy_sparse_matrix`."""
        im = cls(args, **options)
        im.add_scipy_sparse_matrix(A, directed, weighted, node_ids)
        return im

    @classmethod
    def from_edge_index(
        cls,
        edge_index: Any,
        *,
        edge_weight: Any = None,
        num_nodes: int | None = None,
        directed: bool = True,
        node_ids: Iterable[Hashable] | None = None,
        args: Arguments = None,
        **options: Any,
    ) -> "Infomap":
        """Makes a network by `add_edge_index`."""
        im = cls(args, **options)
        im.add_edge_index(edge_index, edge_weight, num_nodes, directed, node_ids)
        return im

    @property
    def options(self) -> Options:
        """The options that the constructor was given as keywords."""
        return Options(**{name: value for name, value in self._settings.keywords.items() if name in DEFAULTS})

    def read_file(self, filename: Path, accumulate: bool = True) -> None:
        """Adds a file in any of the command's formats. If `accumulate` is false, the file replaces the network.

        The file is read under the options that the constructor was given.
        """
        self._read(filename, accumulate, self._flags)

    def _add_links_of_kind(self, kind: str, links: Iterable[Any]) -> None:
        if is_array(links) or is_instance(links, "pandas", "DataFrame"):
            _arrays.add_table(self, kind, links)
        elif _tables.is_frame(links):
            raise ArgumentError("these links are taken by position, so give them as a NumPy array or a list of rows")
        else:
            self._add_rows(kind, links)

    def add_links(self, links: Iterable[Any]) -> None:
        """Adds rows of a source, a target and perhaps a weight. An array is added fastest.

        A frame is read as the command reads a table, under the options that the constructor was given.
        """
        if not _tables.is_frame(links):
            self._add_links_of_kind("plain", links)
        elif not getattr(links, "empty", False):
            self._read_table(_tables.of_frame(links, keeps_numbered_header=self._flags.has_columns), self._flags)

    def _add_layered_frame(self, links: Any, telling: str) -> bool:
        """Reads a frame as a table of layers, if one of its headings has a `telling` word. Returns whether it did."""
        headings = getattr(links, "column_names", getattr(links, "columns", ())) if _tables.is_frame(links) else ()
        is_table = any(re.search(telling, str(heading).lower()) for heading in headings) and len(links) > 0
        if is_table:
            flags = self._settings.updated(None, {"input_format": "multilayer"}).flags()
            self._read_table(_tables.of_frame(links), flags)
        return is_table

    def add_multilayer_intra_links(self, links: Iterable[Any]) -> None:
        """Adds rows of a layer, a source, a target and perhaps a weight. A frame is read by its headings."""
        if not self._add_layered_frame(links, "source|from|layer"):
            self._add_links_of_kind("intra", links)

    def add_multilayer_inter_links(self, links: Iterable[Any]) -> None:
        """Adds rows of a source layer, a node, a target layer and perhaps a weight. A frame is read by its headings."""
        is_frame = is_instance(links, "pandas", "DataFrame")
        self._add_links_of_kind("inter", _arrays.in_order_of_inter_links(links) if is_frame else links)

    def add_multilayer_links(self, links: Iterable[Any]) -> None:
        """Adds rows of two `(layer, node)` pairs and perhaps a weight. A row may also list the four ids singly.

        A frame is read by its headings.
        """
        if self._add_layered_frame(links, "layer"):
            return
        if not (is_array(links) or _tables.is_frame(links)):
            links = map(_unpaired, links)
        self._add_links_of_kind("multilayer", links)

    def remove_link(self, source_id: Id, target_id: Id) -> bool:
        """Removes the link that was added in this direction, and says whether there was one. Its nodes stay."""
        return self._remove_links([(source_id, target_id)]) > 0

    def remove_links(self, links: Iterable[Any]) -> None:
        """Removes rows of a source and a target. This takes no longer than removing one."""
        self._remove_links([(source, target) for source, target, *_ in links])

    def add_nodes(self, nodes: Iterable[Any]) -> None:
        """Adds ids, or tuples of `add_node`'s arguments, or a dict from ids to names or to `(name, weight)`.

        A pandas Series of names counts as such a dict.
        """
        if hasattr(nodes, "items") and getattr(getattr(nodes, "dtype", None), "kind", "O") not in "iuf":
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

    def set_meta_data(self, node_id: Id | Groups, meta_category: Hashable = None) -> None:
        """Gives a node a metadata category, which the map must then describe too. A dict or a Series sets several."""
        if hasattr(node_id, "items"):
            self._categories.update(node_id.items())
        elif meta_category is None:
            raise ArgumentError(f"node {node_id} needs a category")
        else:
            self._categories[node_id] = meta_category

    def _add_graph(self, graph: _graphs.Graph, names: _graphs.Attributes, as_intra_and_inter: bool) -> dict[int, Any]:
        """Returns the label that each id stands for."""
        self.set_meta_data(_graphs.add_graph(self, graph, names, as_intra_and_inter))
        return self._labelled(dict(zip(graph.ids, graph.labels, strict=True)))

    def _labelled(self, labels: dict[int, Any]) -> dict[int, Any]:
        self.node_id_to_label.update(labels)
        return labels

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
        return self._labelled(dict(enumerate(labels or range(A.shape[0]))))

    def add_edge_index(
        self,
        edge_index: Any,
        edge_weight: Any = None,
        num_nodes: int | None = None,
        directed: bool = True,
        node_ids: Iterable[Hashable] | None = None,
    ) -> dict[int, Any]:
        """Adds a row of sources and a row of targets, from NumPy or PyTorch, and returns the label of each id.

        The nodes have the ids from 0 up. An undirected link may be listed in both directions, and then counts once.
        """
        labels = [] if node_ids is None else list(node_ids)
        if labels and num_nodes not in (None, len(labels)):
            raise ArgumentError(f"{num_nodes} nodes need as many labels, not {len(labels)}")
        count = _arrays.add_edge_index(self, edge_index, edge_weight, len(labels) or num_nodes, directed)
        self._name_range(0, list(map(str, labels)))
        return self._labelled(dict(enumerate(labels or range(count))))

    @listing_options
    def run(
        self,
        args: Arguments = None,
        initial_partition: Groups | None = None,
        *,
        options: OptionSet = None,
        **keywords: "Unpack[Keywords]",
    ) -> Result:
        """Finds the modules. The options and the starting map given here hold for this run only.

        The keys of the starting map are ids, labels, names or `(layer, node)` pairs. Other threads run meanwhile, and
        Ctrl-C stops the run. If bootstrap replicates have finished by then, the `KeyboardInterrupt` has the result with
        those as its attribute `finished`.
        """
        return self._run(args, initial_partition, combined(options, keywords))

    def run_with_options(
        self, options: OptionSet, *, args: Arguments = None, initial_partition: Groups | None = None
    ) -> Result:
        """Does the same as `run`."""
        return self.run(args, initial_partition, options=options)

    def _run(self, args: Arguments, start: Groups | None, keywords: Mapping[str, Any]) -> Result:
        revision, began = self._revision, time.perf_counter()
        with self._series_for(args, keywords) as series:
            found, summary = self._cluster(self._flags_for(args, start, keywords), series)
        self._latest, self._shown, self._seconds = found, (found, revision), time.perf_counter() - began
        if summary:
            print(summary, end="")
        return series.conclude(self._result())

    def _result(self) -> Result:
        return Result(self._map(), self._seconds, self.node_id_to_label)

    def _series_for(self, args: Arguments, keywords: Mapping[str, Any]) -> Series:
        return Series(silent=self._settings.updated(args, keywords).is_silent)

    def _flags_for(self, args: Arguments, start: Groups | None, keywords: Mapping[str, Any]) -> Flags:
        start = self.initial_partition if start is None else start
        return self._settings.updated(args, keywords).flags(self._by_id(start), self._by_id(self._categories))

    def _by_id(self, groups: Groups | None) -> list[tuple[Id, int]]:
        """Numbers the groups, and replaces any labels, names or `(layer, node)` pairs among the keys by their ids."""
        numbers: dict[Hashable, int] = {}
        given = {} if groups is None else dict(_items(groups))
        pairs = [(key, numbers.setdefault(group, len(numbers))) for key, group in given.items()]
        if all(isinstance(key, Real) for key in given):
            return pairs
        ids: dict[Any, int] = {}
        for id, name in self.get_names().items():
            if ids.setdefault(name, id) != id and name in given:
                raise ArgumentError(f"several nodes have the name {name!r}; give their ids instead")
        if any(isinstance(key, tuple) for key in given) and self.have_memory:
            ids.update({(it.layer_id, it.node_id): it.state_id for it in walk(self._network_map(), "leaves", 1, True)})
        ids.update({label: id for id, label in self.node_id_to_label.items()})
        for key in given.keys() - ids.keys():
            raise ArgumentError(f"{key!r} is neither a label, a name nor a (layer, node) pair in the network")
        return [(ids[key], group) for key, group in pairs]

    def _map(self) -> Map:
        if self._latest is None:
            raise NotRunError("there is no map yet; call run() first")
        return self._latest

    def _network_map(self) -> Map:
        if self._shown is None or self._shown[1] != self._revision:
            revision = self._revision
            self._shown = self._survey(self._flags), revision
        return self._shown[0]

    def _counts(self) -> tuple[int, int, int]:
        is_outdated = self._shown is not None and self._shown[1] != self._revision
        # A program that asks again after a change is likely to go on doing so.
        if is_outdated and self._tally() is None and self._has_network() and self._flags.keeps_all_links:
            survey = self._network_map()
            if not survey.has_states:
                self._start_tally(survey)
        tally = self._tally()
        return super()._counts() if tally is None else (tally[0], *tally)

    def summary(self) -> dict[str, Any]:
        """Returns the size of the network, and the main figures of the latest map if there is one."""
        summary: dict[str, Any] = {
            "nodes": self.num_nodes,
            "links": self.num_links,
            "physical_nodes": self.num_physical_nodes,
            "state_nodes": self.num_nodes if self.have_memory else 0,
            "higher_order": self.have_memory,
            "status": "not run" if self._latest is None else "run",
        }
        if self._latest is not None:
            figures = self._result().summary()
            summary["leaf_nodes"] = figures.pop("num_nodes")
            summary.update({name.removeprefix("num_"): value for name, value in figures.items() if name != "num_links"})
            summary["effective_top_modules"] = self.effective_num_top_modules
            summary["effective_leaf_modules"] = self.effective_num_leaf_modules
        return summary

    def get_state_names(self) -> dict[int, str]:
        """Returns the name of each named state, by id."""
        return self.state_names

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
        return walk(self._map(), "all", depth_level, states)

    def get_nodes(self, depth_level: int = 1, states: bool = False) -> Iterator[TreeNode]:
        """Yields the leaves module by module, in order of decreasing flow. They are states or physical nodes."""
        return walk(self._map(), "leaves", depth_level, states)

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
        return self._result().leaf_modules()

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
