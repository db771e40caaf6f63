import networkx as nx
import pairup
import pytest
from pairup import InputWarning
from reference import greedy, random_edges


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_nodes_keep_the_graphs_order_and_labels(kind):
    labels = [(-node, "x") for node in range(41)]
    edges = random_edges(7)
    network = kind()
    network.add_nodes_from(labels)
    network.add_weighted_edges_from(((labels[v], labels[u], weight) for u, v, weight in edges), weight="km")
    result = pairup.match(network, weight="km")
    assert result.pairs.tolist() == [[labels[u], labels[v]] for u, v in greedy(edges)]
    assert result.nodes.tolist() == labels
    assert nx.is_maximal_matching(nx.Graph(network), set(map(tuple, result.pairs)))


def test_weights_that_are_not_where_they_were_sought():
    network = nx.path_graph(4)
    assert pairup.match(network).weight == 2
    network.edges[1, 2]["km"] = 5
    with pytest.warns(InputWarning, match="'km'.*Every edge weighs 1"):
        assert pairup.match(network).weight == 2
    with pytest.warns(InputWarning, match="2 of 3 edges have no attribute 'km'"):
        assert pairup.match(network, weight="km").weight == 5
    with pytest.raises(ValueError, match="no edge has the attribute 'kms'.*'km'"):
        pairup.match(network, weight="kms")
    assert pairup.match(network, weight=None).weight == 2


def test_bipartite_only_checks_the_graph():
    assert pairup.match(nx.cycle_graph(4), bipartite=True).weight == 2
    with pytest.raises(ValueError, match="odd cycle"):
        pairup.match(nx.cycle_graph(3), bipartite=True)


def test_improve_is_near_the_optimum_and_proves_it():
    network = nx.les_miserables_graph()
    best = sum(network.edges[pair]["weight"] for pair in nx.max_weight_matching(network))
    result = pairup.match(network, improve=True)
    assert pairup.match(network).weight < result.weight <= best <= result.upper_bound
    assert result.weight == sum(network.edges[u, v]["weight"] for u, v in result.pairs)
    price = dict(zip(result.nodes, result.prices, strict=True))
    assert all(price[u] + price[v] >= weight for u, v, weight in network.edges(data="weight"))
    assert result.upper_bound == pytest.approx(result.prices.sum())
