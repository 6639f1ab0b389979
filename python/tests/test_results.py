import html
import json
import re
from pathlib import Path

import pytest
from conftest import BITS, EXAMPLES, TRIANGLES, command, rows

import infomap_rs as infomap


@pytest.fixture
def nested():
    """A given map: four groups of four cliques, and a pair on its own."""
    im = infomap.Infomap()
    im.add_links((4 * clique + a, 4 * clique + b) for clique in range(16) for a in range(4) for b in range(a))
    im.add_links((16 * group + 4 * a, 16 * group + 4 * b + 1) for group in range(4) for a in range(4) for b in range(a))
    im.add_links([(0, 16, 0.1), (16, 32, 0.1), (32, 48, 0.1), (70, 71)])
    leaves = [f'{id // 16 + 1}:{id // 4 % 4 + 1}:1 0 "" {id}' for id in range(64)]
    Path("given.tree").write_text("\n".join([*leaves, '5:1 0 "" 70', '5:2 0 "" 71']))
    im.run(cluster_data="given.tree", no_infomap=True)
    return im


def test_figures():
    result = infomap.run(TRIANGLES, num_trials=3)
    assert result.codelengths == (BITS, BITS, BITS)
    assert result.index_codelength == pytest.approx(1 / 7)
    assert result.index_codelength + result.module_codelength == BITS
    assert result.one_level_codelength * (1 - result.relative_codelength_savings) == BITS
    assert result.entropy_rate == pytest.approx(4 / 7 + 3 / 7 * 1.584962501)
    assert result.effective_num_top_modules == pytest.approx(2)
    assert [flow for *_, flow in result.links("flow")] == pytest.approx([1 / 7] * 7)


def test_there_is_no_map_before_a_run():
    with pytest.raises(infomap.InfomapError, match=r"run\(\) first"):
        infomap.Infomap().get_modules()
    with pytest.raises(infomap.InfomapError, match="no nodes or links"):
        infomap.Infomap().run()


def test_levels(nested):
    assert (nested.num_levels, nested.max_depth, nested.num_top_modules, nested.num_leaf_modules) == (3, 3, 5, 17)
    assert nested.num_non_trivial_top_modules == 5
    assert nested.get_multilevel_modules()[70] == (5, 17)
    assert [module.path for module in nested.leaf_modules][-2:] == [(4, 4), (5,)]
    for level in (1, 2, -1):
        nested.write_clu("map.clu", depth_level=level)
        written = {int(row.split()[0]): int(row.split()[1]) for row in rows("map.clu")}
        assert nested.get_modules(level) == written == {it.node_id: it.module_id for it in nested.get_nodes(level)}
        assert list(nested.get_modules(level)) == sorted(written)


def test_the_tree_is_that_of_the_json_file(nested):
    nested.write_json("map.json")
    written, tree = json.loads(Path("map.json").read_text()), list(nested.tree)
    for node, row in zip((it for it in tree if it.is_leaf), written["nodes"], strict=True):
        assert (list(node.path), node.node_id, node.child_index) == (row["path"], row["id"], row["path"][-1] - 1)
        assert (node.flow, node.modular_centrality) == pytest.approx((row["flow"], row["mec"]), rel=1e-5)
        assert node.data.exit_flow == node.data.enter_flow == pytest.approx(node.data.flow)
    for module, row in zip([it for it in tree if not it.is_leaf][1:], written["modules"][1:], strict=True):
        assert (list(module.path), module.depth) == (row["path"], len(row["path"]))
        assert module.data.exit_flow == pytest.approx(row["exitFlow"], rel=1e-5)


def test_a_physical_node_sums_its_states():
    result = infomap.run(EXAMPLES / "fig3a.net", markov_time=10)
    states = [state for state in result.nodes(states=True) if state.node_id == 1]
    node = next(result.nodes())
    assert ([state.layer_id for state in states], node.node_id, node.name) == ([1, 2], 1, "i")
    assert node.flow == pytest.approx(sum(state.flow for state in states))
    assert node.exit_flow == pytest.approx(sum(state.exit_flow for state in states))


def test_files_are_the_commands():
    command(EXAMPLES / "fig3a.net", ".", "--out-name", "a", "-o", "tree,ftree,clu,csv,newick,network,states,flow")
    result = infomap.run(EXAMPLES / "fig3a.net")
    for method, ending in dict(tree="tree", flow_tree="ftree", clu="clu", csv="csv", newick="nwk").items():
        for states in (False, True):
            getattr(result, f"write_{method}")("own", states=states)
            assert rows("own") == rows(f"a{'_states' * states}.{ending}")
    for flow in (False, True):
        result.write_pajek("own", flow=flow)
        assert rows("own") == rows(f"a_states_as_physical{'_flow' * flow}.net")
    with pytest.raises(infomap.InfomapError, match="cannot write .*: it is a folder"):
        result.write_tree(Path.cwd())


def test_data_frames(nested):
    nested.set_name(70, "seventy")
    frame = nested.run().to_dataframe(index="node_id", sort=True, level=2)
    assert list(frame.columns) == ["module_id", "flow", "path", "name"]
    assert frame["module_id"].to_dict() == nested.get_modules(2)
    assert frame["name"].tail(2).tolist() == ["seventy", 71]
    assert list(nested.get_dataframe().columns) == ["path", "flow", "name", "node_id"]
    with pytest.raises(infomap.InfomapError, match="not a column"):
        nested.to_dataframe(["colour"])


def test_a_notebook_gets_the_page_in_a_frame():
    im = infomap.Infomap()
    im.add_links(TRIANGLES)
    im.set_name(1, '"></iframe><script>')
    result = im.run()
    result.write_html("map.html")
    framed = re.fullmatch(r'<iframe [^<>]* srcdoc="([^"<>]*)"></iframe>', result._repr_html_())
    assert html.unescape(framed[1]) == Path("map.html").read_text()


def test_old_spellings():
    im = infomap.Infomap("--two-level")
    im.addLink(1, 2)
    im.addNode(1, "one")
    im.network.addLink(2, 3)
    for link in TRIANGLES[2:]:
        im.network().addLink(*link)
    im.run()
    assert (im.numTopModules(), im.codelength(), im.codelength, im.getModules()[6]) == (2, BITS, BITS, 2)
    leaves = [(node.physicalId, node.moduleIndex()) for node in im.iterTree() if node.isLeaf()]
    assert leaves == [(node.physicalId, node.moduleIndex()) for node in im.iterLeafNodes()]
    assert sorted(leaves) == [(1, 0), (2, 0), (3, 0), (4, 1), (5, 1), (6, 1)]


def test_a_new_program_gets_plain_floats(nested):
    assert type(nested.codelength) is float
