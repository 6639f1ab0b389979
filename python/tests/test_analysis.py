"""The validation, the bootstrap, comparisons, scans, and the choices of order and time."""

import numpy
import pandas
import pytest

import infomap_rs as infomap

TRIANGLES = [(1, 2, 30), (2, 3, 30), (3, 1, 30), (4, 5, 30), (5, 6, 30), (6, 4, 30)]
DOUBTFUL = [*TRIANGLES, (7, 1, 16), (7, 2, 15), (7, 4, 15), (7, 5, 15)]


def test_a_bootstrap_finds_the_doubtful_node(tmp_path):
    result = infomap.run(DOUBTFUL, two_level=True, bootstrap=200)
    frame = pandas.DataFrame(result.support())
    assert list(frame[~frame.in_core].node_id) == [7]
    assert sum(core.core_flow for core in result.cores()) == pytest.approx(1 - 61 / 482)
    assert [core.stands_alone for core in result.cores()] == [True, True]
    result.write_stree(tmp_path / "map.stree")
    assert '1;3; 0.126556 "7" 7' in (tmp_path / "map.stree").read_text()
    with pytest.raises(infomap.InfomapError, match="no bootstrap"):
        infomap.run(DOUBTFUL).support()


def test_results_and_files_compare(tmp_path):
    result, merged = infomap.run(DOUBTFUL), infomap.run(DOUBTFUL, markov_time=99)
    result.write_tree(tmp_path / "map.tree")
    pairs = infomap.compare([result, tmp_path / "map.tree", merged])
    assert [(pair.ami, pair.distance == 0) for pair in pairs] == [(1, True), (0, False), (0, False)]
    table = infomap.compare({"fine": result, "coarse": merged})
    assert (table[0].a, table[0].b) == ("fine", "coarse")
    table.write_html(tmp_path / "maps.html")
    assert '"title":"coarse"' in (tmp_path / "maps.html").read_text(encoding="utf-8")


def test_a_scan_gives_the_rows_of_single_runs():
    im = infomap.Infomap(markov_time=5)
    im.add_links(DOUBTFUL)
    for network in (DOUBTFUL, im):
        rows = infomap.scan(network, vary={"markov_time": numpy.array([1, 99])}, directed=True)
        runs = [infomap.run(DOUBTFUL, markov_time=time, directed=True) for time in (1, 99)]
        assert [row.codelength for row in rows] == [run.codelength for run in runs]
        assert rows[0].distance_to_previous is None and "<iframe" in rows._repr_html_()


def test_the_order_is_chosen():
    result = infomap.run(paths={("a", "b", "c"): 500, ("d", "b", "e"): 500}, markov_order="auto")
    assert result.markov_order == 2
    assert [(one.value, one.is_chosen) for one in result.candidates()] == [(1, False), (2, True)]


def random_links(group_size):
    """Links among 300 nodes, each within a group of this size."""
    rng = numpy.random.default_rng(1)
    sources = rng.integers(300, size=700)
    return numpy.c_[sources, sources // group_size * group_size + rng.integers(group_size, size=700)]


def test_groups_beat_chance_and_a_random_graph_does_not():
    groups, noise = (infomap.run(random_links(size), validate=True).validation() for size in (20, 300))
    assert groups.supported_levels > 0 and groups.savings > groups.chance_savings + 0.2
    assert noise.supported_levels == 0 and "no better than chance" in noise.verdict
    with pytest.raises(infomap.InfomapError, match="validate=True"):
        infomap.run(DOUBTFUL).validation()


def test_the_time_is_chosen_by_the_score_that_a_scan_shows():
    result = infomap.run(random_links(100), markov_time="auto", two_level=True)
    [chosen] = [one for one in result.time_candidates() if one.is_chosen]
    assert result.markov_time == chosen.time > 1 and result.num_top_modules <= 5
    rows = infomap.scan(random_links(100), vary={"markov_time": [chosen.time]}, two_level=True)
    assert rows.held_out_gains == [chosen.held_out_gain]


def test_writers_replace_neither_an_input_nor_another_network(tmp_path, monkeypatch):
    links = "1 2\n2 3\n3 1\n3 4\n"
    for name in ("net.txt", "other.txt"):
        (tmp_path / name).write_text(links)
    monkeypatch.chdir(tmp_path)
    result = infomap.run("net.txt")
    table = infomap.scan("net.txt", vary={"markov_time": [1, 2]})
    monkeypatch.chdir(tmp_path.parent)
    for write in (result.write_tree, result.write_pajek, table.write_html):
        with pytest.raises(infomap.InfomapError, match="it is an input"):
            write(tmp_path / "net.txt")
    for write in (result.write_html, table.write_html, infomap.compare([result, result]).write_html):
        with pytest.raises(infomap.InfomapError, match="Infomap did not write it"):
            write(tmp_path / "other.txt")
    assert (tmp_path / "net.txt").read_text() == (tmp_path / "other.txt").read_text() == links
