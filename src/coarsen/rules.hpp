// Which nodes may be joined.
#pragma once

#include <pairup/coarsen.hpp>

#include "graph/node_numbers.hpp"

namespace pairup::coarsening {

struct Rules {
  Rules(const GraphView& graph, const CoarsenOptions& options, runtime::Team& team)
      : weights(options.node_weights, "node_weights", graph.node_count(), team, 0),
        groups(options.groups, "groups", graph.node_count(), team),
        cap(options.max_node_weight ? static_cast<std::uint64_t>(*options.max_node_weight) : UINT64_MAX) {}

  /// Unsigned, so that the sum of two cannot overflow.
  [[nodiscard]] std::uint64_t weight(std::size_t node) const { return static_cast<std::uint64_t>(weights[node]); }

  [[nodiscard]] bool caps_pairs() const { return 2 * static_cast<std::uint64_t>(weights.greatest()) > cap; }
  [[nodiscard]] bool bar_any() const { return groups.given() || caps_pairs(); }
  [[nodiscard]] bool allow(std::size_t one, std::size_t other) const {
    const bool together = groups[one] == groups[other], light = weight(one) + weight(other) <= cap;
    return together & light;
  }

  graph::NodeNumbers weights, groups;
  std::uint64_t cap;
};

}  // namespace pairup::coarsening
