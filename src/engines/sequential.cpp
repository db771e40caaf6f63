// The reference: sort the edges, and take each whose ends are both free.
#include <algorithm>
#include <vector>

#include "engines/engines.hpp"
#include "graph/csr.hpp"
#include "graph/edge_order.hpp"
#include "graph/exact_sum.hpp"
#include "graph/faults.hpp"

namespace pairup::engines {
namespace {

struct Edge : graph::RankedEdge {
  double value;
};

template <class Csr>
std::vector<Edge> pairable_edges(const GraphView& graph, const Csr& csr, Order order) {
  std::vector<Edge> edges;
  edges.reserve(csr.arcs / 2);
  std::size_t mirror_images = 0;
  for (Node node = 0; node < csr.nodes; ++node) {
    for (graph::Arc arc = csr.offsets[node]; arc < csr.offsets[node + 1]; ++arc) {
      const auto neighbour = static_cast<Node>(csr.targets[arc]);
      const auto weight = csr.weights[arc];
      if (!graph::may_pair(weight, order)) continue;
      mirror_images += node > neighbour;
      if (node < neighbour) {
        edges.push_back({{graph::rank_of(weight, order), node, neighbour}, graph::value_of(weight, order)});
      }
    }
  }
  if (mirror_images != edges.size()) graph::throw_fault(graph);
  return edges;
}

}  // namespace

Matching match_sequential(const GraphView& graph, Order order, runtime::Team& team) {
  graph::check_bounds(graph, team);
  std::vector<Edge> edges = graph::visit(graph, [&](const auto& csr) { return pairable_edges(graph, csr, order); });
  team.checkpoint();
  std::ranges::sort(edges, [](const Edge& a, const Edge& b) { return goes_before(a, b); });
  team.checkpoint();

  runtime::Buffer<Node> mates(graph.node_count());
  std::ranges::fill(mates, unmatched);
  graph::ExactSum weight;
  std::size_t pairs = 0;
  for (const Edge& edge : edges) {
    if (mates[edge.low] != unmatched || mates[edge.high] != unmatched) continue;
    mates[edge.low] = edge.high;
    mates[edge.high] = edge.low;
    weight.add(edge.value);
    ++pairs;
  }
  return detail::Access::matching(std::move(mates), pairs, weight.rounded(), {.threads = 1});
}

}  // namespace pairup::engines
