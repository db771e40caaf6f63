#include <fmt/format.h>

#include <algorithm>
#include <pairup/error.hpp>
#include <pairup/graph.hpp>
#include <string>
#include <vector>

#include "graph/csr.hpp"
#include "graph/faults.hpp"
#include "graph/symmetry.hpp"
#include "wording/errors.hpp"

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

/// The node that lists the other more often is named first.
wording::Text describe(const GraphView& graph, const graph::Asymmetry& fault) {
  wording::NodeId one{fault.low};
  wording::NodeId other{fault.high};
  std::vector<std::string> there = weights_listed(graph, one.id, other.id);
  std::vector<std::string> back = weights_listed(graph, other.id, one.id);
  if (there.size() < back.size()) {
    std::swap(one, other);
    std::swap(there, back);
  }
  if (back.empty()) return wording::text("node {} lists {}, but node {} does not list {}", one, other, other, one);
  if (there.size() != back.size()) {
    return wording::text("node {} lists {} {} times, but node {} lists {} only {}", one, other, there.size(), other,
                         one, back.size() == 1 ? "once" : fmt::format("{} times", back.size()));
  }
  const auto [forward, backward] = std::mismatch(there.begin(), there.end() - 1, back.begin());
  return wording::text("the edge from node {} to {} weighs {}, but {} the other way", one, other, *forward, *backward);
}

}  // namespace

void validate(const GraphView& graph) { graph::validate_on(graph, 0); }

void graph::validate_on(const GraphView& graph, int threads) {
  runtime::Team team(runtime::threads_for(graph.arc_count(), threads));
  graph::check_bounds(graph, team);
  const auto fault = graph::find_asymmetry(graph, team);
  if (!fault) return;
  throw wording::error(Error::Kind::not_symmetric, "the graph is not symmetric{}: {}; list each edge from both ends",
                       fault->one_triangle ? ", it holds one triangle only" : "", describe(graph, *fault));
}

}  // namespace pairup
