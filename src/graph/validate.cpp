#include <fmt/format.h>

#include <algorithm>
#include <pairup/error.hpp>
#include <pairup/graph.hpp>
#include <string>
#include <vector>

#include "graph/csr.hpp"
#include "graph/faults.hpp"
#include "graph/symmetry.hpp"

namespace pairup {
namespace {

/// The weights with which `from` lists `to`, as sorted texts: two are the same text only if they are the same bits.
std::vector<std::string> weights_listed(const GraphView& graph, Node from, Node to) {
  std::vector<std::string> texts;
  for (graph::Arc arc = graph.offset(from); arc < graph.offset(from + 1); ++arc) {
    if (graph.target(arc) != to) continue;
    texts.push_back(graph::visit(graph, [arc](const auto& csr) { return fmt::format("{}", csr.weights[arc]); }));
  }
  std::sort(texts.begin(), texts.end());
  return texts;
}

std::string describe(const GraphView& graph, const graph::Asymmetry& fault) {
  Node one = fault.low;
  Node other = fault.high;
  std::vector<std::string> there = weights_listed(graph, one, other);
  std::vector<std::string> back = weights_listed(graph, other, one);
  if (there.size() < back.size()) {
    std::swap(one, other);
    std::swap(there, back);
  }
  if (back.empty()) return fmt::format("node {0} lists {1}, but node {1} does not list {0}", one, other);
  if (there.size() != back.size()) {
    return fmt::format("node {0} lists {1} {2} times, but node {1} lists {0} only {3}", one, other, there.size(),
                       back.size() == 1 ? "once" : fmt::format("{} times", back.size()));
  }
  const auto [forward, backward] = std::mismatch(there.begin(), there.end() - 1, back.begin());
  return fmt::format("the edge from node {} to {} weighs {}, but {} the other way", one, other, *forward, *backward);
}

}  // namespace

void validate(const GraphView& graph) {
  runtime::Team team(runtime::threads_for(graph.arc_count(), 0));
  graph::check_bounds(graph, team);
  const auto fault = graph::find_asymmetry(graph, team);
  if (!fault) return;
  throw Error(fmt::format("the graph is not symmetric{}: {}; list each edge from both ends, or use Graph::from_edges",
                          fault->one_triangle ? ", it holds one triangle only" : "", describe(graph, *fault)));
}

}  // namespace pairup
