// The graph that the engine matches: the caller's rows, with each edge's rating for its weight and 0 where it is
// barred.
#pragma once

#include "coarsen/rules.hpp"

namespace pairup::coarsening {

/// `graph` itself, unchecked, where that will do. Both ends of an edge get the same bits.
[[nodiscard]] Graph rate(const GraphView& graph, const CoarsenOptions& options, const Rules& rules,
                         runtime::Team& team);

}  // namespace pairup::coarsening
