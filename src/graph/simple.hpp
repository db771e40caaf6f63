// Graphs with no repeated edge, for calls in which a node may use several of its edges.
#pragma once

#include <pairup/graph.hpp>

#include "graph/goal.hpp"
#include "runtime/team.hpp"

namespace pairup::graph {

// Both take a graph that has passed check_bounds(), and return that graph itself if it will do. A copy keeps the first
// in the order of each edge's repeats.

[[nodiscard]] Graph without_repeats(const GraphView& graph, Goal goal, runtime::Team& team);

/// And each row's targets rise.
[[nodiscard]] Graph with_rising_rows(const GraphView& graph, Goal goal, runtime::Team& team);

}  // namespace pairup::graph
