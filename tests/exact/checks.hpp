// What every result of match_exact() must satisfy.
#pragma once

#include <algorithm>
#include <array>
#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>

#include "exact/exact.hpp"
#include "support/random_graph.hpp"

namespace pairup::testing {

inline const std::array all_goals{graph::Goal(Order::heaviest), graph::Goal(Order::magnitude),
                                  graph::Goal(Order::lightest), graph::Goal(Order::heaviest, true),
                                  graph::Goal(Order::magnitude, true)};

inline Verdict check_for(const GraphView& graph, std::span<const Node> mates, graph::Goal goal,
                         const Certificate& proof) {
  return check(graph, mates, {.order = goal.order, .most_pairs = goal.most_pairs, .certificate = proof});
}

inline Optimum proven_optimum(const GraphView& graph, graph::Goal goal, const exact::Tuning& tuning = {},
                              int threads = 1) {
  runtime::Team team(threads);
  Optimum best = exact::match_exact(graph, {.order = goal.order, .most_pairs = goal.most_pairs}, team, tuning);
  const Verdict verdict = check_for(graph, best.matching.mates(), goal, best.certificate);
  INFO(verdict.fault << verdict.certificate_fault);
  REQUIRE((verdict.maximal && verdict.certified && verdict.optimal));
  REQUIRE(verdict.weight == best.matching.weight());
  REQUIRE(graph.node_count() - 2 * best.matching.size() ==
          static_cast<std::size_t>(std::ranges::count(best.matching.mates(), unmatched)));
  return best;
}

}  // namespace pairup::testing
