// The check of a certificate for a graph with capacities.
#pragma once

#include "graph/room.hpp"
#include "verify/optimality.hpp"

namespace pairup::certificate {

/// The graph's rows must rise. Checks that the partners are over edges and within the room, but not that they agree.
[[nodiscard]] Finding examine(const GraphView& graph, const graph::Room& room, const detail::Partners& partners,
                              const Optimality& proof, runtime::Team& team);

}  // namespace pairup::certificate
