from collections import Counter
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from conftest import BITS, MODULES, TRIANGLES, command, rows

import infomap_rs as infomap

pytestmark = pytest.mark.filterwarnings("error::infomap_rs.InfomapWarning")
NAMED = [("abcdef"[source - 1], "abcdef"[target - 1]) for source, target in TRIANGLES]
MATRIX = nx.to_numpy_array(nx.Graph(TRIANGLES))


@pytest.mark.parametrize(
    "input",
    [
        iter(TRIANGLES),
        np.array(TRIANGLES, dtype=np.int8),
        np.asfortranarray([(*link, 2.5) for link in TRIANGLES]),
        np.array(TRIANGLES, dtype=object),
        pd.DataFrame(TRIANGLES),
        pd.DataFrame(TRIANGLES, columns=["Target", "Source"], dtype="Int64").assign(weight=2, note="x"),
        nx.Graph(TRIANGLES),
    ],
)
def test_links_keep_their_ids(input):
    result = infomap.run(input)
    assert (result.modules(), result.codelength) == (MODULES, BITS)


@pytest.mark.parametrize(
    "input",
    [MATRIX, MATRIX > 0, scipy.sparse.csr_array(MATRIX), scipy.sparse.coo_matrix(MATRIX), pd.DataFrame(MATRIX)],
)
def test_matrices_number_their_rows_from_0(input):
    result = infomap.run(input)
    assert (list(result.modules().items()), result.codelength) == (list(enumerate(MODULES.values())), BITS)


@pytest.mark.parametrize(
    "input",
    [
        pd.DataFrame(NAMED, columns=["from", "to"]),
        pd.DataFrame(NAMED, dtype="category"),
        nx.to_pandas_adjacency(nx.Graph(NAMED)),
        nx.Graph(NAMED),
        igraph.Graph.TupleList(NAMED),
    ],
)
def test_names_are_kept(input):
    assert {node.name: node.module_id for node in infomap.run(input).nodes()} == dict(
        zip("abcdef", MODULES.values(), strict=True)
    )


def test_large_ids_survive_a_frame_with_weights():
    frame = pd.DataFrame({"source": [2**60 + 1], "target": [2**60 + 2], "weight": [0.5]})
    assert list(infomap.run(frame).links()) == [(2**60 + 1, 2**60 + 2, 0.5)]


def test_a_frame_reads_as_its_file():
    frame = pd.DataFrame(NAMED, columns=["a", "b"]).assign(year=[*"yyyxxxx"], trips=range(1, 8))
    frame.to_csv("net.csv", index=False)
    command("net.csv", ".", "--columns", "b,a,trips,year", "-d")
    infomap.run(frame, columns=["b", "a", "trips", "year"], directed=True).write_tree("own", states=True)
    assert rows("own") == rows("net_states.tree")


@pytest.mark.parametrize(
    ("input", "message"),
    [
        (np.array([[1, -2]] * 4), "-2 is not an id"),
        (np.array([[1, 2.5]] * 4), "2.5 is not an id"),
        (np.array([[1, 2**24 + 1]] * 4, dtype=np.float32), "is not an id"),
        (np.array(NAMED), "ids must be whole numbers"),
        (np.ones((3, 3)), "links or a matrix"),
        (np.ones((5, 4)), "the shape"),
        (scipy.sparse.csr_array(np.ones((2, 3))), "must be square"),
        (pd.DataFrame([("a", "b"), ("b", None)]), "column 2 is missing"),
        (pd.DataFrame([(1, 2, 1), (2, 3, "x")]), "is not a number"),
        (pd.DataFrame(np.ones((3, 3))), "links or a matrix"),
        ({(1, 2): 3}, "from a dict"),
        (None, "either"),
    ],
)
def test_unclear_input_is_refused(input, message):
    with pytest.raises(infomap.InfomapError, match=message):
        infomap.run(input)


def test_direction():
    directed = infomap.run(TRIANGLES, directed=True).codelength
    from_0 = np.array(TRIANGLES) - 1
    one_way = nx.to_scipy_sparse_array(nx.DiGraph(TRIANGLES))
    for input in (nx.DiGraph(TRIANGLES), igraph.Graph(from_0.tolist(), directed=True), from_0.T):
        assert infomap.run(input).codelength == pytest.approx(directed)
        assert infomap.run(input, directed=False).codelength == BITS
    assert infomap.run(one_way, directed=True).codelength == pytest.approx(directed)
    assert infomap.run(one_way, directed=False).codelength == BITS
    with pytest.warns(infomap.InfomapWarning, match="not symmetric"):
        assert infomap.run(one_way).codelength == BITS


def test_paths_and_files_as_layers():
    paths = [["a", "hub", "b", "hub", "a", "hub"], ["c", "hub", "d", "hub", "c", "hub"]] * 2
    Path("net.ngram").write_text("".join(",".join(path) + "\n" for path in paths))
    command("net.ngram", ".", "--markov-order", "3")
    for given, options in [
        (paths, {}),
        (Counter(map(tuple, paths)), {}),
        ([[*path, 2] for path in paths[:2]], {"weighted_paths": True}),
    ]:
        infomap.run(paths=given, markov_order=3, **options).write_tree("own", states=True)
        assert rows("own") == rows("net_states.tree")
    with pytest.raises(infomap.InfomapError, match="path must be a list"):
        infomap.run(paths=["a b c"])
    command("net.ngram", "net.ngram", ".")
    infomap.run(["net.ngram", Path("net.ngram")]).write_tree("own", states=True)
    assert rows("own") == rows("net_states.tree")


def test_communities_of_networkx():
    graph = nx.MultiGraph(NAMED)
    graph.add_node(("alone", 1))
    found = infomap.find_communities(graph, trials=2, module_attribute="module", flow_attribute="flow")
    assert found == [set("abc"), set("def"), {("alone", 1)}]
    assert graph.nodes["d"] == {"module": 2, "flow": pytest.approx(3 / 14)}
    graph.add_edge("c", "d", cost=100)
    assert len(infomap.find_communities(graph, weight="cost")) != 3
    start = {node: node in ("a", "b") for node in graph}
    assert infomap.find_communities(graph, initial_partition=start, no_infomap=True)[1] == {"a", "b"}
    assert infomap.find_communities(nx.Graph()) == []


def test_communities_of_igraph():
    graph = igraph.Graph([(source - 1, target - 1) for source, target in TRIANGLES])
    found = infomap.find_igraph_communities(graph, module_attribute="module")
    assert (found.membership, found.codelength, graph.vs["module"]) == ([0, 0, 0, 1, 1, 1], BITS, [0, 0, 0, 1, 1, 1])
    with pytest.raises(infomap.InfomapError, match="expected 7 weights"):
        infomap.find_igraph_communities(graph, edge_weights=[1])


@pytest.mark.parametrize("layered", [False, True])
def test_graphs_of_states_keep_their_ids(layered):
    graph = nx.Graph([(9, 1), (1, 5), (5, 9), (8, 2), (2, 0), (0, 8)])
    graph.add_node(7)
    for node, physical in {9: "hub", 1: "a", 5: "b", 8: "hub", 2: "c", 0: "d", 7: "e"}.items():
        graph.nodes[node].update(node_id=physical, **({"layer_id": int(node in (9, 1, 5))} if layered else {}))
    im = infomap.Infomap(directed=False)
    assert im.add_networkx_graph(graph) == {node: node for node in graph}
    assert {node.state_id for node in im.run().nodes(states=True) if node.name == "hub"} == {8, 9}
    assert sorted(map(sorted, infomap.find_communities(graph, directed=False))) == [[0, 2, 8], [1, 5, 9], [7]]


def test_the_layers_of_a_frame_sort_naturally_if_their_order_matters():
    frame = pd.DataFrame({"source": [1, 1, 1], "target": [4, 2, 3], "layer": ["t11", "t2", "t10"]})
    states = infomap.run(frame, multilayer_relax_limit=1).nodes(states=True)
    assert {state.node_id: state.layer_id for state in states if state.node_id > 1} == {2: 1, 3: 2, 4: 3}


def test_roles_and_reading_flags_are_keywords():
    frame = pd.DataFrame({"source": [1, 2], "target": [2, 3], "seats": [4, float("nan")]})
    with pytest.warns(infomap.InfomapWarning, match="missing value: 1"):
        assert list(infomap.run(frame, columns={"weight": "seats"}, skip_missing=True).links()) == [(1, 2, 4)]
    Path("links.csv").write_text("0,1,2\n1,2,3\n")
    assert list(infomap.run("links.csv", header=True).links()) == [(1, 2, 3)]


def test_graph_files_of_networkx_and_igraph_and_back():
    graph = nx.Graph()
    graph.add_weighted_edges_from((f'<{a}> & "å"', f'<{b}> & "å"', a + b) for a, b in TRIANGLES)
    wanted = infomap.run(graph).codelength
    other = igraph.Graph.TupleList(graph.edges(data="weight"), weights=True)
    for ending, write in (("graphml", nx.write_graphml), ("gexf", nx.write_gexf), ("gml", nx.write_gml)):
        write(graph, f"nx.{ending}")
    other.write_graphml("igraph.graphml")
    other.write_gml("igraph.gml")
    for file in sorted(Path().iterdir()):
        result = infomap.run(file)
        assert (result.codelength, set(result.names.values())) == (pytest.approx(wanted), set(graph)), file
    result.write_graphml("map.graphml")
    back = nx.read_graphml("map.graphml")
    assert {node["name"]: node["module"] for node in back.nodes.values()} == {
        node.name: node.module_id for node in result.nodes()
    }
    assert back.size("weight") == graph.size("weight") == sum(igraph.Graph.Read_GraphML("map.graphml").es["weight"])


def test_logs_node_tables_and_neighbours_work_as_in_the_command(tmp_path):
    data = Path(__file__).parents[2] / "examples" / "tutorial"
    visits = infomap.run(data / "visits.csv", columns="path=visitor,time=when,node=room", max_gap="6h")
    assert [node.name for node in visits.nodes()].count("Cafe") == 3
    assert infomap.run(data / "correlations.csv", knn=8).num_top_modules == 4
    ferries = infomap.run(data / "ferries.csv", node_table=data / "harbours.csv")
    ferries.write_modules(tmp_path / "modules.csv")
    ferries.write_nodes(tmp_path / "nodes.csv")
    assert pd.read_csv(tmp_path / "modules.csv")["country"].tolist() == ["Corland", "Belland", "Arland", "Corland"]
    assert pd.read_csv(tmp_path / "nodes.csv")["name"][0] == "South 4"


def test_vectors_are_read_from_a_numpy_file_and_knn_drops_negative_links(tmp_path):
    np.save(tmp_path / "items.npy", [[1, 0.1], [9, 1], [0.1, 1], [1, 9]])
    result = infomap.run(tmp_path / "items.npy", input_format="vectors", metric="cosine", knn=1)
    assert result.modules() == {1: 1, 2: 1, 3: 2, 4: 2}
    assert infomap.run([(1, 2, 5), (3, 4, 5), (2, 3, 1), (1, 4, -1)], knn=1).modules() == {1: 1, 2: 1, 3: 2, 4: 2}
