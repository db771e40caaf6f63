// The reference: sort the edges, and take each whose ends are both free.
#include <algorithm>
#include <vector>

#include "engines/engines.hpp"
#include "graph/csr.hpp"
#include "graph/edge_order.hpp"
#include "graph/exact_sum.hpp"
#include "graph/faults.hpp"
#include "graph/precedence.hpp"

namespace pairup::engines {
namespace {

struct Edge : graph::RankedEdge {
  double value;
};

template <class Csr>
std::vector<Edge> pairable_edges(const GraphView& graph, const Csr& csr, Order order, graph::Precedence precedence) {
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
        edges.push_back({graph::RankedEdge::between(precedence.place_of(node), precedence.place_of(neighbour),
                                                    graph::rank_of(weight, order)),
                         graph::value_of(weight, order)});
      }
    }
  }
  if (mirror_images != edges.size()) graph::throw_fault(graph);
  return edges;
}

}  // namespace

Matching match_sequential(const GraphView& graph, Order order, std::uint64_t seed, runtime::Team& team) {
  graph::check_bounds(graph, team);
  const graph::PrecedenceTable table(seed, graph.node_count(), team);
  const graph::Precedence precedence = table;
  std::vector<Edge> edges =
      graph::visit(graph, [&](const auto& csr) { return pairable_edges(graph, csr, order, precedence); });
  team.checkpoint();
  std::ranges::sort(edges, [](const Edge& a, const Edge& b) { return goes_before(a, b); });
  team.checkpoint();

  runtime::Buffer<Node> mates(graph.node_count());
  std::ranges::fill(mates, unmatched);
  graph::ExactSum weight;
  std::size_t pairs = 0;
  for (const Edge& edge : edges) {
    const Node one = precedence.node_at(edge.low), other = precedence.node_at(edge.high);
    if (mates[one] != unmatched || mates[other] != unmatched) continue;
    mates[one] = other;
    mates[other] = one;
    weight.add(edge.value);
    ++pairs;
  }
  return detail::Access::matching(std::move(mates), pairs, weight.rounded(), {.threads = 1});
}

}  // namespace pairup::engines
