"""The rows that analyses give. `pandas.DataFrame(rows)` makes a frame of any list of them."""

from typing import NamedTuple


class Support(NamedTuple):
    """How reliably the bootstrap puts a node, or a state, in its top module."""

    node_id: int
    name: str | None
    module: int
    flow: float
    in_core: bool
    support: float
    state_id: int
    layer_id: int | None


class Core(NamedTuple):
    """The core of a top module, as found by the bootstrap. Flows are fractions of the total flow."""

    module: int
    flow: float
    core_flow: float
    stands_alone: bool


class Candidate(NamedTuple):
    """A value that cross-validation tried, and the mean number of bits that it needs to predict the next node."""

    option: str
    value: int
    bits: float
    standard_error: float
    is_chosen: bool


class TimeCandidate(NamedTuple):
    """A Markov time that was tried, and the mean number of bits that its top modules gain on a held-out link."""

    time: float
    held_out_gain: float
    standard_error: float
    is_chosen: bool


class Validation(NamedTuple):
    """Whether a map is better than chance.

    `supported_levels` is how many of its `levels` of modules beat chance, from the top. It is 0 for noise, and `None`
    if the map cannot be tested. The savings are fractions of the one-level codelength.
    """

    supported_levels: int | None
    levels: int
    savings: float
    chance_savings: float | None
    verdict: str


class LevelScore(NamedTuple):
    """How well the modules of one level agree with known groups, as their adjusted mutual information."""

    level: int
    modules: int
    ami: float


class Pair(NamedTuple):
    """How similar two maps are. `unmatched` counts the nodes that are in only one of them."""

    a: str
    b: str
    ami: float
    nmi: float
    distance: float
    unmatched: int


class ScanRow(NamedTuple):
    """The figures of the map at one value of a scan."""

    value: float
    codelength: float
    one_level_codelength: float
    top_modules: int
    module_perplexity: float
    distance_to_previous: float | None


class ScanNode(NamedTuple):
    """The top module of a node, or a state, at each value of a scan and in their consensus.

    The `modules` have the numbers of the consensus, and are `None` where the network lacks the node. `stability` is the
    fraction of the values at which the node is in its `consensus` module.
    """

    node_id: int
    name: str | None
    modules: list[int | None]
    consensus: int
    stability: float
    state_id: int
    layer_id: int | None


class Role(NamedTuple):
    """The role of a node in one of its modules. Bridges have a high `participation`, and hubs a high z-score."""

    node_id: int
    name: str | None
    module: int
    centrality: float
    participation: float
    within_module_z: float


class Change(NamedTuple):
    """A node, or a state, that an update has "added", "removed" or "moved", with the paths of its bottom modules."""

    name: str
    change: str
    from_path: tuple[int, ...]
    to_path: tuple[int, ...]
    layer: str | None
    side: str | None
    state_id: int | None


class ModuleChanges(NamedTuple):
    """How many modules of a level have appeared, vanished, split off from others or merged into others in an update."""

    level: int
    appeared: int
    vanished: int
    split: int
    merged: int
