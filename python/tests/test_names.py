"""Nodes, layers and sides keep the names and the order that the program gave them."""

import pickle

import anndata
import igraph
import networkx
import numpy
import pandas
import pytest

import infomap_rs
from infomap_rs import Infomap

OLD = pandas.DataFrame(map(list, "ab bc ca xy yz zx cx".split()), columns=["source", "target"])
NEW = OLD.iloc[[6, 0, 4, 1, 2, 3, 5]].reset_index(drop=True)
TEAMS = pandas.DataFrame({"name": list("zabcxy"), "group": list("ewwwee")})
# Two clouds of points, whose rows alternate.
POINTS = numpy.array([[row % 2 * 100 + row / 10, row % 3] for row in range(12)])


def test_maps_and_groups_are_matched_by_name(tmp_path):
    old = infomap_rs.run(OLD)
    old.write_clu(tmp_path / "old.clu")
    new = infomap_rs.run(NEW, cluster_data=tmp_path / "old.clu", no_infomap=True)
    assert new.codelength == pytest.approx(old.codelength)
    assert [pair.ami for pair in infomap_rs.compare([old, new, TEAMS, tmp_path / "old.clu"])] == [1] * 6
    assert infomap_rs.compare([old, new], match_nodes="id")[0].ami < 1


def test_each_level_is_counted_and_scored():
    nodes = pandas.concat([TEAMS, pandas.DataFrame({"name": ["q"]})], ignore_index=True)
    result = infomap_rs.run(OLD, node_table=nodes, known_groups="group")
    assert (result.modules_by_level, result.nodes_without_links, result.known_groups()) == ([3], 1, [(1, 3, 1.0)])
    with pytest.raises(infomap_rs.InfomapError, match="known_groups="):
        infomap_rs.run(OLD).known_groups()


def test_labels_are_in_the_order_of_the_input():
    def groups(result):
        labels = result.labels()
        return [-1 if label == 0 else list(labels).index(label) for label in labels]

    as_vectors = {"input_format": "vectors", "knn": 5}
    with_ids = pandas.DataFrame(POINTS, columns=["p", "q"]).assign(id=[5, 900, 17, 3, 44, 120, 8, 71, 600, 2, 33, 250])
    for vectors in POINTS, with_ids:
        assert groups(infomap_rs.run(vectors, **as_vectors)) == [0, 1] * 6
    with_gap = numpy.vstack([[numpy.nan, 0], POINTS])
    assert groups(infomap_rs.run(with_gap, skip_missing=True, **as_vectors)) == [-1] + [1, 2] * 6
    graph = networkx.Graph()
    graph.add_nodes_from([6, 1, 5, 2, 4, 3])
    graph.add_edges_from([(1, 2), (2, 3), (3, 1), (4, 5), (5, 6), (6, 4), (3, 4)])
    assert groups(infomap_rs.run(graph)) == [0, 1] * 3


def test_the_rows_of_every_array_count_from_zero():
    square = 1 - numpy.eye(5)
    labelled = pandas.DataFrame(square, index=list("abcde"), columns=list("abcde"))
    as_matrix = {"input_format": "matrix"}
    for array, options, count in (square, {}, 5), (labelled, {}, 5), (square, as_matrix, 5), (square[:2], as_matrix, 7):
        assert sorted(infomap_rs.run(array, **options).modules()) == list(range(count))


def test_square_arrays_are_read_as_matrices_in_files_are():
    correlations = pandas.DataFrame(numpy.random.default_rng(1).random((9, 6)), columns=list("abcdef")).corr().abs()
    for matrix in correlations, correlations.to_numpy():
        assert all(source != target for source, target, _ in infomap_rs.run(matrix).links())
    with pytest.raises(infomap_rs.InfomapError, match="distances"):
        infomap_rs.run(numpy.abs(numpy.subtract.outer(POINTS[:, 0], POINTS[:, 0])))


def test_layers_are_read_by_their_headings_and_keep_their_names(tmp_path):
    im = Infomap()
    im.add_multilayer_intra_links(OLD.assign(layer="rail"))
    im.add_multilayer_intra_links(NEW.assign(layer="air"))
    result = im.run()
    rows = result.to_dataframe(states=True)
    assert (rows.groupby("layer")["name"].apply(lambda names: "".join(sorted(names))) == "abcxyz").all()
    assert sorted(set(rows["layer"])) == ["air", "rail"]
    assert all(node.state_name == node.name for node in result.nodes(states=True))
    result.write_layers(tmp_path / "layers.csv")
    assert set(pandas.read_csv(tmp_path / "layers.csv")["layer"]) == {"air", "rail"}
    with pytest.raises(infomap_rs.InfomapError, match="which column has the layers"):
        Infomap().add_multilayer_intra_links(OLD.assign(year=2020))


def test_links_between_layers_are_read_by_their_headings():
    def bits(add_more):
        im = Infomap()
        im.add_multilayer_intra_links([(1, 1, 2), (1, 2, 3), (2, 3, 4), (2, 4, 5)])
        add_more(im)
        return im.run(directed=True).codelength

    inter = pandas.DataFrame({"weight": [2.0], "to_layer": [2], "node": [3], "from_layer": [1]})
    assert bits(lambda im: im.add_multilayer_inter_links(inter)) == bits(
        lambda im: im.add_multilayer_inter_link(1, 3, 2, 2)
    )
    full = pandas.DataFrame({"source": [3], "target": [4], "source_layer": [1], "target_layer": [2]})
    assert bits(lambda im: im.add_multilayer_links(full)) == bits(lambda im: im.add_multilayer_link((1, 3), (2, 4)))


def test_the_attributes_of_graphs_give_the_sides():
    women = networkx.davis_southern_women_graph()
    sides = infomap_rs.run(women).to_dataframe(["name", "side"]).set_index("name")["side"]
    assert sides.to_dict() == {name: str(side) for name, side in women.nodes(data="bipartite")}
    graph = igraph.Graph.Bipartite([0, 1, 0, 1], [(0, 1), (1, 2), (2, 3)])
    assert {node.node_id: node.side for node in infomap_rs.run(graph).nodes()} == dict(enumerate(["False", "True"] * 2))


def test_anndata_gets_every_level():
    graph = networkx.disjoint_union_all([networkx.ring_of_cliques(8, 4)] * 6)
    graph.add_edges_from((32 * ring, 32 * ring + 33) for ring in range(5))
    cells = anndata.AnnData(numpy.zeros((192, 1)), obsp={"connectivities": networkx.to_scipy_sparse_array(graph)})
    infomap_rs.tl.infomap(cells)
    counts = cells.uns["infomap"]["modules_by_level"]
    assert counts[-1] == 48 and [cells.obs[key].nunique() for key in cells.obs] == counts and "infomap_2" in cells.obs
    infomap_rs.tl.infomap(cells, two_level=True)
    assert list(cells.obs) == ["infomap"]


def test_a_place_that_only_starts_paths_is_listed():
    result = infomap_rs.run(paths=[["gate", "a", "b", "a", "b"], ["far", "away"]], markov_order=2)
    assert result.nodes_without_states == 3
    assert {node.name for node in result.nodes()} == {"gate", "a", "b", "far", "away"}
    assert list(result.labels()) == [1, 1, 1, 2, 3]
    assert set(result.modules(states=True).values()) == {1}
    assert len(pickle.loads(pickle.dumps(result)).to_dataframe()) == 5
