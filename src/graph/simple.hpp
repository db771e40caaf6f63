// Graphs with no repeated edge, for calls in which a node may use several of its edges.
#pragma once

#include <optional>
#include <pairup/graph.hpp>

#include "graph/goal.hpp"
#include "runtime/team.hpp"

namespace pairup::graph {

// These take a graph that has passed check_bounds(). A copy keeps the first in the order of each edge's repeats.

/// Whether in each of these rows every target is higher than the one before.
[[nodiscard]] bool rows_rise(const GraphView& graph, Node begin, Node end);

/// With rows that rise, and targets of 32 bits.
[[nodiscard]] Graph sorted_copy(const GraphView& graph, Goal goal, runtime::Team& team);

/// Nothing if the graph has none.
[[nodiscard]] std::optional<Graph> without_repeats(const GraphView& graph, Goal goal, runtime::Team& team);

/// The graph itself if its rows rise.
[[nodiscard]] Graph with_rising_rows(const GraphView& graph, Goal goal, runtime::Team& team);

}  // namespace pairup::graph
