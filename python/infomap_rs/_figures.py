"""What `Infomap` and `Result` have in common: the figures of a map, its data frame, and its files."""

import os
from collections.abc import Iterable
from operator import attrgetter
from typing import Any

from ._entropy import perplexity
from ._errors import ArgumentError
from ._native import Map, walk
from ._types import Path

COLUMNS = (
    "node_id state_id layer_id module_id flow enter_flow exit_flow path depth child_index name state_name "
    "modular_centrality community layer side"
).split()
FORMATS_BY_EXTENSION = {
    **{f".{name}": name for name in ("tree", "ftree", "stree", "clu", "json", "csv", "html", "graphml", "newick")},
    ".nwk": "newick",
    ".net": "network",
}


def chosen_level(*spellings: int | None) -> int:
    """Returns the depth that was given as `level`, `depth` or `depth_level`, or 1 if none was given."""
    return next((level for level in spellings if level is not None), 1)


class Figures:
    """Codelengths are in bits per step. Levels count from 1 at the top, and -1 is the bottom."""

    _seconds = 0.0

    def _map(self) -> Map:
        raise NotImplementedError

    @property
    def elapsed_time(self) -> float:
        """The seconds that the run took."""
        return self._seconds

    @property
    def meta_codelength(self) -> float:
        """The part of the codelength that describes the metadata."""
        return self._map().metadata_bits()[0]

    @property
    def meta_entropy(self) -> float:
        """The mean entropy of the metadata within modules, which is `meta_codelength` at a metadata rate of 1."""
        return self._map().metadata_bits()[1]

    @property
    def codelength(self) -> float:
        """The codelength of the map, in bits per step."""
        return self._map().codelength

    @property
    def codelengths(self) -> tuple[float, ...]:
        """The codelength that each trial had by itself, before the trials were combined into the map.

        Only the first trial is a full search, unless `print_all_trials` is given. The later ones are quick searches,
        which can be several percent longer, so their spread does not show how much separate runs vary.
        """
        return tuple(self._map().trial_codelengths or [self._map().codelength])

    @property
    def index_codelength(self) -> float:
        """The part of the codelength that the index codebook takes, which names the top modules."""
        return self._map().index_codelength

    @property
    def module_codelength(self) -> float:
        """The part of the codelength that the codebooks of the modules take."""
        return self.codelength - self.index_codelength

    @property
    def one_level_codelength(self) -> float:
        """The codelength with all nodes in one module."""
        return self._map().one_level_codelength

    @property
    def relative_codelength_savings(self) -> float:
        """The fraction of the one-level codelength that the modules save."""
        return 1 - self.codelength / self.one_level_codelength if self.one_level_codelength > 1e-12 else 0.0

    @property
    def entropy_rate(self) -> float:
        """The entropy of the walker's next physical node, given its current state, in bits."""
        return self._map().entropy_rate

    @property
    def num_top_modules(self) -> int:
        """The number of top modules."""
        return self._map().top_module_count

    @property
    def num_non_trivial_top_modules(self) -> int:
        """The number of top modules that hold more than one node, but not all nodes."""
        return self._map().non_trivial_top_module_count

    @property
    def num_leaf_modules(self) -> int:
        """The number of modules without submodules."""
        return len(self._map().module_flows(-1))

    @property
    def num_levels(self) -> int:
        """The depth of the deepest node, which is 2 if there is one level of modules."""
        return self._map().levels

    @property
    def modules_by_level(self) -> list[int]:
        """The number of modules on each level, from the top down. A bottom module also counts on the levels below."""
        return self._map().modules_by_level

    @property
    def nodes_without_links(self) -> int:
        """The number of nodes that have no link. Each is a module by itself."""
        return self._map().unlinked_count

    @property
    def nodes_without_states(self) -> int:
        """The number of places that only start paths or lie only on short ones. They are listed without flow."""
        return self._map().stateless_count

    @property
    def max_depth(self) -> int:
        """The same as `num_levels`."""
        return self.num_levels

    @property
    def effective_num_top_modules(self) -> float:
        """The effective number of top modules: 2 to the power of the entropy of their flows."""
        return self._perplexity(1)

    @property
    def effective_num_leaf_modules(self) -> float:
        """The effective number of bottom modules: 2 to the power of the entropy of their flows."""
        return self._perplexity(-1)

    def _perplexity(self, level: int) -> float:
        return perplexity(self._map().module_flows(level))

    def _has_network(self) -> bool:
        return True

    def _network_map(self) -> Map:
        """Returns a map of the current network, which is used only for the figures of the network itself."""
        return self._map()

    def _counts(self) -> tuple[int, int, int]:
        """Returns the numbers of states, physical nodes and links."""
        if not self._has_network():
            return 0, 0, 0
        found = self._network_map()
        return found.state_count, found.node_count, found.link_count

    @property
    def num_nodes(self) -> int:
        """The number of states, which in a first-order network are the nodes."""
        return self._counts()[0]

    @property
    def num_physical_nodes(self) -> int:
        """The number of physical nodes."""
        return self._counts()[1]

    @property
    def num_links(self) -> int:
        """The number of distinct links, including those that couple layers."""
        return self._counts()[2]

    @property
    def have_memory(self) -> bool:
        """Whether the network has states, layers or paths, so that modules can overlap."""
        return self._has_network() and self._network_map().has_states

    @property
    def state_names(self) -> dict[int, str]:
        """The name of each named state, by id."""
        return self._network_map().state_names() if self._has_network() else {}

    def _links(self, data: str) -> list[tuple[int, int, float]]:
        if data not in ("weight", "flow"):
            raise ArgumentError(f"the data of links must be 'weight' or 'flow', not {data!r}")
        return self._network_map().links(data == "flow") if self._has_network() else []

    def to_dataframe(
        self,
        columns: Iterable[str] | None = None,
        *,
        states: bool = False,
        level: int | None = None,
        index: str | None = None,
        sort: bool | str | list[str] = False,
        depth: int | None = None,
        depth_level: int | None = None,
    ) -> Any:
        """Returns a pandas frame with a row for each physical node in each module, or for each state if `states`.

        `columns` are attributes of `TreeNode`; `community` is `module_id`. `index` names the column to
        index by. `sort=True` sorts by module and node, and columns may be named instead.
        """
        import pandas

        nodes = list(walk(self._map(), "leaves", chosen_level(level, depth, depth_level), states))
        has_named_layers = states and any(isinstance(node.layer, str) for node in nodes)
        wanted = list(columns or ["node_id", "module_id", "flow", "path", "name"] + ["layer"] * has_named_layers)
        keys = ["module_id", "node_id"] if sort is True else [sort] if isinstance(sort, str) else list(sort or ())
        shown = wanted if index is None or index in wanted else [*wanted, index]
        values = {}
        for column in (*shown, *keys):
            if column not in COLUMNS:
                raise ArgumentError(f"{column!r} is not a column; choose from {', '.join(COLUMNS)}")
            values[column] = list(map(attrgetter("module_id" if column == "community" else column), nodes))
        frame = pandas.DataFrame(values)
        if keys:
            frame = frame.sort_values(keys, kind="stable", ignore_index=True)
        return frame[shown] if index is None else frame[shown].set_index(index)

    def write(
        self,
        filename: Path,
        states: bool = False,
        level: int | None = None,
        *,
        depth: int | None = None,
        depth_level: int | None = None,
    ) -> None:
        """Writes the format that the file's extension names. `level` chooses the modules of a .clu file."""
        format = FORMATS_BY_EXTENSION.get(os.path.splitext(filename)[1].lower())
        if format is None:
            raise ArgumentError(f"{filename} has none of the extensions {', '.join(FORMATS_BY_EXTENSION)}")
        found = self._network_map() if format == "network" else self._map()
        found.save(format, filename, states, chosen_level(level, depth, depth_level))

    def write_tree(self, filename: Path, states: bool = False) -> None:
        """Writes a .tree file, which has each node's path of modules. If `states` is true, each row is a state."""
        self._map().save("tree", filename, states, 1)

    def write_flow_tree(self, filename: Path, states: bool = False) -> None:
        """Writes an .ftree file: the tree, and the links in each module."""
        self._map().save("ftree", filename, states, 1)

    def write_clu(
        self,
        filename: Path,
        states: bool = False,
        level: int | None = None,
        *,
        depth: int | None = None,
        depth_level: int | None = None,
    ) -> None:
        """Writes a .clu file: each node's module at one level, by default the top."""
        self._map().save("clu", filename, states, chosen_level(level, depth, depth_level))

    def write_json(self, filename: Path, states: bool = False) -> None:
        """Writes the run, its nodes and its modules as JSON."""
        self._map().save("json", filename, states, 1)

    def write_csv(self, filename: Path, states: bool = False) -> None:
        """Writes the rows of the tree as CSV."""
        self._map().save("csv", filename, states, 1)

    def write_modules(self, filename: Path) -> None:
        """Writes a table of the modules as CSV, with their names, sizes and flows."""
        self._map().save("modules", filename, False, 1)

    def write_nodes(self, filename: Path) -> None:
        """Writes a table of the nodes as CSV, with their modules and attributes."""
        self._map().save("nodes", filename, False, 1)

    def write_layers(self, filename: Path) -> None:
        """Writes a table of the nodes in each layer as CSV, with the layer's name, their modules and attributes."""
        self._map().save("layers", filename, False, 1)

    def write_newick(self, filename: Path, states: bool = False) -> None:
        """Writes the tree in Newick's notation."""
        self._map().save("newick", filename, states, 1)

    def write_html(self, filename: Path) -> None:
        """Writes a self-contained page that draws the map."""
        self._map().save("html", filename, False, 1)

    def write_graphml(self, filename: Path, states: bool = False) -> None:
        """Writes the network with each node's modules and flow, for Gephi and Cytoscape."""
        self._map().save("graphml", filename, states, 1)

    def write_pajek(self, filename: Path, flow: bool = False) -> None:
        """Writes the network in Pajek format, with any states as nodes. If `flow` is true, flows replace weights."""
        self._network_map().save("flow" if flow else "network", filename, False, 1)

    def write_state_network(self, filename: Path) -> None:
        """Writes the network with a *States section."""
        self._network_map().save("states", filename, False, 1)
