// verify() and check(), for a caller that has its own threads, or its own names for the nodes.
#pragma once

#include <functional>
#include <pairup/b_match.hpp>
#include <pairup/check.hpp>
#include <pairup/match.hpp>
#include <span>
#include <string>

#include "graph/goal.hpp"
#include "runtime/team.hpp"

namespace pairup::verifier {

/// Gives a node's name for a message.
using NodeNamer = std::function<std::string(Node)>;

[[nodiscard]] std::string by_number(Node node);

[[nodiscard]] Report examine(const GraphView& graph, std::span<const Node> mates, graph::Goal goal, std::uint64_t seed,
                             runtime::Team& team, const NodeNamer& name);

[[nodiscard]] Verdict check(const GraphView& graph, std::span<const Node> mates, const CheckOptions& options,
                            const NodeNamer& name);

[[nodiscard]] Verdict b_check(const GraphView& graph, const Capacities& capacities, std::span<const Pair> pairs,
                              const CheckOptions& options, const NodeNamer& name);

/// The fault of a certificate that is for another problem.
[[nodiscard]] std::string other_goal(graph::Goal claimed, graph::Goal asked);

}  // namespace pairup::verifier
