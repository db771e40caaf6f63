// The one way into the checker, for the public calls, the command, Python and C alike.
#pragma once

#include <optional>
#include <pairup/solve.hpp>
#include <span>
#include <variant>

#include "solve/problem.hpp"
#include "wording/text.hpp"

namespace pairup::detail::solve {

/// The pairs to check: as each node's mate, or as a list in any order. Only a list can go with capacities or minimums.
using GivenPairs = std::variant<std::span<const Node>, std::span<const Pair>>;

struct Checked {
  Verdict verdict;
  /// The verdict's two faults, for a front end to word with its own names.
  wording::Text fault, certificate_fault;
};

/// Gives the request the goal that the certificate sets out to prove, unless it names a goal itself by its method, its
/// order, `most_pairs` or `cost_limit`. A front end calls this before it reads the graph, since the order bears on the
/// reading.
void take_goal_from(const Certificate& certificate, Request& request);

/// Of the request, the goal, the capacities, the minimums, the seed, the threads and the stop token are read.
[[nodiscard]] Checked check(const Problem& problem, GivenPairs pairing, const Request& request,
                            const std::optional<Certificate>& certificate);

/// Matching::from_mates(), with `threads` as in Options.
[[nodiscard]] Matching checked_matching(const GraphView& graph, std::span<const Node> mates, Order order, int threads);

}  // namespace pairup::detail::solve
