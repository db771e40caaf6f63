// Whether mates are a matching, a maximal one, and the greedy one.
#pragma once

#include <cstdint>
#include <pairup/graph.hpp>
#include <pairup/match.hpp>
#include <span>

#include "graph/goal.hpp"
#include "runtime/team.hpp"
#include "verify/pairs_report.hpp"

namespace pairup::detail::verify {

/// Matching::from_mates(), with `threads` as in Options.
[[nodiscard]] Matching checked_copy(const GraphView& graph, std::span<const Node> mates, Order order, int threads);

/// The graph must have passed check_bounds().
[[nodiscard]] PairsReport report_on_mates(const GraphView& graph, std::span<const Node> mates, graph::Goal goal,
                                          std::uint64_t seed, runtime::Team& team);

}  // namespace pairup::detail::verify
