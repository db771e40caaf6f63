#include "support/optimum.hpp"

#include <algorithm>
#include <cmath>

#include "support/lemon_solver.hpp"

namespace pairup::testing {

Optimum optimum(const GraphView& graph, Order order) {
  std::vector<WholeEdge> edges;
  std::vector<double> weights;
  double greatest = 0;
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (std::uint64_t arc = graph.offset(node); arc < graph.offset(node + 1); ++arc) {
      const double weight = order == Order::magnitude ? std::fabs(graph.weight(arc)) : graph.weight(arc);
      if (graph.target(arc) <= node || weight <= 0) continue;
      edges.push_back({node, graph.target(arc), 0});
      weights.push_back(weight);
      greatest = std::max(greatest, weight);
    }
  }
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    edges[edge].weight = std::llround(std::ldexp(weights[edge], 47 - std::ilogb(greatest)));
  }

  const LemonResult solved = solve_with_lemon(graph.node_count(), edges);
  std::vector<Node> mates(graph.node_count(), unmatched);
  long double total = 0;
  for (const std::size_t edge : solved.chosen) {
    mates[edges[edge].one] = edges[edge].other;
    mates[edges[edge].other] = edges[edge].one;
    total += weights[edge];
  }
  return {mates, static_cast<double>(total), solved.seconds};
}

}  // namespace pairup::testing
