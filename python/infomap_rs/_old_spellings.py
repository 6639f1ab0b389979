"""The camelCase names that the C++ package once had, and that many programs still use."""

from collections.abc import Iterator
from operator import attrgetter

from ._figures import Figures
from ._native import Flags, Network, TreeNode, walk


class CallableFloat(float):
    """A float that can also be called, for programs from the time when `codelength` was a method."""

    def __call__(self, *_: object) -> float:
        return float(self)


class OldNetwork:
    """The object that `network` and `network()` returned, which has the methods that build a network."""

    def __init__(self, owner: "OldSpellings") -> None:
        self._owner = owner
        self.addLink = owner.add_link
        self.addNode = owner.add_node
        self.addName = owner.set_name
        self.addStateNode = owner.add_state_node
        self.addMultilayerIntraLink = owner.add_multilayer_intra_link
        self.addMultilayerInterLink = owner.add_multilayer_inter_link

    def __call__(self) -> "OldNetwork":
        return self

    def readInputData(self, filename: str, accumulate: bool = True) -> None:
        self._owner._read(filename, accumulate, self._owner._flags)

    def numNodes(self) -> int:
        return self._owner.num_nodes

    def numLinks(self) -> int:
        return self._owner.num_links


class OldSpellings(Network, Figures):
    """The base class of `Infomap`, which adds the old names of its methods."""

    _flags: Flags
    # Only a program that has used an old name gets a codelength that is not a plain float.
    _is_old_program = False

    addLink = Network.add_link
    addNode = Network.add_node

    @property
    def codelength(self) -> float:
        """The codelength of the map, in bits per step."""
        return CallableFloat(super().codelength) if self._is_old_program else super().codelength

    @property
    def network(self) -> OldNetwork:
        self._is_old_program = True
        return OldNetwork(self)

    def getModules(self, level: int = 1, states: bool = False) -> dict[int, int]:
        self._is_old_program = True
        return self._map().modules(level, states)

    def numTopModules(self) -> int:
        self._is_old_program = True
        return self.num_top_modules

    def maxTreeDepth(self) -> int:
        self._is_old_program = True
        return self.num_levels

    def iterTree(self, level: int = 1) -> Iterator[TreeNode]:
        self._is_old_program = True
        return walk(self._map(), "all", level, True)

    def iterLeafNodes(self, level: int = 1) -> Iterator[TreeNode]:
        self._is_old_program = True
        return walk(self._map(), "leaves", level, True)


ON_TREE_NODES = {
    "physicalId": property(attrgetter("node_id")),
    "stateId": property(attrgetter("state_id")),
    "layerId": property(attrgetter("layer_id")),
    "isLeaf": lambda self: self.is_leaf,
    "isLeafModule": lambda self: self.is_leaf_module,
    "childDegree": lambda self: self.child_degree,
    "childIndex": lambda self: self.child_index,
    "moduleId": lambda self: self.module_id,
    "moduleIndex": lambda self: self.module_id - 1,
}
for name, member in ON_TREE_NODES.items():
    setattr(TreeNode, name, member)
