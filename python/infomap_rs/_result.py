"""`Result`: a finished map."""

from collections.abc import Iterator, Mapping
from typing import Any, NoReturn

from . import _exports
from ._errors import InfomapError
from ._figures import Figures, chosen_level
from ._native import Map, TreeNode, walk
from ._pages import framed, tabulated
from ._rows import Candidate, Change, Core, LevelScore, ModuleChanges, Role, Support, TimeCandidate, Validation
from ._types import Path

# The page of a larger map would add megabytes to a notebook.
MAX_NODES_IN_PICTURE = 2000
SUMMARY = (
    "codelength num_top_modules num_non_trivial_top_modules num_leaf_modules num_levels relative_codelength_savings "
    "index_codelength module_codelength one_level_codelength entropy_rate num_nodes num_links elapsed_time"
).split()


def _not_updated() -> NoReturn:
    raise InfomapError("the map is no update; give the earlier result or its file as update=")


class Result(Figures):
    """The map that a run found. Later runs, and changes to the network, leave it as it is.

    Levels count from 1 at the top, and -1 is the bottom; `depth` and `depth_level` are other names for `level`.
    If `states` is true, the leaves are states. Otherwise they are physical nodes, which can be in several modules.
    After a run with `overlapping=True`, `states` selects the partition without overlap.
    A notebook shows a picture of a small map, and the main figures of a large one. A result can be pickled.
    """

    def __init__(self, found: Map, seconds: float = 0.0, labels: Mapping[int, Any] | None = None) -> None:
        self._found, self._seconds = found, seconds
        self.node_id_to_label = dict(labels or {})
        """The label that each id stands for, if the network came from a graph or a matrix with labels."""

    def _map(self) -> Map:
        return self._found

    def modules(
        self,
        level: int | None = None,
        *,
        states: bool = False,
        depth: int | None = None,
        depth_level: int | None = None,
    ) -> dict[int, int]:
        """Returns each node's module, numbered from 1, in order of node id. A network with states needs `states`."""
        return self._found.modules(chosen_level(level, depth, depth_level), states)

    def labels(self, level: int = 1) -> Any:
        """Returns each node's module, numbered from 1, as a NumPy array in the order of the input.

        That is the order of the rows of a matrix or of vectors, or of the nodes of a graph. For links it is the order
        of the ids. A node in several modules gets the one with most of its flow, and a row that was dropped gets 0.
        """
        import numpy

        return numpy.array(self._found.labels(level), dtype=numpy.int64)

    def multilevel_modules(self, *, states: bool = False) -> dict[int, tuple[int, ...]]:
        """Returns the modules of each node, one for each level from the top down."""
        return self._found.multilevel_modules(states)

    def nodes(
        self,
        level: int | None = None,
        *,
        states: bool = False,
        depth: int | None = None,
        depth_level: int | None = None,
    ) -> Iterator[TreeNode]:
        """Yields the leaves module by module, in order of decreasing flow. Their `module_id` refers to `level`."""
        return walk(self._found, "leaves", chosen_level(level, depth, depth_level), states)

    def tree(
        self,
        level: int | None = None,
        *,
        states: bool = False,
        depth: int | None = None,
        depth_level: int | None = None,
    ) -> Iterator[TreeNode]:
        """Yields the root, the modules and the leaves, depth first."""
        return walk(self._found, "all", chosen_level(level, depth, depth_level), states)

    def effective_num_modules(
        self, level: int | None = None, *, depth: int | None = None, depth_level: int | None = None
    ) -> float:
        """Returns the effective number of modules at a level: 2 to the power of the entropy of their flows."""
        return self._perplexity(chosen_level(level, depth, depth_level))

    @property
    def flow_converged(self) -> bool:
        """Whether the iteration that computes a directed flow has converged. It is true for flows that need none."""
        return self._found.flow_convergence[0]

    @property
    def flow_iterations(self) -> int:
        """The number of iterations that computing the flow took."""
        return self._found.flow_convergence[1]

    @property
    def flow_error(self) -> float:
        """The total change of the flow in its last iteration."""
        return self._found.flow_convergence[2]

    def summary(self) -> dict[str, Any]:
        """Returns the main figures, under the names of their attributes."""
        return {name: getattr(self, name) for name in SUMMARY}

    def to_series(self) -> Any:
        """Returns the summary as a pandas Series."""
        import pandas

        return pandas.Series(self.summary())

    to_networkx = _exports.to_networkx
    to_igraph = _exports.to_igraph

    def leaf_modules(self) -> Iterator[TreeNode]:
        """The modules without submodules."""
        return walk(self._found, "leaf modules", 1, True)

    def links(self, data: str = "weight") -> Iterator[tuple[int, int, float]]:
        """Yields each link's source, target and "weight" or "flow". An undirected link starts at its lower id."""
        return iter(self._links(data))

    @property
    def names(self) -> dict[int, str]:
        """The name of each named node, by id."""
        return self._found.names()

    @property
    def markov_order(self) -> int | None:
        """The number of nodes that a state remembers, if the network was built from paths."""
        return self._found.markov_order

    def candidates(self) -> list[Candidate]:
        """Returns the values that `markov_order="auto"` and `max_states="auto"` tried, with their scores."""
        return list(map(Candidate._make, self._found.candidates()))

    @property
    def markov_time(self) -> float:
        """The Markov time of the run, whether given or chosen."""
        return self._found.markov_time

    def time_candidates(self) -> list[TimeCandidate]:
        """Returns the times that `markov_time="auto"` tried, with their scores."""
        return list(map(TimeCandidate._make, self._found.time_candidates()))

    def validation(self) -> Validation:
        """Returns whether the map is better than chance. This needs a run with `validate=True`."""
        validation = self._found.validation()
        if validation is None:
            raise InfomapError("the map has not been tested against chance; run with validate=True")
        return Validation._make(validation)

    def known_groups(self) -> list[LevelScore]:
        """Returns how well each level agrees with the attribute that the option `known_groups` names."""
        if not self._found.known_groups():
            raise InfomapError("the map has not been scored against known groups; name their column with known_groups=")
        return list(map(LevelScore._make, self._found.known_groups()))

    def roles(self, level: int = 1) -> list[Role]:
        """Returns the role of each node among the modules of a level, once for each bottom module that holds it."""
        names = {node.node_id: node.name for node in self.nodes() if isinstance(node.name, str)}
        return [Role(row[0], names.get(row[0]), *row[1:]) for row in self._found.roles(level)]

    def changes(self) -> list[Change]:
        """Returns the nodes that were added, removed or moved. This needs a run with `update`."""
        nodes, _ = self._found.changes() or _not_updated()
        return [Change._make((name, kind, tuple(old), tuple(new), *keys)) for name, kind, old, new, *keys in nodes]

    def module_changes(self) -> list[ModuleChanges]:
        """Returns what has happened to the modules on each level. This needs a run with `update`."""
        _, levels = self._found.changes() or _not_updated()
        return [ModuleChanges(level, *counts) for level, counts in enumerate(levels, 1)]

    @property
    def replicates(self) -> int:
        """The number of bootstrap replicates that finished."""
        return self._found.replicates

    def _assessed(self) -> Map:
        if self.replicates == 0:
            raise InfomapError("the map has no bootstrap; run with bootstrap=100")
        return self._found

    def cores(self) -> list[Core]:
        """Returns the core of each top module. This needs a bootstrap."""
        return list(map(Core._make, self._assessed().cores()))

    def support(self) -> list[Support]:
        """Returns how reliably each node, or each state if there are any, is in its top module. Needs a bootstrap."""
        return list(map(Support._make, self._assessed().support()))

    def write_stree(self, filename: Path) -> None:
        """After a bootstrap, writes the tree with `;` where a node is outside a core."""
        self._assessed().save("stree", filename, False, 1)

    def __repr__(self) -> str:
        return (
            f"Result(codelength={self.codelength}, num_top_modules={self.num_top_modules}, "
            f"num_levels={self.num_levels})"
        )

    def _repr_html_(self) -> str:
        if self.num_physical_nodes <= MAX_NODES_IN_PICTURE:
            return framed("Map", self._found.html())
        return tabulated(self.summary(), "The map is too large to show here. Save its picture with write_html().")
