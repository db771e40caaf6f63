#include "support/lemon_solver.hpp"

#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <chrono>

namespace pairup::testing {

LemonResult solve_with_lemon(std::uint32_t nodes, const std::vector<WholeEdge>& edges) {
  using lemon::SmartGraph;
  using Weights = SmartGraph::EdgeMap<std::int64_t>;
  SmartGraph graph;
  Weights weights(graph);
  for (std::uint32_t node = 0; node < nodes; ++node) graph.addNode();
  const auto node = [](std::uint32_t id) { return SmartGraph::nodeFromId(static_cast<int>(id)); };
  for (const WholeEdge& edge : edges) weights.set(graph.addEdge(node(edge.one), node(edge.other)), edge.weight);

  const auto start = std::chrono::steady_clock::now();
  lemon::MaxWeightedMatching<SmartGraph, Weights> solver(graph, weights);
  solver.run();
  LemonResult result;
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    if (solver.matching(SmartGraph::edgeFromId(static_cast<int>(edge)))) result.chosen.push_back(edge);
  }
  return result;
}

}  // namespace pairup::testing
