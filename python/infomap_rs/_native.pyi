"""The compiled part, which is in python/src."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal, SupportsFloat, TypeVar, final

from typing_extensions import Self, disjoint_base

from ._types import Id, Path

_T = TypeVar("_T")

__all__ = ["VERSION", "Flags", "Map", "Network", "TreeNode", "run_command_line"]

VERSION: str

def run_command_line(arguments: Sequence[str]) -> int: ...
@final
class Flags:
    def __new__(cls, words: Sequence[str], start: list[tuple[Id, int]], metadata: list[tuple[Id, int]]) -> Self: ...
    @property
    def directed(self) -> bool | None: ...
    @property
    def renumbers_states(self) -> bool: ...
    @property
    def columns(self) -> list[str]: ...
    @property
    def node_names(self) -> bool: ...
    @property
    def weighted_paths(self) -> bool: ...

@disjoint_base
class Network:
    bipartite_start_id: int
    """In a bipartite network, the id from which nodes are features. Otherwise 0."""
    def __new__(cls, *_args: Any, **_keywords: Any) -> Self: ...
    def add_link(self, source_id: Id, target_id: Id, weight: SupportsFloat = ...) -> None:
        """Adds a link between nodes, or between states if any are declared. Repeated links add up."""
    def add_node(self, node_id: Id, name: str | None = None, teleportation_weight: SupportsFloat | None = None) -> None:
        """Adds a node, which need not have links. Its weight counts with `to_nodes` and `use_node_weights_as_flow`."""
    def set_name(self, node_id: Id, name: str | None) -> None:
        """Names or renames a node, without adding it."""
    def get_name(self, node_id: Id, default: _T | None = None) -> str | _T | None:
        """The name of a node, or else `default`."""
    def get_names(self) -> dict[int, str]:
        """The name of each named node, by id."""
    def add_state_node(self, state_id: Id, node_id: Id, name: str | None = None) -> None:
        """Declares a state of a physical node. Links then join states."""
    def add_multilayer_intra_link(
        self, layer_id: Id, source_node_id: Id, target_node_id: Id, weight: SupportsFloat = ...
    ) -> None:
        """Adds a link within a layer. Layers are coupled by the relax rate, unless links between them are given."""
    def add_multilayer_inter_link(
        self, source_layer_id: Id, node_id: Id, target_layer_id: Id, weight: SupportsFloat = ...
    ) -> None:
        """Lets a walker at a node switch layers, and then follow one of the node's links there."""
    def add_multilayer_link(
        self, source_multilayer_node: Sequence[Id], target_multilayer_node: Sequence[Id], weight: SupportsFloat = ...
    ) -> None:
        """Adds a link from one `(layer_id, node_id)` to another."""
    @property
    def _revision(self) -> int: ...
    def _add_rows(self, kind: str, rows: Iterable[Any]) -> None: ...
    def _add_arrays(self, kind: str, ids: bytes, weights: bytes) -> None: ...
    def _add_node_range(self, count: int) -> None: ...
    def _name_range(self, first: int, names: list[str]) -> None: ...
    def _add_path(self, nodes: Sequence[Id], weight: SupportsFloat) -> None: ...
    def _set_state_id(self, layer: Id, node: Id, id: Id) -> None: ...
    def _add_layer(self, layer: Network) -> None: ...
    def _remove_links(self, links: list[tuple[Id, Id]]) -> int: ...
    def _set_directed(self) -> None: ...
    def _read(self, path: Path, accumulate: bool, flags: Flags) -> None: ...
    def _cluster(self, flags: Flags) -> tuple[Map, str]: ...
    def _survey(self, flags: Flags) -> Map: ...
    def _is_empty(self) -> bool: ...

@final
class Map:
    @property
    def codelength(self) -> float: ...
    @property
    def one_level_codelength(self) -> float: ...
    @property
    def index_codelength(self) -> float: ...
    @property
    def trial_codelengths(self) -> list[float]: ...
    @property
    def has_states(self) -> bool: ...
    @property
    def levels(self) -> int: ...
    @property
    def state_count(self) -> int: ...
    @property
    def node_count(self) -> int: ...
    @property
    def link_count(self) -> int: ...
    @property
    def entropy_rate(self) -> float: ...
    @property
    def top_module_count(self) -> int: ...
    @property
    def non_trivial_top_module_count(self) -> int: ...
    def module_flows(self, level: int) -> list[float]: ...
    def modules(self, level: int, states: bool) -> dict[int, int]: ...
    def multilevel_modules(self, states: bool) -> dict[int, tuple[int, ...]]: ...
    def names(self) -> dict[int, str]: ...
    def state_names(self) -> dict[int, str]: ...
    def walk(self, part: Literal["all", "leaves", "leaf modules"], level: int, states: bool) -> Iterator[TreeNode]: ...
    def links(self, flow: bool) -> list[tuple[int, int, float]]: ...
    def save(self, format: str, path: Path, states: bool, level: int) -> None: ...
    def html(self) -> str: ...

@final
class TreeNode:
    """A module or a leaf of a map. It stays valid for as long as it is kept."""

    @property
    def node_id(self) -> int:
        """The id of the physical node. 0 for a module."""
    @property
    def state_id(self) -> int:
        """The id of the state, which in a first-order network is the node's. 0 for a module."""
    @property
    def layer_id(self) -> int:
        """The id of the layer. 0 for a module, or without layers."""
    @property
    def name(self) -> str | None:
        """The name of the physical node, if it has one."""
    @property
    def state_name(self) -> str | None:
        """The name of the state, if it has one."""
    @property
    def module_id(self) -> int:
        """The number from 1 of its module, at the depth that the walk was asked for."""
    @property
    def path(self) -> tuple[int, ...]:
        """The ranks from 1 that lead here from the root."""
    @property
    def depth(self) -> int:
        """0 for the root, and 1 for the top modules."""
    @property
    def child_index(self) -> int:
        """Its place among its siblings, from 0."""
    @property
    def is_leaf(self) -> bool:
        """Whether it is a node or a state, and not a module."""
    @property
    def is_leaf_module(self) -> bool:
        """Whether it is a module without submodules."""
    @property
    def is_root(self) -> bool:
        """Whether it holds the whole map."""
    @property
    def flow(self) -> float:
        """Its share of all flow."""
    @property
    def enter_flow(self) -> float:
        """The flow into it."""
    @property
    def exit_flow(self) -> float:
        """The flow out of it."""
    @property
    def data(self) -> TreeNode:
        """The node itself, for programs that read `data.flow`, `data.enter_flow` or `data.exit_flow`."""
    @property
    def modular_centrality(self) -> float:
        """The bits per step that the rest of its module would save if it had no code word."""
    # From _old_spellings.py.
    @property
    def physicalId(self) -> int: ...
    @property
    def stateId(self) -> int: ...
    @property
    def layerId(self) -> int: ...
    def isLeaf(self) -> bool: ...
    def moduleIndex(self) -> int: ...
