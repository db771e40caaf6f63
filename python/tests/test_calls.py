import gc
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pairup
import pytest
from pairup import _core
from reference import dense, greedy, random_edges

EXAMPLES = Path(__file__).parents[2] / "examples"


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True)


def long_path(nodes):
    return np.arange(nodes - 1), np.arange(1, nodes), np.random.default_rng(8).random(nodes - 1)


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"threads": -1}, "threads is -1"),
        ({"engine": "fast"}, "'mailbox', 'protocol', 'sequential'"),
        ({"repeats": "mean"}, "'max', 'min', 'sum'"),
        ({"abs": True, "lightest": True}, "do not go together"),
        ({"improve": True, "lightest": True}, "lightest"),
        ({"gap": 0.1}, "requires improve"),
        ({"improve": True, "gap": 2}, "gap"),
        ({"format": "metis"}, "only to a file"),
        ({"columns": "a,b"}, "only to a file or a table"),
        ({"weight": "km"}, "names for weights"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(ValueError, match=cause):
        pairup.match(dense(random_edges(0)), **options)


def test_what_is_no_graph():
    with pytest.raises(TypeError, match="not set"):
        pairup.match({(0, 1, 5)})
    with pytest.raises(ValueError, match="two dimensions"):
        pairup.match(np.ones(3))


def test_engines_and_threads_agree_side_by_side():
    edges = long_path(150_000)
    expected = greedy(zip(*(column.tolist() for column in edges), strict=True))
    cases = [(engine, threads) for engine in ("mailbox", "protocol", "sequential") for threads in (0, 1, 64)]
    with ThreadPoolExecutor(3) as pool:
        for result in pool.map(lambda case: pairup.match(edges, engine=case[0], threads=case[1]), cases):
            assert np.array_equal(result.pairs, expected)


def test_arrays_outlive_their_result_and_can_be_pickled():
    edges = random_edges(9)
    result = pairup.match(dense(edges))
    pairs, mates, copy = result.pairs, result.mates, pickle.loads(pickle.dumps(result))
    del result
    gc.collect()
    pairup.match(dense(random_edges(10)))
    assert pairs.tolist() == copy.pairs.tolist() == greedy(edges)
    assert mates.tolist() == copy.mates.tolist()


@pytest.mark.parametrize("nodes", [50_000, 500_000])
def test_the_gil_is_released(nodes):
    graph = _core.fold(nodes, None, *long_path(nodes), _core.ReadOptions())
    request = _core.Request()
    request.engine = _core.Engine.sequential
    ready, ran = threading.Event(), []
    other = threading.Thread(target=lambda: (ready.wait(), ran.append(True)))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # The other thread now runs only if this one gives way.
    try:
        other.start()
        ready.set()
        for _ in range(200):
            if not ran:
                _core.solve(graph, request, None, None)
        assert ran
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a named pipe and a signal")
def test_ctrl_c_stops_a_call_that_has_more_to_do(tmp_path):
    pipe = tmp_path / "edges.csv"
    os.mkfifo(pipe)
    cut_off = threading.Event()

    def feed():
        try:
            with pipe.open("wb", buffering=0) as stream:
                os.kill(os.getpid(), signal.SIGINT)
                for _ in range(2000):
                    stream.write(b"1,2,3\n" * 20_000)
                    cut_off.wait(0.002)
        except BrokenPipeError:
            cut_off.set()

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts with it ignored.
    feeder = threading.Thread(target=feed, daemon=True)
    feeder.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            pairup.match(pipe)
    finally:
        signal.signal(signal.SIGINT, handler)
    feeder.join()
    assert cut_off.is_set()


def test_only_numpy_is_needed():
    hide = "import sys; sys.modules.update(scipy=None, pandas=None, networkx=None)"
    assert python("-c", f"{hide}; import pairup; print(pairup.match(([0], [1], [7])).weight)").stdout == "7.0\n"


def test_the_command(tmp_path):
    assert json.loads(python("-m", "pairup", "match", EXAMPLES / "mesh.graph", "--json").stdout)["pairs"] == 15
    assert python("-m", "pairup", "match", tmp_path / "absent.csv").returncode == 2


def test_the_example_links_each_record_once():
    files = [EXAMPLES / "records" / name for name in ("link_records.py", "suppliers.csv", "invoices.csv")]
    assert python(*files).stdout.splitlines() == ["1 = 4", "2 = 2", "3 = 5", "4 = 1", "5 = 3"]


def test_a_seed_orders_ties_and_check_follows_it():
    ring = (list(range(300)), [(node + 1) % 300 for node in range(300)])
    seeded = pairup.match(ring, seed=2**64 - 1)
    assert seeded.pairs.tolist() != pairup.match(ring).pairs.tolist()
    assert pairup.check(ring, seeded, seed=2**64 - 1).greedy
    assert not pairup.check(ring, seeded).greedy
    with pytest.raises(ValueError, match="seed is -1"):
        pairup.match(ring, seed=-1)
    with pytest.raises(ValueError, match="exact=True cannot go with seed="):
        pairup.match(ring, seed=1, exact=True)


def test_check_takes_the_keywords_and_the_mates_of_match():
    path = [(0, 1, 3), (1, 2, 9), (2, 3, 3)]
    best = pairup.match(path, exact=True, at_least=1)
    assert pairup.check(path, best, exact=True, at_least=1).optimal
    assert pairup.check(path, best.mates, at_least=1).weight == 6
    with pytest.raises(pairup.InputError, match="both ways"):
        pairup.check(path, [1, 2, -1, -1], at_least=1)
    fullest = pairup.match(path, most_pairs=True)
    assert pairup.check(path, fullest).optimal
    assert not pairup.check(path, fullest, exact=True).optimal


def test_keywords_take_the_words_of_the_flags(tmp_path):
    (tmp_path / "edges").write_text("a b\tc\t2\n")
    assert pairup.match(tmp_path / "edges", delimiter="tab").pairs.tolist() == [["a b", "c"]]
    assert pairup.match(np.array([[1.0, 5.0, 2.0]]), format="matrix").pairs.tolist() == [[0, 1]]
