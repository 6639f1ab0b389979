"""`Result`: a finished map."""

from collections.abc import Iterator

from ._errors import InfomapError
from ._figures import Figures, chosen_level
from ._native import Map, TreeNode
from ._pages import framed
from ._rows import Candidate, Core, Support, TimeCandidate, Validation
from ._types import Path


class Result(Figures):
    """The map that a run found. Later runs, and changes to the network, leave it as it is.

    Levels count from 1 at the top, and -1 is the bottom; `depth` and `depth_level` are other names for `level`.
    If `states` is true, the leaves are states. Otherwise they are physical nodes, which can be in several modules.
    After a run with `overlapping=True`, `states` selects the partition without overlap.
    A notebook shows a result as a picture of its map.
    """

    def __init__(self, found: Map) -> None:
        self._found = found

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
        return self._found.walk("leaves", chosen_level(level, depth, depth_level), states)

    def tree(
        self,
        level: int | None = None,
        *,
        states: bool = False,
        depth: int | None = None,
        depth_level: int | None = None,
    ) -> Iterator[TreeNode]:
        """Yields the root, the modules and the leaves, depth first."""
        return self._found.walk("all", chosen_level(level, depth, depth_level), states)

    def leaf_modules(self) -> Iterator[TreeNode]:
        """The modules without submodules."""
        return self._found.walk("leaf modules", 1, True)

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
        return [Core(number, *core) for number, core in enumerate(self._assessed().cores(), 1)]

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
        return framed("Map", self._found.html())
