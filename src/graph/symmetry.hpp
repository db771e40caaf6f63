// The exact test that every arc has a mirror image of its own.
#pragma once

#include <optional>
#include <pairup/graph.hpp>

#include "runtime/team.hpp"

namespace pairup::graph {

/// Two nodes that do not list each other equally often with the same weights, bit for bit.
struct Asymmetry {
  Node low, high;
  bool one_triangle;  ///< All arcs lead to higher nodes, or all to lower ones.
};

/// The first by `high`, then `low`, in a graph that has passed check_bounds(). Takes 16 bytes an edge.
[[nodiscard]] std::optional<Asymmetry> find_asymmetry(const GraphView& graph, runtime::Team& team);

}  // namespace pairup::graph
