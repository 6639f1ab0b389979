"""The module among threads, signals, forks and other packages."""

import doctest
import multiprocessing
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import COMMAND, EXAMPLES, MODULES, TRIANGLES, command, python, rows

import infomap_rs as infomap


def test_other_threads_run_meanwhile_and_ctrl_c_stops_a_run():
    # Only a Python thread sends the signal, and without it the run would take days.
    program = f"""
import os, signal, threading, infomap_rs
signal.signal(signal.SIGINT, signal.default_int_handler)
im = infomap_rs.Infomap()
im.add_links({TRIANGLES})
def meanwhile():
    im.add_link(6, 7)
    os.kill(os.getpid(), signal.SIGINT)
threading.Timer(0.3, meanwhile).start()
try:
    im.run(num_trials=4_000_000_000)
except KeyboardInterrupt:
    print(im.run().num_nodes)
"""
    assert python(program) == "7"


def interrupted_at_progress(call, report):
    """Sends Ctrl-C once the bar shows a finished run, and returns what `report` makes of `finished` and `bar`."""
    return python(f"""
import io, signal, sys, infomap_rs
signal.signal(signal.SIGINT, signal.default_int_handler)
class Terminal(io.StringIO):
    def isatty(self):
        return True
    def write(self, text):
        super().write(text)
        if "left" in text:
            signal.raise_signal(signal.SIGINT)
sys.stdout, sys.stderr = io.StringIO(), Terminal()
try:
    infomap_rs.{call}
except KeyboardInterrupt as interruption:
    finished, bar = interruption.finished, sys.stderr.getvalue()
finally:
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
print({report})
""")


def test_a_bootstrap_shows_the_time_left_and_keeps_its_replicates_on_ctrl_c():
    call = f"run({TRIANGLES}, bootstrap=10**9, resample='seeds', silent=False)"
    report = "0 < finished.replicates < 10**9, sum(row.in_core for row in finished.support()), repr(bar)"
    pattern = r"True 6 '.*-{30} \d+/1000000000, .*\d:\d\d:\d\d left *\\r\\r +\\r'"
    assert re.fullmatch(pattern, interrupted_at_progress(call, report))


def test_a_scan_keeps_its_rows_on_ctrl_c():
    call = f"scan({TRIANGLES}, vary={{'num_trials': [1, 4 * 10**9]}}, num_threads=1, silent=False)"
    assert interrupted_at_progress(call, "[(row.value, row.top_modules) for row in finished]") == "[(1.0, 2)]"


def test_ctrl_c_stops_a_read_that_hangs():
    program = """
import os, signal, threading, infomap_rs
signal.signal(signal.SIGINT, signal.default_int_handler)
os.mkfifo("pipe")
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    infomap_rs.run("pipe")
except KeyboardInterrupt:
    print("stopped")
"""
    assert python(program) == "stopped"


def test_ctrl_c_ends_the_flow_and_leaves_no_work_behind():
    program = f"""
import os, signal, threading, time, infomap_rs
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    infomap_rs.run({TRIANGLES}, directed=True, min_flow_iterations=10**15, max_flow_iterations=10**15)
except KeyboardInterrupt:
    while len(os.listdir("/proc/self/task")) > 1:
        time.sleep(0.01)
    print("stopped")
"""
    assert python(program) == "stopped"


def work(links):
    result = infomap.run(links, num_trials=4, num_threads=2)
    result.write_flow_tree(f"{multiprocessing.current_process().name}.ftree")
    return result.modules(), round(result.entropy_rate, 3), next(result.nodes()).exit_flow > 0


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_workers_of_multiprocessing(start):
    assert work(TRIANGLES) == (MODULES, 1.251, True)
    with multiprocessing.get_context(start).Pool(2) as pool:
        assert pool.map_async(work, [TRIANGLES] * 4).get(timeout=120) == [(MODULES, 1.251, True)] * 4
        with pytest.raises(infomap.InfomapError, match="is not an id"):
            pool.apply_async(work, ([("a", "b")],)).get(timeout=120)


def test_no_optional_library_is_imported():
    program = f"""
import sys, infomap_rs
infomap_rs.run({TRIANGLES}).modules()
print(sys.modules.keys() & {{"numpy", "scipy", "pandas", "networkx", "igraph"}})
"""
    assert python(program) == "set()"


def test_cdlib_uses_this_engine():
    program = """
import infomap_rs
infomap_rs.install_as_infomap()
runs, run = [], infomap_rs.Infomap.run
infomap_rs.Infomap.run = lambda im: runs.append(run(im))
import infomap, networkx
from cdlib import algorithms
found = algorithms.infomap(networkx.ring_of_cliques(6, 5), flags="-2")
sides = algorithms.infomap_bipartite(networkx.davis_southern_women_graph())
print(infomap.__version__, len(found.communities), len(runs), "igraph" in found.method_parameters)
"""
    assert python(program).splitlines()[-1] == "2.16.0 6 2 False"


def test_the_command_is_installed():
    assert command("--version").stdout == f"infomap {infomap.__version__}\n"
    assert [command(*words).returncode for words in (["--nope"], ["absent", "out"])] == [1, 2]
    subprocess.run([sys.executable, "-m", "infomap_rs", "-i", "sparse", EXAMPLES / "fig3c.net", "."], check=True)
    assert "# codelength 2.01141 bits" in Path("fig3c.tree").read_text()


def test_the_command_keeps_its_best_trial_on_ctrl_c():
    words = [COMMAND, EXAMPLES / "fig3a.net", ".", "-N", "4000000000", "--threads", "1", "--to-nodes", "-p", "0.1"]
    # The command would ignore SIGINT if these tests were started that way.
    process = subprocess.Popen(
        [*words, "--clu-level", "1"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    # This warning comes just before the search.
    assert "--clu-level" in process.stderr.readline()
    with pytest.raises(subprocess.TimeoutExpired):
        process.wait(1)
    process.send_signal(signal.SIGINT)
    assert re.fullmatch(r"interrupted after \d+ of 4000000000 trials; .*\n", process.communicate(timeout=60)[1])
    assert (process.returncode, len(rows("fig3a.tree"))) == (130, 6)


def test_the_examples_in_docstrings():
    for module in (infomap, *(sys.modules[f"infomap_rs._{name}"] for name in ("infomap", "network", "options"))):
        failed, attempted = doctest.testmod(module)
        assert attempted > 0 and failed == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_in_the_manual(page):
    Path("examples").symlink_to(EXAMPLES)
    examples = re.findall(r"```python\n(.*?)```", (EXAMPLES.parent / page).read_text(), re.DOTALL)
    assert examples and python("".join(examples))
