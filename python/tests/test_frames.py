"""Frames and arrays go through the command's table reader."""

import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import polars
import pyarrow
import pytest
from conftest import EXAMPLES, TRIANGLES, command, python, rows

import infomap_rs as infomap

pytestmark = pytest.mark.filterwarnings("error::infomap_rs.InfomapWarning")
TUTORIAL = EXAMPLES / "tutorial"
LINKS = pd.DataFrame(TRIANGLES, columns=["from", "to"]).assign(count=range(1, 8))
NAMED = LINKS.assign(**{end: [f'"{node}", å' for node in LINKS[end]] for end in ("from", "to")})
libraries = pytest.mark.parametrize("convert", [pd.DataFrame, polars.from_pandas, pyarrow.Table.from_pandas])


def tree_of(result):
    result.write_tree("own", states=True)
    return rows("own")


def tree_of_command(file, *flags):
    done = command(file, "-", "--state-level", *flags)
    assert done.returncode == 0, done.stderr
    return [line for line in done.stdout.splitlines() if not line.startswith("#")]


@libraries
@pytest.mark.parametrize(
    "frame",
    [
        LINKS[["to", "from", "count"]],
        LINKS[["count", "from", "to"]].assign(note=None),
        LINKS.astype({"from": str, "to": "uint8", "count": "float32"}),
        LINKS.astype({"from": "Int64", "count": "Float64"}),
        NAMED,
        NAMED.astype({"from": "category"}),
    ],
)
def test_a_frame_gives_the_rows_of_its_file(frame, convert):
    frame.to_csv("net.csv", index=False)
    assert tree_of(infomap.run(convert(frame), directed=True)) == tree_of_command("net.csv", "-d")
    im = infomap.Infomap(directed=True)
    im.add_links(convert(frame))
    assert tree_of(im.run()) == tree_of_command("net.csv", "-d")


def test_the_index_of_a_frame_counts_if_it_has_a_name():
    wanted = tree_of(infomap.run(LINKS))
    assert tree_of(infomap.run(LINKS.set_index(["from", "to"]))) == wanted
    assert tree_of(infomap.run(LINKS.set_axis(range(10, 17)))) == wanted


def test_a_column_of_polars_may_have_no_values():
    assert tree_of(infomap.run(polars.from_pandas(LINKS).with_columns(note=None))) == tree_of(infomap.run(LINKS))


def test_numbered_columns_are_chosen_by_their_labels():
    frame = pd.DataFrame([(9, 1, 2)])
    assert list(infomap.run(frame, columns=[2, 1, 0], directed=True).links()) == [(2, 1, 9)]


@libraries
def test_dates_make_layers_but_never_weights(convert):
    frame = convert(LINKS[["from", "to"]].assign(time=pd.date_range("2020", periods=7, freq="12h", tz="UTC")))
    assert {weight for *_, weight in infomap.run(frame).links()} == {1}
    assert len({state.layer_id for state in infomap.run(frame, time_window="1d").nodes(states=True)}) == 4


@libraries
def test_an_event_log(convert):
    columns = "path=visitor,time=when,node=room"
    log = convert(pd.read_csv(TUTORIAL / "visits.csv", parse_dates=["when"]))
    wanted = tree_of_command(TUTORIAL / "visits.csv", "--columns", columns, "--max-gap", "6h")
    assert tree_of(infomap.run(log, columns=columns, max_gap="6h")) == wanted


def test_an_event_log_in_an_array():
    log = np.array([(path, step, (path + step) % 4) for path in range(6) for step in range(5)])
    np.savetxt("log.txt", log, "%d")
    columns = "path=1,time=2,node=3"
    assert tree_of(infomap.run(log, columns=columns)) == tree_of_command("log.txt", "--columns", columns)


@libraries
def test_a_node_table(convert):
    ferries, harbours = TUTORIAL / "ferries.csv", TUTORIAL / "harbours.csv"
    infomap.run(convert(pd.read_csv(ferries)), node_table=convert(pd.read_csv(harbours))).write_nodes("own.csv")
    assert Path("own.csv").read_text() == command(ferries, "-", "--node-table", harbours, "-o", "nodes").stdout


def test_vectors_from_arrays_columns_and_lists():
    vectors = np.random.default_rng(1).normal(size=(60, 4)) + 9 * (np.arange(60) // 20)[:, None]
    pd.DataFrame(vectors).add_prefix("x").to_csv("items.csv", index_label="id")
    wanted = tree_of_command("items.csv", "-i", "vectors", "--knn", "8")
    lists = {"embedding": vectors.tolist()}
    for input in (vectors, pd.DataFrame(vectors), pd.DataFrame(lists), polars.DataFrame(lists), pyarrow.table(lists)):
        assert tree_of(infomap.run(input, input_format="vectors", knn=8)) == wanted


def test_doubts_about_a_frame_are_put_in_keywords():
    with pytest.raises(infomap.InfomapError, match='columns="SOURCE,TARGET'):
        infomap.run(pd.DataFrame([(1, 2, 3, 4)]))
    seasons = pd.Categorical(["summer"] * 4 + ["spring"] * 3, ["summer", "spring"], ordered=True)
    with pytest.raises(infomap.InfomapError, match="the order of a categorical"):
        infomap.run(LINKS.assign(layer=seasons), multilayer_relax_limit_up=0)


@pytest.mark.parametrize("convert", [pd.DataFrame, polars.DataFrame, pyarrow.table])
def test_durations_keep_their_unit_and_lists_may_be_missing(convert):
    pauses = [datetime.timedelta(minutes=minutes) for minutes in (5, 0, 10, 100)]
    log = convert({"user": [1] * 4, "time": pauses, "place": list("bacd"), "unused": [[0.5], None, [], [1.0, 2.0]]})
    assert infomap.run(log, columns="path=user,node=place", markov_order=1, max_gap="30min").num_links == 2
    items = convert({"name": list("abcd"), "embedding": [[0, 1], None, [2, 2], [9, 9]]})
    with pytest.raises(infomap.InfomapError, match="skip_missing=True"):
        infomap.run(items, input_format="vectors", knn=1)
    assert infomap.run(items, input_format="vectors", knn=1, skip_missing=True).num_nodes == 3


def test_pandas_keeps_the_gaps_of_its_own_types():
    weights = {"Int64": [1, None, 3], "Float64": [1, None, 3], "boolean": [True, None, True]}
    for dtype, values in weights.items():
        links = pd.DataFrame({"source": [1, 2, 3], "target": [2, 3, 1], "weight": pd.array(values, dtype)})
        with pytest.raises(infomap.InfomapError, match="the frame:3: the weight is missing"):
            infomap.run(links)


def test_pandas_needs_no_pyarrow():
    program = f"""
import sys
sys.modules["pyarrow"] = None
import pandas, infomap_rs
print(infomap_rs.run(pandas.DataFrame({TRIANGLES}, columns=["source", "target"]).astype(str)).num_top_modules)
"""
    assert python(program) == "2"
