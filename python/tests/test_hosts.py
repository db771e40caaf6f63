"""Calls in a process that is short of memory, or whose threads OpenMP has pinned. Most need a new interpreter."""

import ctypes.util
import os
import platform
import subprocess
import sys
from pathlib import Path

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

# glibc allocates libstdc++'s thread-local storage on a thread's first use, and ends the process if it cannot.
# Whether a lack of memory strikes just there is chance, so this asks glibc whether the storage has been allocated.
READY_TO_THROW = """
import concurrent.futures, ctypes, os, pairup
RTLD_DI_TLS_DATA = 10
library = ctypes.CDLL("libstdc++.so.6", mode=os.RTLD_NOLOAD)
def is_allocated():
    storage = ctypes.c_void_p()
    assert ctypes.CDLL(None).dlinfo(ctypes.c_void_p(library._handle), RTLD_DI_TLS_DATA, ctypes.byref(storage)) == 0
    return storage.value is not None
def around_a_call():
    before = is_allocated()
    pairup.match([(0, 1, 2.0)], threads=1)
    return before, is_allocated()
print(*concurrent.futures.ThreadPoolExecutor().submit(around_a_call).result())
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


def test_a_thread_gets_the_memory_for_an_exception_before_it_needs_one():
    if platform.libc_ver()[0] != "glibc" or b"libstdc++.so" not in Path(pairup._core.__file__).read_bytes():
        pytest.skip("it needs glibc and a shared libstdc++")
    before, after = output_of(READY_TO_THROW).split()
    if before == "True":
        pytest.skip("here every thread starts with that memory")
    assert after == "True"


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
