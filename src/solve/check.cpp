#include "solve/check.hpp"

#include <utility>
#include <vector>

#include "graph/certificate.hpp"
#include "graph/faults.hpp"
#include "solve/rules.hpp"
#include "verify/check.hpp"
#include "verify/mates.hpp"
#include "wording/errors.hpp"

namespace pairup::detail::solve {
namespace {

using wording::NodeId;

Checked as_checked(verify::Findings found) {
  return {std::move(found.verdict), std::move(found.fault), std::move(found.certificate_fault)};
}

/// Writes each pair into `mates`, which starts with none. Returns why that cannot be done, or nothing.
wording::Text fill_mates(std::span<const Pair> pairs, std::vector<Node>& mates) {
  for (const Pair& pair : pairs) {
    for (const Node end : pair) {
      if (end >= mates.size()) return wording::text("{} is not a node", end);
      if (mates[end] != unmatched) return wording::text("node {} is in two pairs", NodeId{end});
    }
    mates[pair[0]] = pair[1];
    mates[pair[1]] = pair[0];
  }
  return {};
}

Checked check_list(const GraphView& graph, std::span<const Pair> pairs, const verify::Claim& claim,
                   runtime::Team& team) {
  std::vector<Node> mates(graph.node_count(), unmatched);
  const wording::Text fault = fill_mates(pairs, mates);
  if (fault.empty()) return as_checked(verify::check_mates(graph, mates, claim, team));

  // A bound holds or fails whatever the pairs are, so the certificate is checked even so. One mate too many makes the
  // checker call the pairs invalid, as they are.
  mates.push_back(unmatched);
  Checked found = as_checked(verify::check_mates(graph, mates, claim, team));
  found.fault = fault;
  found.verdict.fault = fault.worded();
  return found;
}

Checked check_graph(const GraphView& graph, GivenPairs pairing, const Request& request, const verify::Claim& claim,
                    runtime::Team& team) {
  if (const auto* pairs = std::get_if<std::span<const Pair>>(&pairing)) {
    const graph::PartnerLimits limits(request.capacity, request.at_least, graph.node_count(), team);
    if (!request.capacity && !claim.goal.has_minimums) return check_list(graph, *pairs, claim, team);
    return as_checked(verify::check_partners(graph, limits, *pairs, claim, team));
  }
  if (request.capacity || request.at_least) {
    throw wording::error(Error::Kind::bad_option, "{} needs a list of pairs, not mates",
                         request.capacity ? wording::Option::capacity : wording::Option::at_least);
  }
  return as_checked(verify::check_mates(graph, std::get<std::span<const Node>>(pairing), claim, team));
}

Graph as_graph(const GraphProblem& problem, graph::Goal /*goal*/, runtime::Team& /*team*/) {
  return Access::graph(problem.graph, nullptr);
}

Graph as_graph(graph::Table table, graph::Goal goal, runtime::Team& team) {
  table.goal = goal;
  return graph::copy_to_graph(table, team);
}

Graph as_graph(const graph::SparseTable& table, graph::Goal /*goal*/, runtime::Team& team) {
  graph::check_bounds(table, team);
  return graph::copy_to_graph(table, team);
}

}  // namespace

void take_goal_from(const Certificate& certificate, Request& request) {
  const bool names_a_goal = method_of(request) != Method::greedy || request.order != Order::heaviest;
  const auto* const proof = std::get_if<graph::Optimality>(&graph::content_of(certificate));
  if (names_a_goal || proof == nullptr) return;
  const graph::Goal goal = proof->stated_goal();
  request.order = goal.order;
  request.cost_limit = goal.cost_limit;
  // The lightest order puts the most pairs first by itself.
  request.most_pairs = goal.most_pairs && goal.order != Order::lightest;
}

Checked check(const Problem& problem, GivenPairs pairing, const Request& request,
              const std::optional<Certificate>& certificate) {
  check_options({.order = request.order, .most_pairs = request.most_pairs, .cost_limit = request.cost_limit});
  const verify::Claim claim{goal_of(request), request.seed, certificate};
  runtime::Team team(runtime::threads_for(size_of(problem) + node_count_of(problem), request.threads), request.stop);
  const Graph graph = std::visit([&](const auto& input) { return as_graph(input, claim.goal, team); }, problem);
  return check_graph(graph, pairing, request, claim, team);
}

Matching checked_matching(const GraphView& graph, std::span<const Node> mates, Order order, int threads) {
  return verify::checked_copy(graph, mates, order, threads);
}

}  // namespace pairup::detail::solve
