from itertools import combinations

import igraph
import networkx
import pytest
from conftest import command, rows

import infomap_rs as infomap

# A ring of cliques of eight nodes, and node 48 with five links to the first clique and four to the third.
LINKS = [pair for first in range(0, 48, 8) for pair in combinations(range(first, first + 8), 2)]
LINKS += [(first, (first + 9) % 48) for first in range(0, 48, 8)]
LINKS += [(48, node) for node in (2, 3, 4, 5, 6, 18, 19, 20, 21)]


def test_a_shared_node_is_listed_in_each_module_as_by_the_command():
    result = infomap.run(LINKS, overlapping=True, two_level=True)
    whole = 9 / (2 * len(LINKS))
    parts = [node.flow for node in result.nodes() if node.node_id == 48]
    assert sorted(parts) == pytest.approx([4 / 9 * whole, 5 / 9 * whole])
    assert len(result.to_dataframe()) == 50
    result.write_tree("python.tree")
    result.write_pajek("net.net")
    assert command("net.net", ".", "--overlapping", "-2").returncode == 0
    assert rows("python.tree") == rows("net.tree")


def test_states_select_the_partition():
    result, plain = (infomap.run(LINKS, overlapping=overlapping) for overlapping in (True, False))
    with pytest.raises(infomap.InfomapError, match="states=True for the partition"):
        result.modules()
    assert result.modules(states=True) == plain.modules()
    assert [node.flow for node in result.tree(states=True)] == pytest.approx([node.flow for node in plain.tree()])
    assert result.codelength == plain.codelength


def test_graphs_get_overlapping_communities():
    options = {"overlapping": True, "two_level": True}
    for found in (
        infomap.find_communities(networkx.Graph(LINKS), **options),
        infomap.find_igraph_communities(igraph.Graph(LINKS), **options),
    ):
        assert sorted(min(members) for members in found if 48 in members) == [0, 16]
