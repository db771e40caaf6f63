"""What released programs rely on. Add to this file, but never change a line of it to make a test pass."""

import inspect
import re
import subprocess
import sys

import pairup
import pytest

REQUIRED = inspect.Parameter.empty
READING = "format bipartite abs lightest repeats columns header delimiter decimal encoding missing threshold"

POSITIONAL = {
    "match": {"graph": REQUIRED, "threads": 0, "improve": False, "bipartite": None, "weight": "weight"},
    "check": {"graph": REQUIRED, "mates": REQUIRED},
    "linear_sum_assignment": {"cost_matrix": REQUIRED, "maximize": False},
    "coarsen": {"graph": REQUIRED, "node_weights": None, "max_node_weight": None, "groups": None, "rating": "weight"}
    | {"leftovers": "alone", "loops": False, "seed": 0, "abs": False, "threads": 0},
    "contract": {"graph": REQUIRED, "map": REQUIRED, "node_weights": None, "loops": False, "threads": 0},
}
KEYWORDS = {
    "match": f"exact most_pairs capacity at_least cost_limit certificate gap seed engine {READING}",
    "check": "certificate capacity at_least cost_limit most_pairs seed",
}
FIELDS = {
    "Result": "pairs weight mates nodes unpaired upper_bound prices optimal" + " weights short duals stopped to_frame",
    "Verdict": "valid maximal greedy weight fault certified optimal upper_bound certificate_fault",
    "Level": "graph node_weights map",
}
FIELDS["Result"] += " reading"
KEYWORDS["match"] += " names skip"
FLAGS = {
    "match": "output json raw-names threads engine seed improve gap exact most-pairs capacity capacities certificate "
    f"unpaired trace no-header {READING} short",
    "verify": f"certificate exact most-pairs capacity capacities seed json raw-names no-header {READING}",
    "convert": f"to renumber raw-names no-header {READING}",
}
POSITIONAL["Points"] = {"first": REQUIRED, "second": None, "metric": "euclidean", "groups": None}
FIELDS["Result"] += " precision_lost"
FIELDS["Verdict"] += " goal"
KEYWORDS["check"] += " exact"
for command in FLAGS:
    FLAGS[command] += " names skip one-set threads"
for command in ("match", "verify"):
    FLAGS[command] += " at-least cost-limit points sides against groups metric"


def flags_of(command):
    text = subprocess.run([sys.executable, "-m", "pairup", command, "--help"], check=True, capture_output=True).stdout
    return set(re.findall(r"^  (?:-\w,)?--([\w-]+)", text.decode(), re.MULTILINE))


@pytest.mark.parametrize("name", POSITIONAL)
def test_calls_keep_their_parameters(name):
    parameters = inspect.signature(getattr(pairup, name)).parameters
    leading = [(each.name, each.default) for each in parameters.values() if each.kind == each.POSITIONAL_OR_KEYWORD]
    assert leading[: len(POSITIONAL[name])] == list(POSITIONAL[name].items())
    assert set(KEYWORDS.get(name, "").split()) <= set(parameters)


@pytest.mark.parametrize("name", FIELDS)
def test_results_keep_their_fields(name):
    kind = getattr(pairup, name)
    assert set(FIELDS[name].split()) <= {*dir(kind), *kind.__dataclass_fields__}


@pytest.mark.parametrize("command", FLAGS)
def test_commands_keep_their_flags(command):
    assert set(FLAGS[command].split()) <= flags_of(command)


def test_errors_keep_their_fields():
    with pytest.raises(pairup.InputError) as caught:
        pairup.match([(1, 2)], gap=0.1)
    assert (caught.value.kind, list(caught.value.nodes), caught.value.option) == ("bad_option", [], "gap")


def test_each_flag_is_a_keyword_but_for_those_of_files():
    others = {"help", "output", "json", "raw-names", "unpaired", "trace", "capacities", "no-header"} | {"short"}
    others |= {"points", "names", "sides", "against", "groups", "metric"}  # Points holds what these say.
    others |= {"one-set"}  # It is bipartite=False.
    keywords = {flag.replace("-", "_") for flag in flags_of("match") - others}
    assert keywords <= set(inspect.signature(pairup.match).parameters)
