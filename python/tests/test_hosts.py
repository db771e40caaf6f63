"""Calls in a process that is short of memory, or whose threads OpenMP has pinned. Most need a new interpreter."""

import ctypes.util
import os
import subprocess
import sys

import numpy as np
import pairup
import pytest
import scipy.sparse

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these limits are Linux's")

SHORT_OF_MEMORY = """
import resource, numpy, pairup
costs = numpy.random.default_rng(1).random((800, 800))
expected = pairup.match(costs, bipartite=True, exact=True, threads=1).weight
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
before = resource.getrlimit(resource.RLIMIT_AS)
# With ever more room, each step of the first threaded call fails in its turn.
for room in range(0, 40 << 20, 1 << 19):
    resource.setrlimit(resource.RLIMIT_AS, (size + room, before[1]))
    try:
        assert pairup.match(costs, bipartite=True, exact=True, threads=2).weight == expected
    except (MemoryError, OSError):
        pass
resource.setrlimit(resource.RLIMIT_AS, before)
print(pairup.match(costs, bipartite=True, exact=True, threads=2).weight == expected)
"""

FIRST_THROWS = """
import resource, numpy, pairup, scipy.sparse
random = numpy.random.default_rng(1)
sources = random.integers(100_000, size=400_000)
targets = (sources + random.integers(1, 100_000, size=400_000)) % 100_000
graph = scipy.sparse.csr_array((random.random(400_000), (sources, targets)), shape=(100_000, 100_000))
graph = graph + graph.T
before = resource.getrlimit(resource.RLIMIT_AS)
failures = 0
# Each call runs on a new thread, whose first exception is then the lack of memory.
for room in range(2 << 20, 22 << 20, 1 << 19):
    for method in ("exact", "improve"):
        size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (size + room, before[1]))
        try:
            pairup.match(graph, **{method: True})
        except (MemoryError, OSError):
            failures += 1
        resource.setrlimit(resource.RLIMIT_AS, before)
print(failures > 0)
"""

PINNED = """
import ctypes, os, sys
ctypes.CDLL(sys.argv[1])
import concurrent.futures, contextlib, numpy, pairup
costs = numpy.random.default_rng(1).random((1500, 1500))
# Every other thread inherits the main thread's one core, so a thread with more is one of ours.
widest = 1
with concurrent.futures.ThreadPoolExecutor() as pool:
    calls = pool.submit(lambda: [pairup.match(costs, bipartite=True, exact=True, threads=2) for _ in range(5)])
    while not calls.done():
        for thread in os.listdir("/proc/self/task"):
            with contextlib.suppress(ProcessLookupError):
                widest = max(widest, len(os.sched_getaffinity(int(thread))))
print(len(os.sched_getaffinity(0)), widest)
"""


def output_of(program, *arguments, **settings):
    command = [sys.executable, "-c", program, *arguments]
    return subprocess.check_output(command, env=os.environ | settings, text=True, timeout=120).strip()


def test_a_call_works_after_others_ran_out_of_memory():
    assert output_of(SHORT_OF_MEMORY) == "True"


def test_a_new_thread_can_report_that_memory_ran_out():
    assert output_of(FIRST_THROWS) == "True"


def test_one_thread_means_one_on_the_slow_paths_too(monkeypatch):
    monkeypatch.setenv("PAIRUP_THREADS", "an error if it is read")
    nodes = 40_000
    # Each node lists its neighbour twice, which the quick test of symmetry does not take.
    offsets, targets = np.arange(0, 2 * nodes + 1, 2), np.repeat(np.arange(nodes) ^ 1, 2)
    twice = scipy.sparse.csr_array((np.ones(2 * nodes), targets, offsets), shape=(nodes, nodes))
    assert len(pairup.coarsen(twice, threads=1).node_weights) == nodes // 2


def test_openmp_that_another_package_has_loaded_hides_no_cores():
    library = ctypes.util.find_library("gomp")
    if library is None or len(os.sched_getaffinity(0)) < 2:
        pytest.skip("it needs GNU OpenMP and two cores")
    assert output_of(PINNED, library, OMP_PROC_BIND="true", OMP_PLACES="threads") == f"1 {len(os.sched_getaffinity(0))}"
