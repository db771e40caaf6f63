// Lists of partners from pairs.
#pragma once

#include <span>

#include "graph/access.hpp"

namespace pairup::graph {

/// The ends must be below `nodes`. Each list is sorted, and has a pair's repeats.
[[nodiscard]] detail::Partners list_partners(Node nodes, std::span<const Pair> pairs);

inline std::span<const Node> partners_of(const detail::Partners& partners, std::size_t node) {
  return {partners.nodes.data() + partners.offsets[node], partners.nodes.data() + partners.offsets[node + 1]};
}

}  // namespace pairup::graph
