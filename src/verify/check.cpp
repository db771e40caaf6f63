#include <fmt/format.h>

#include <pairup/check.hpp>
#include <string_view>

#include "verify/bound.hpp"
#include "verify/certificate.hpp"
#include "verify/optimality.hpp"
#include "verify/verifier.hpp"

namespace pairup {
namespace verifier {
namespace {

std::string_view in_words(graph::Goal goal) {
  if (goal.order == Order::lightest) return "the least cost (--lightest)";
  if (goal.order == Order::magnitude) {
    return goal.most_pairs ? "the most pairs by magnitude (--most-pairs --abs)" : "the most magnitude (--abs)";
  }
  return goal.most_pairs ? "the most pairs (--most-pairs)" : "the most weight";
}

}  // namespace

std::string other_goal(graph::Goal claimed, graph::Goal asked) {
  return fmt::format("it is for {}, not for {}", in_words(claimed), in_words(asked));
}

Verdict check(const GraphView& graph, std::span<const Node> mates, const CheckOptions& options, const NodeNamer& name) {
  runtime::Team team(runtime::threads_for(graph.arc_count() + graph.node_count(), options.threads), options.stop);
  const graph::Goal goal(options.order, options.most_pairs);
  Verdict verdict{examine(graph, mates, goal, options.seed, team, name)};
  if (!options.certificate) return verdict;

  std::string& fault = verdict.certificate_fault;
  const certificate::Content& content = certificate::content_of(*options.certificate);
  if (const auto* bound = std::get_if<certificate::Bound>(&content)) {
    fault = goal.most_pairs ? other_goal({}, goal) : certificate::find_fault(graph, *bound, goal.order, name);
    if (fault.empty()) verdict.upper_bound = bound->bound;
  } else if (const auto& proof = std::get<certificate::Optimality>(content); proof.goal != goal) {
    fault = other_goal(proof.goal, goal);
  } else if (!verdict.valid) {
    fault = "the pairs are not valid";
  } else {
    const certificate::Finding found = certificate::examine(graph, mates, proof, team, name);
    fault = found.fault;
    verdict.optimal = fault.empty();
    if (verdict.optimal && !goal.most_pairs) verdict.upper_bound = found.bound.rounded_up();
  }
  verdict.certified = fault.empty();
  return verdict;
}

}  // namespace verifier

Verdict check(const GraphView& graph, std::span<const Node> mates, const CheckOptions& options) {
  return verifier::check(graph, mates, options, verifier::by_number);
}

}  // namespace pairup
