// The two sides of a graph.
#pragma once

#include <cstdint>
#include <vector>

#include "graph/goal.hpp"
#include "graph/room.hpp"
#include "verify/verifier.hpp"

namespace pairup::b_matching {

/// Whether each node is on the side of its component that has less room in all. Throws an Error that names an edge of
/// an odd cycle, among those that may be paired.
[[nodiscard]] std::vector<std::uint8_t> find_scarce_side(const GraphView& graph, graph::Goal goal,
                                                         const graph::Room& room, const verifier::NodeNamer& name,
                                                         const runtime::Team& team);

}  // namespace pairup::b_matching
