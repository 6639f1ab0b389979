"""No argument is dropped in silence."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from conftest import BITS, MODULES, TRIANGLES

import infomap_rs as infomap

pytestmark = pytest.mark.filterwarnings("error::infomap_rs.InfomapWarning")
WEIGHTED = [(source, target, source + target) for source, target in TRIANGLES]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"weight": None}, "applies only to a graph"),
        ({"seed": False}, "takes a number"),
        ({"directed": False, "flow_model": "directed"}, "directed=False has no effect"),
        ({"time_window": 3}, "no file or table was read with it"),
    ],
)
def test_an_argument_without_effect_gets_one_warning(keywords, message):
    with pytest.warns(infomap.InfomapWarning, match=message) as caught:
        infomap.run(TRIANGLES, **keywords)
    assert len(caught) == 1


def test_known_options_may_be_none_or_false():
    assert infomap.run(TRIANGLES, seed=None, two_level=False, low_memory=False, bootstrap=False).codelength == BITS


def test_false_and_zero_turn_off_an_earlier_flag():
    im = infomap.Infomap("--no-infomap")
    im.add_links(TRIANGLES)
    assert im.run(no_infomap=False).codelength == im.run(no_infomap=0).codelength == BITS
    assert im.run(no_infomap=1).codelength == im.one_level_codelength


def test_the_weights_of_a_graph_can_be_left_out():
    graph = nx.Graph()
    graph.add_weighted_edges_from(WEIGHTED)
    for input in (graph, igraph.Graph.TupleList(WEIGHTED, weights=True)):
        assert infomap.run(input, weight=None).codelength == BITS != infomap.run(input).codelength
    with pytest.warns(infomap.InfomapWarning, match="no edge has the attribute 'cost'"):
        infomap.run(graph, weight="cost")
    with pytest.raises(infomap.InfomapError, match="applies only to a graph"):
        infomap.run(WEIGHTED, weight="cost")


def test_the_names_of_a_graph_are_kept():
    assert infomap.run(igraph.Graph.TupleList([(10, 20)])).names == {0: "10", 1: "20"}
    assert infomap.run(nx.Graph([((0, 1), 2.5)])).names == {0: "(0, 1)", 1: "2.5"}
    graph = nx.Graph([(1, 2)])
    graph.nodes[2]["name"] = "two"
    assert [node.name for node in infomap.run(graph).nodes()] == [1, "two"]


def test_masks():
    cells = nx.to_numpy_array(nx.Graph(TRIANGLES))
    assert infomap.run(np.ma.masked_less(cells + 0.1 * (cells == 0), 1)).codelength == BITS
    links = np.ma.masked_equal([*((*link, 1) for link in TRIANGLES), (1, 6, 99)], 99)
    with pytest.raises(infomap.InfomapError, match="skip_missing"):
        infomap.run(links)
    with pytest.raises(infomap.InfomapError, match="ids are masked"):
        infomap.run(np.ma.masked_equal(TRIANGLES, 6))


@pytest.mark.parametrize("convert", [np.array, scipy.sparse.csr_array])
def test_a_negative_cell_is_not_hidden_by_its_mirror(convert):
    cells = nx.to_numpy_array(nx.Graph(TRIANGLES))
    cells[5, 0] = -4
    with pytest.raises(infomap.InfomapError, match="the weight -4"):
        infomap.run(convert(cells), directed=False)
    assert infomap.run(convert(cells), directed=False, weight_threshold=0).codelength == BITS


def test_padding_in_paths():
    wanted = list(infomap.run(paths=[[1, 2, 3, 1], [2, 3, 4]]).links())
    with pytest.warns(infomap.InfomapWarning, match="taken for padding"):
        assert list(infomap.run(paths=np.array([[1, 2, 3, 1], [2, 3, 4, np.nan]])).links()) == wanted
    with pytest.raises(infomap.InfomapError, match="-1 could be a node or padding"):
        infomap.run(paths=np.array([[1, 2, 3, 1], [2, 3, 4, -1]]))
    with pytest.raises(infomap.InfomapError, match="missing node between others"):
        infomap.run(paths=[[1, 2, pd.NA, 3]])


def test_groups_by_label_by_layer_and_in_a_series():
    graph = nx.relabel_nodes(nx.Graph(TRIANGLES), lambda node: f"n{node}")
    start = pd.Series({f"n{node}": module for node, module in MODULES.items()})
    assert infomap.run(graph, initial_partition=start, no_infomap=True).codelength == BITS
    with pytest.raises(infomap.InfomapError, match="'n9' is neither"):
        infomap.run(graph, initial_partition={"n9": 1})
    by_layer = {(layer, node): layer for layer, nodes in {1: (1, 4, 5), 2: (1, 2, 3)}.items() for node in nodes}
    result = infomap.datasets.multilayer_intra().run(initial_partition=by_layer, no_infomap=True)
    assert result.codelength == pytest.approx(1.779525211)


def test_errors_and_warnings_have_a_file_a_line_and_options(tmp_path):
    path = tmp_path / "net.txt"
    path.write_text("1 2 1\n2 3 1\n3 1 -1\n")
    with pytest.raises(infomap.InfomapError) as raised:
        infomap.run(path)
    assert (raised.value.file, raised.value.line) == (str(path), 3)
    assert raised.value.options == ("weight_threshold", "knn", "columns")
    path.write_text("*Arcs\n1 2\n2 1\n")
    with pytest.warns(infomap.InfomapWarning) as caught:
        infomap.run(path)
    warning = caught[0].message
    assert (warning.file, warning.line, warning.options) == (str(path), None, ("directed",))


@pytest.mark.parametrize("keywords", [{"self_links": False}, {"resolution": None}, {"options": {"resolution": None}}])
def test_an_unknown_keyword_is_an_error_whatever_its_value(keywords):
    with pytest.raises(TypeError, match="no option named '(self_links|resolution)'"):
        infomap.run(TRIANGLES, **keywords)
