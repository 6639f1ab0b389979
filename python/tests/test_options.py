import json
import os
import warnings

import numpy as np
import pytest
from conftest import MODULES, TRIANGLES, command, rows

import infomap_rs as infomap


def bits(*args, **options):
    im = infomap.Infomap(*args, **options)
    im.add_links(TRIANGLES)
    return im.run().codelength


def test_flags_and_keywords_are_the_same():
    wanted = bits("-d -p 0.3 -N3 -FF --markov-time 0.5 --no-self-links")
    keywords = dict(teleportation_probability=0.3, fast_hierarchical_solution=2, markov_time=np.float32(0.5))
    assert bits(directed=np.True_, num_trials=3.0, include_self_links=False, seed=None, **keywords) == wanted
    assert bits(["-d"], options=keywords, two_level=False) == wanted
    assert wanted != bits()


def test_options_of_a_run_win_and_do_not_last():
    im = infomap.Infomap("--markov-time 3", directed=True, seed=5)
    im.add_links(TRIANGLES)
    assert im.run(markov_time=2).codelength == bits("-d --markov-time 2")
    assert im.run(directed=False).codelength == bits("--markov-time 3")
    assert im.run("--markov-time 1 --seed 2", directed=False).codelength == bits()
    assert im.run().codelength == bits("-d --markov-time 3")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"two_levle": True}, "did you mean two_level=True"),
        ({"num_trials": 0}, "from 1 up"),
        ({"markov_time": "soon"}, "'soon' for markov_time=: expected a number"),
        ({"args": "--markov-time soon"}, "'soon' for --markov-time: expected a number"),
        ({"undirected": True, "args": "-d"}, "undirected=True cannot be used with directed=True"),
        ({"self_link_teleportation_probability": 0.1}, "not supported: a markov_time= below 1"),
        ({"args": "--help"}, "only for the command"),
        ({"args": "net.txt out"}, "at most an output folder"),
    ],
)
def test_bad_options_are_refused_at_once(options, message):
    with pytest.raises(infomap.InfomapError, match=message):
        infomap.Infomap(**options)


def test_runs_are_silent_unless_asked(capfd):
    bits("-2")
    assert capfd.readouterr() == ("", "")
    bits(silent=False)
    assert "2 top modules" in capfd.readouterr().out
    bits("-v")
    assert "Trial 1" in capfd.readouterr().out


def test_warnings_are_pythons_and_blame_the_caller():
    with pytest.warns(infomap.InfomapWarning, match="to_nodes=True has no effect without directed=True") as caught:
        infomap.run(TRIANGLES, args="--silent --to-nodes")
    assert caught[0].filename == __file__
    with warnings.catch_warnings(), pytest.raises(infomap.InfomapWarning):
        warnings.simplefilter("error")
        infomap.run(TRIANGLES, to_nodes=True, num_trials=10**9)


def test_output_flags_write_to_a_folder(tmp_path):
    bits("--clu --tree")
    assert os.listdir() == []
    bits("--clu 'my maps'")
    assert os.listdir("my maps") == ["no-name.clu"]
    bits(out_dir=tmp_path / "out", out_name="a", output=["csv", "json"], summary_json=tmp_path / "summary")
    assert sorted(os.listdir("out")) == ["a.csv", "a.json"]
    assert json.loads((tmp_path / "summary").read_text())["top_modules"] == 2


def test_shares_merge_only_if_the_network_is_the_same():
    for name, offset, links in [("a", 0, TRIANGLES), ("b", 1, TRIANGLES), ("other", 1, TRIANGLES[1:])]:
        infomap.run(links, trial_offset=offset, trial_results=name, clu=True)
    assert command("merge", "a", "other", "out").returncode == 2
    assert command("merge", "a", "b", "out").returncode == 0
    assert {int(row.split()[0]): int(row.split()[1]) for row in rows("out/no-name.clu")} == MODULES


def test_older_names_work_as_keywords():
    assert bits(rawdir=True, threads=1, min_improvement=1e-9) == bits("-f rawdir")
    with pytest.warns(infomap.InfomapWarning, match="low_memory=True has no effect"):
        assert bits(low_memory=True) == bits()


def test_values_reach_the_library_exactly():
    bits(seed=2**64 - 1, out_dir="-out", out_name="a b", output="json")
    with open("-out/a b.json") as file:
        assert json.load(file)["seed"] == 2**64 - 1


def test_advice_on_input_names_keywords(tmp_path):
    (tmp_path / "net").write_text("1 2 -1\n2 3 1\n")
    with pytest.raises(infomap.InfomapError, match="weight_threshold=0 drops negative links"):
        infomap.run(tmp_path / "net")
    assert infomap.run(tmp_path / "net", weight_threshold=0).num_top_modules >= 1
