import numpy as np
import pytest
from conftest import BITS, EXAMPLES, MODULES, TRIANGLES, command, rows

from infomap_rs import Infomap, InfomapError, MultilayerNode


def built(*args, **options):
    im = Infomap(*args, **options)
    im.add_links(TRIANGLES)
    return im


@pytest.mark.parametrize("kind", [int, float, np.int32, np.uint64, np.float32])
def test_ids_are_any_whole_numbers(kind):
    im = Infomap()
    for source, target in TRIANGLES:
        im.add_link(kind(source), kind(target))
    assert im.run().modules() == MODULES
    assert im.codelength == BITS


@pytest.mark.parametrize("id", ["1", -1, 1.5, 2**64, 1e17, None, float("nan")])
def test_other_ids_are_refused_and_add_nothing(id):
    im = built()
    with pytest.raises(InfomapError, match="is not an id"):
        im.add_link(id, 1)
    with pytest.raises(TypeError, match="is not an id"):
        im.add_links([(7, 8), (1, id)])
    assert im.num_links == 7


@pytest.mark.parametrize(
    ("link", "message"),
    [
        ((1,), "is not a link"),
        ((1, 2, 3, 4), "is not a link"),
        (5, "is not a link"),
        ((1, 2, "3"), "is not a weight"),
        ((1, 2, -1), "the link from 1 to 2 has the weight -1"),
        ((1, 2, float("inf")), "the weight inf"),
    ],
)
def test_bad_links_say_what_is_wrong(link, message):
    im = built()
    with pytest.raises(InfomapError, match=message):
        im.add_links([link])
        im.run()


def test_the_largest_id_is_kept():
    im = built()
    im.add_link(2**64 - 1, 6)
    assert im.run().modules()[2**64 - 1] == im.get_modules()[6]


def test_nodes_and_names():
    im = built()
    im.add_nodes([7, (8, "eight"), (9, "nine", 2.0)])
    im.add_nodes({1: "one", 10: ("ten", 1.0)})
    im.set_names({1: "first", 99: "absent"})
    assert im.names == {1: "first", 8: "eight", 9: "nine", 10: "ten", 99: "absent"}
    assert (im.get_name(1), im.get_name(2), im.get_name(2, "?")) == ("first", None, "?")
    result = im.run(use_node_weights_as_flow=True)
    assert list(result.modules()) == list(range(1, 11))
    assert 99 not in result.names
    assert {node.name: node.flow for node in result.nodes()}["nine"] == pytest.approx(2 / 11)


def test_counts_follow_the_network():
    im = Infomap()
    assert (im.num_nodes, im.num_links, im.have_memory, list(im.links)) == (0, 0, False, [])
    im.add_links(TRIANGLES)
    assert (im.num_nodes, im.num_links) == (6, 7)
    first = im.run()
    assert im.remove_link(3, 4) and not im.remove_link(3, 4)
    im.remove_links([(1, 2), (3, 1)])
    assert (im.num_nodes, im.num_links) == (6, 4)
    assert im.run().num_top_modules == 3
    assert (first.modules(), first.num_links) == (MODULES, 7)


def test_links_may_come_from_the_network_itself():
    im = built()
    im.add_links((im.num_nodes + 1, target) for target in (1, 2))
    assert im.num_links == 9


def test_files_add_up_and_a_bad_one_changes_nothing(tmp_path):
    (tmp_path / "a").write_text("1 2\n2 3\n3 1\n")
    (tmp_path / "b").write_text("4 5\n5 6\n6 4\n")
    (tmp_path / "bad").write_text("*Links\n1 2\n1 2 -3\n")
    im = Infomap()
    im.read_file("a")
    im.add_link(3, 4)
    im.read_file(tmp_path / "b")
    with pytest.raises(InfomapError) as error:
        im.read_file("bad", accumulate=False)
    expected = command("bad", "out").stderr.replace("--weight-threshold 0", "weight_threshold=0")
    assert f"error: {error.value}\n" == expected.replace("--knn", "knn=")
    assert im.run().codelength == BITS
    im.read_file("a", accumulate=False)
    assert im.num_nodes == 3


def test_states_overlap():
    im = Infomap(directed=True)
    im.add_state_nodes({1: 1, 2: 2, 3: 3})
    im.add_state_nodes([(4, 1, "again"), (5, 4), (6, 5)])
    im.add_links(np.loadtxt(rows(EXAMPLES / "fig3c.net")[-16:]))
    assert im.run().codelength == pytest.approx(2.01141, abs=1e-5)
    assert (im.num_nodes, im.num_physical_nodes, im.have_memory, im.state_names) == (6, 5, True, {4: "again"})
    assert [node.module_id for node in im.physical_nodes if node.node_id == 1] == [1, 2]
    with pytest.raises(InfomapError, match="states=True"):
        im.get_modules()


def test_layers_equal_their_file(tmp_path):
    (tmp_path / "net").write_text("*Intra\n1 1 2\n2 2 3 2\n2 3 4\n*Inter\n1 2 2 0.5\n2 2 1\n")
    command("net", "out", "-o", "states")
    im = Infomap()
    im.add_multilayer_intra_link(1, 1, 2)
    im.add_multilayer_intra_links(np.array([[2, 2, 3, 2], [2, 3, 4, 1]]))
    im.add_multilayer_inter_link(1, 2, 2, 0.5)
    im.add_multilayer_inter_links([(2, 2, 1)])
    im.write_state_network("own")
    assert rows("own") == rows("out/net_states.net")


def test_multilayer_links_in_every_shape():
    im = Infomap(directed=True)
    im.add_multilayer_link(MultilayerNode(layer_id=1, node_id=1), (1, 2), 2)
    im.add_multilayer_links([((1, 2), (2, 1)), ((2, 1), (2, 2), 3), (2, 2, 1, 1, 4)])
    assert list(im.links) == [(0, 1, 2), (1, 2, 1), (2, 3, 3), (3, 0, 4)]


def test_bipartite():
    im = Infomap()
    im.bipartite_start_id = 5
    im.add_links([(1, 5), (2, 5), (3, 6), (4, 6)])
    assert {node.node_id: node.flow for node in im.run().nodes()} == {1: 0.25, 2: 0.25, 3: 0.25, 4: 0.25, 5: 0, 6: 0}
    im.run(hide_bipartite_nodes=True).write_clu("map.clu")
    assert len(rows("map.clu")) == 4
    im.add_link(1, 2)
    with pytest.raises(InfomapError, match="bipartite"):
        im.run()


def test_starting_maps_and_metadata():
    im = built(no_infomap=True)
    assert im.run(initial_partition={node: "ab"[node > 3] for node in MODULES}).codelength == BITS
    assert im.run().codelength == im.one_level_codelength
    im.initial_partition = MODULES
    assert im.run().codelength == BITS
    im.set_meta_data({1: "x", 2: "x", 3: "y", 4: "y", 5: "x"})
    im.set_meta_data(6, "x")
    # In each module, 3 steps of 7 are to one category.
    assert im.run().codelength - 0.985228136 == BITS
