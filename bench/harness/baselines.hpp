// What to compare with: the fastest published rival, and the least that any engine must do.
#pragma once

#include <cstdint>
#include <functional>
#include <pairup/graph.hpp>
#include <span>

#include "runtime/team.hpp"

namespace pairup::bench {

using MatchCall = std::function<std::span<const Node>(runtime::Team&)>;

/// Allocates Suitor's arrays and returns the call to time, which gives the greedy mates. The graph must have no loop.
[[nodiscard]] MatchCall prepare_suitor(const GraphView& graph);

/// Fetches each cache line of the graph once. Returns a sum of what it read, so that the reads stay.
std::uint64_t read_once(const GraphView& graph, runtime::Team& team);

}  // namespace pairup::bench
