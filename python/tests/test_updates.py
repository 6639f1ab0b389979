"""Updates, frozen nodes, the consensus of a scan, and the roles of nodes."""

import pickle
from itertools import combinations

import networkx
import pandas
import pytest

import infomap_rs as infomap


def ring(**sizes):
    letters = list(sizes)
    links = [(f"{a}0", f"{b}1") for a, b in zip(letters, letters[1:] + letters[:1], strict=True)]
    return links + [(f"{it}{a}", f"{it}{b}") for it, size in sizes.items() for a, b in combinations(range(size), 2)]


def frame(links):
    return pandas.DataFrame(links, columns=["source", "target"])


def numbers(result):
    return {node.name[0]: node.module_id for node in result.nodes()}


OLD, NEW = ring(a=9, b=8, c=7, d=6), ring(e=15, d=12, c=7, a=9)


@pytest.mark.parametrize("kind", [frame, networkx.Graph])
def test_a_result_or_its_file_is_updated(kind, tmp_path):
    old = infomap.run(kind(OLD))
    old.write_tree(tmp_path / "old.tree")
    for earlier in old, tmp_path / "old.tree":
        new = pickle.loads(pickle.dumps(infomap.run(kind(NEW), update=earlier, bootstrap=2)))
        assert numbers(new) == {"a": 1, "c": 3, "d": 4, "e": 5}
        assert {node.path[0] for node in new.nodes()} == set(new.modules().values()) == set(new.labels())
        assert [core.module for core in new.cores()] == [5, 4, 1, 3]
        assert {row.module for row in new.support()} == {row.module for row in new.roles()} == {1, 3, 4, 5}
        assert ("b3", "removed", (2,), (), None, None, None) in new.changes()
        assert new.module_changes() == [(1, 1, 1, 0, 0)]
    assert infomap.run(kind(NEW), update=new).changes() == []
    with pytest.raises(infomap.InfomapError, match="no update"):
        old.changes()


def test_an_update_writes_its_changes_and_leaves_no_empty_community(tmp_path):
    old = infomap.run(frame(OLD))
    infomap.run(frame(NEW), args=[str(tmp_path)], update=old)
    assert len(pandas.read_csv(tmp_path / "no-name_changes.csv")) == 29
    assert sorted(map(len, infomap.find_communities(networkx.Graph(NEW), update=old))) == [7, 9, 12, 15]


def test_seeds_are_frozen():
    found = infomap.run(frame(OLD), initial_partition={"a2": "x", "c2": "x", "b2": "y", "b3": "z"}, freeze=True)
    module = {node.name: node.module_id for node in found.nodes()}
    assert module["a2"] == module["c2"] and len({module["a2"], module["b2"], module["b3"]}) == 3


def test_a_scan_has_a_consensus():
    scanned = infomap.scan(frame(OLD), vary={"markov_time": [0.9, 1, 1000]}, consensus=True)
    assert numbers(scanned.consensus()) == {"a": 1, "b": 2, "c": 3, "d": 4}
    row = next(row for row in scanned.nodes() if row.name == "d3")
    assert (row.modules, row.consensus, row.stability) == ([4, 4, 1], 4, pytest.approx(2 / 3))
    with pytest.raises(infomap.InfomapError, match="consensus=True"):
        infomap.scan(frame(OLD), vary={"seed": [1, 2]}).nodes()


def test_roles_and_a_largest_size():
    roles = {role.name: role for role in infomap.run(frame(OLD)).roles()}
    assert (roles["d0"].participation, roles["d3"].participation) == (pytest.approx(10 / 36), 0)
    assert max(pandas.Series(infomap.run(frame(OLD), max_module_size=4).labels(-1)).value_counts()) == 4
