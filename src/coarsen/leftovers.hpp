// Homes for the nodes that the matching left free.
#pragma once

#include <span>

#include "coarsen/rules.hpp"

namespace pairup::coarsening {

/// Pairs free nodes that share a neighbour, until no two that the rules allow do.
void pair_over_two_hops(const GraphView& graph, const Rules& rules, std::span<Node> mates, runtime::Team& team);

/// For each node, the lowest of those that it is merged with, once each free one has joined a pair. In node order, each
/// takes its best-rated neighbour's that still has room.
[[nodiscard]] runtime::Buffer<Node> join_pairs(const GraphView& rated, const CoarsenOptions& options,
                                               const Rules& rules, std::span<const Node> mates, runtime::Team& team);

}  // namespace pairup::coarsening
