#include <algorithm>
#include <vector>

#include "b_match/greedy/greedy.hpp"
#include "graph/csr.hpp"
#include "graph/exact_sum.hpp"
#include "graph/faults.hpp"
#include "graph/partners.hpp"
#include "graph/precedence.hpp"
#include "graph/simple.hpp"

namespace pairup::b_matching {

BMatching match_sequential(const GraphView& graph, const graph::Room& room, Order order, std::uint64_t seed,
                           runtime::Team& team) {
  graph::check_bounds(graph, team);
  const Graph simple = graph::with_rising_rows(graph, graph::Goal(order), team);
  const graph::PrecedenceTable table(seed, graph.node_count(), team);
  const graph::Precedence precedence = table;
  std::vector<std::pair<graph::RankedEdge, double>> edges;
  graph::visit(simple, [&](const auto& csr) {
    for (Node node = 0; node < csr.nodes; ++node) {
      team.checkpoint();
      for (graph::Arc arc = csr.offsets[node]; arc < csr.offsets[node + std::size_t{1}]; ++arc) {
        if (csr.targets[arc] <= node || !graph::may_pair(csr.weights[arc], order)) continue;
        edges.emplace_back(graph::RankedEdge::between(precedence.place_of(node),
                                                      precedence.place_of(static_cast<Node>(csr.targets[arc])),
                                                      graph::rank_of(csr.weights[arc], order)),
                           graph::value_of(csr.weights[arc], order));
      }
    }
  });
  std::ranges::sort(edges, [](const auto& a, const auto& b) { return goes_before(a.first, b.first); });

  std::vector<Node> taken(graph.node_count());
  std::vector<Pair> pairs;
  graph::ExactSum weight;
  for (const auto& [edge, value] : edges) {
    const Node one = precedence.node_at(edge.low), other = precedence.node_at(edge.high);
    if (taken[one] == room[one] || taken[other] == room[other]) continue;
    ++taken[one], ++taken[other];
    pairs.push_back({one, other});
    weight.add(value);
  }
  team.checkpoint();
  return detail::Access::b_matching(graph::list_partners(graph.node_count(), pairs), weight.rounded(), {1});
}

}  // namespace pairup::b_matching
