"""Inside programs that fork, exit early or change the floating-point mode."""

import ctypes
import platform
import subprocess
import sys

import numpy as np
import pairup
import pytest

LARGE = """
import numpy as np, pairup, scipy.sparse
ends = np.random.default_rng(1).integers(0, 30000, (2, 200000))
ends = ends[:, ends[0] != ends[1]]
half = scipy.sparse.csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=(30000, 30000))
graph = half + half.T
"""


def run(program):
    done = subprocess.run([sys.executable, "-c", LARGE + program], capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_forked_child_gets_the_same_pairs():
    run("""
import multiprocessing, warnings
warnings.simplefilter("ignore", DeprecationWarning)
def weigh(_):
    return pairup.match(graph).weight
for _ in range(10):
    weight = weigh(0)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(weigh, range(2)) == [weight] * 2
""")


@pytest.mark.parametrize("call", ["graph", "graph[:300, :300]", "graph, exact=True"])
def test_python_may_exit_while_a_daemon_thread_is_in_a_call(call):
    run(f"""
import threading, time
def work():
    while True:
        pairup.match({call})
threading.Thread(target=work, daemon=True).start()
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
lingering = Slow()
time.sleep(0.1)
""")


@pytest.mark.skipif(platform.machine() != "x86_64", reason="sets the mode in glibc's layout for x86-64")
def test_tiny_weights_count_where_the_host_flushes_them():
    scores = np.array([[1e-40, 3e-40], [2e-40, 1e-44]], np.float32)
    expected = pairup.match(scores, bipartite=True)
    library, environment = ctypes.CDLL("libm.so.6"), (ctypes.c_uint32 * 8)()
    library.fegetenv(environment)
    flushing = (ctypes.c_uint32 * 8)(*environment[:7], environment[7] | 0x8040)
    library.fesetenv(flushing)
    try:
        found = pairup.match(scores, bipartite=True)
        still_flushing = not (scores != 0).any()
    finally:
        library.fesetenv(environment)
    assert (found.pairs.tolist(), found.weight) == ([[0, 1], [1, 0]], expected.weight)
    assert still_flushing
