"""Finds overlapping, nested modules in network flows by minimizing the map equation.

>>> import infomap_rs as infomap
>>> infomap.run([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)]).modules()
{1: 1, 2: 1, 3: 1, 4: 2, 5: 2, 6: 2}

The options are those of `infomap --help`, given as keywords in snake case, and `help(infomap.run)` lists them. Most
programs that were written for the C++ package `infomap` need only the import above.
"""

from . import datasets, io, tl
from ._alias import install_as_infomap
from ._analysis import compare, scan
from ._communities import find_communities, find_igraph_communities
from ._entropy import entropy, perplexity, plogp
from ._errors import InfomapError, InfomapWarning, NetworkParseError, NotRunError, StaleResultError
from ._exports import to_igraph, to_networkx
from ._infomap import Infomap, MultilayerNode
from ._native import VERSION, TreeNode
from ._network import Network
from ._options import Options
from ._result import Result
from ._run import run

__version__ = VERSION
InfomapOptions = Options

__all__ = [
    "Infomap",
    "InfomapError",
    "InfomapOptions",
    "InfomapWarning",
    "MultilayerNode",
    "Network",
    "NetworkParseError",
    "NotRunError",
    "Options",
    "Result",
    "StaleResultError",
    "TreeNode",
    "compare",
    "datasets",
    "entropy",
    "find_communities",
    "find_igraph_communities",
    "install_as_infomap",
    "io",
    "perplexity",
    "plogp",
    "run",
    "scan",
    "tl",
    "to_igraph",
    "to_networkx",
]
