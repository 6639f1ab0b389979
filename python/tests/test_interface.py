"""The parts of the C++ package's current interface, the typed keywords, and pickling."""

import inspect
import pickle
import pydoc
import runpy
from pathlib import Path

import anndata
import igraph
import networkx as nx
import numpy as np
import pytest
from conftest import BITS, EXAMPLES, MODULES, TRIANGLES, command, python, rows

import infomap_rs as infomap

pytestmark = pytest.mark.filterwarnings("error::infomap_rs.InfomapWarning")


def test_the_keywords_are_those_of_the_declarations():
    source = runpy.run_path(str(Path(__file__).parents[1] / "generate_keywords.py"))["source"]
    generated = Path(infomap.__file__).with_name("_keywords.py").read_text()
    assert generated == source(command("--print-json-parameters").stdout), "run python/generate_keywords.py"


def test_help_and_signatures_list_the_options():
    for function in (infomap.run, infomap.scan, infomap.Infomap.run, infomap.Network.run, infomap.Infomap.__init__):
        assert inspect.signature(function).parameters["markov_time"].default == 1
        assert "The scale of the modules" in pydoc.render_doc(function)
        assert "core_loop_limit" not in pydoc.render_doc(function)
    assert infomap.run(TRIANGLES, options=infomap.Options(core_loop_limit=5), undirected=True).codelength == BITS


def test_options_are_overridden_by_keywords():
    options = infomap.Options(num_trials=3, markov_time=10)
    assert len(infomap.run(TRIANGLES, options=options).codelengths) == 3
    assert infomap.run(TRIANGLES, options=options, markov_time=1).codelength == BITS
    assert infomap.run(TRIANGLES, options=infomap.Options()).codelength == BITS
    assert infomap.Infomap.from_options(options).options == options
    assert options.to_kwargs() == {"markov_time": 10, "num_trials": 3}


@pytest.mark.parametrize(
    ("name", "links", "bits"),
    [
        ("two_triangles", 7, 2.320730357),
        ("multilayer", 16, 2.011405238),
        ("multilayer_intra", 16, 1.779525211),
        ("states", 16, 2.011405238),
    ],
)
def test_datasets_have_the_codelengths_of_the_cpp_package(name, links, bits):
    network = getattr(infomap.datasets, name)()
    assert (network.num_links, infomap.run(network, num_trials=10).codelength) == (links, pytest.approx(bits))


def test_nine_triangles_are_nested():
    result = infomap.datasets.nine_triangles().run()
    assert (result.num_links, result.num_leaf_modules, result.num_levels) == (39, 9, 3)


def test_an_undirected_edge_index_counts_each_link_once():
    index = np.array([*TRIANGLES, (2, 1), (4, 3)]).T - 1
    result = infomap.Network.from_edge_index(index, directed=False, node_labels="abcdefg").run()
    assert (result.codelength, result.names[6]) == (BITS, "g")


def test_the_figures_of_metadata_flow_and_modules():
    im = infomap.Infomap(meta_data_rate=0.25, directed=False)
    im.add_links(TRIANGLES)
    im.set_meta_data({1: "x", 2: "x", 3: "y", 4: "y", 5: "x", 6: "x"})
    result = im.run(initial_partition=MODULES, no_infomap=True)
    assert (result.meta_entropy, result.meta_codelength) == pytest.approx((0.985228136, 0.985228136 / 4))
    assert sum(node.codelength for node in im.tree) == pytest.approx(result.codelength)
    assert [node.child_degree for node in im.tree][:3] == [2, 3, 0]
    assert (im.summary()["top_modules"], im.tree.maxTreeDepth(), result.flow_iterations) == (2, 2, 0)
    assert infomap.run(TRIANGLES, directed=True).flow_iterations > 0


def test_write_goes_by_the_extension():
    result = infomap.run(TRIANGLES)
    result.write("map.clu")
    result.write_clu("wanted")
    assert rows("map.clu") == rows("wanted")
    with pytest.raises(infomap.InfomapError, match="none of the extensions"):
        result.write("map.txt")


def test_exports_to_graphs():
    graph = nx.relabel_nodes(nx.Graph(TRIANGLES), lambda node: f"n{node}")
    result = infomap.run(graph)
    assert result.to_networkx().nodes[3] == {
        "name": "n4",
        "infomap_module": 2,
        "infomap_path": "2:1",
        "infomap_level_1": 2,
        "infomap_level_2": 1,
        "flow": pytest.approx(3 / 14),
    }
    assert infomap.run(result.to_igraph()).codelength == BITS
    infomap.io.write_graphml(graph, result, "map.graphml")
    assert nx.read_graphml("map.graphml").nodes["n4"]["infomap_module"] == "2"
    other = igraph.Graph.TupleList(TRIANGLES)
    assert infomap.io.annotate_igraph(other, infomap.run(other)).vs["infomap_module"] == list("111222")


def test_cells_of_anndata():
    cells = anndata.AnnData(np.zeros((6, 1)), obsp={"connectivities": nx.to_scipy_sparse_array(nx.Graph(TRIANGLES))})
    infomap.tl.infomap(cells, num_trials=2)
    assert (list(cells.obs["infomap"]), cells.uns["infomap"]["codelength"]) == (list("111222"), BITS)


@pytest.mark.parametrize("options", [{}, {"directed": True}, {"no_self_links": True}])
def test_counting_while_building_agrees_with_a_run(options):
    im, added = infomap.Infomap(**options), []
    for link in [*TRIANGLES, (2, 1), (7, 7), (8, 9, 0), (1, 9), (9, 1)]:
        im.add_link(*link)
        added.append(link)
        assert (im.num_nodes, im.num_links) == (lambda it: (it.num_nodes, it.num_links))(infomap.run(added, **options))


@pytest.mark.parametrize(
    ("input", "options"),
    [
        (EXAMPLES / "journeys.net", {"bootstrap": 3, "validate": True, "markov_order": "auto"}),
        (EXAMPLES / "fig3b.net", {"lump_states": True, "directed": True}),
        (EXAMPLES / "tutorial/ferries.csv", {"overlapping": True, "node_table": EXAMPLES / "tutorial/harbours.csv"}),
    ],
)
def test_a_pickled_result_is_whole(input, options):
    result = infomap.run(input, **options)
    copy, nodes = pickle.loads(pickle.dumps((result, list(result.nodes()))))
    assert (copy.summary(), copy.candidates()) == (result.summary(), result.candidates())
    assert [(node.path, node.exit_flow) for node in nodes] == [(node.path, node.exit_flow) for node in result.nodes()]
    for name in ("map.ftree", "map.html", "map.graphml"):
        result.write(name)
        wanted = Path(name).read_text()
        copy.write(name)
        assert Path(name).read_text() == wanted


def test_a_notebook_gets_only_the_figures_of_a_large_map():
    shown = infomap.run((node, node + 1) for node in range(3000))._repr_html_()
    assert len(shown) < 2000 and "<td>3,001</td>" in shown


def test_the_alias_reaches_the_workers_of_joblib():
    program = """
import infomap_rs, joblib
infomap_rs.install_as_infomap()
def work():
    import infomap.datasets
    return infomap.datasets.two_triangles().run()
print([result.num_top_modules for result in joblib.Parallel(2)(joblib.delayed(work)() for _ in range(2))])
"""
    assert python(program) == "[2, 2]"
