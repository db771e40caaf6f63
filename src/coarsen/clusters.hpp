// Which fine nodes make up each coarse one.
#pragma once

#include <span>
#include <vector>

#include "graph/node_numbers.hpp"

namespace pairup::coarsening {

/// Each cluster's members form a list, in no fixed order, that ends in `unmatched`.
struct Clusters {
  std::vector<Node> map;
  runtime::Buffer<Node> first;  ///< By coarse node.
  runtime::Buffer<Node> next;   ///< By fine node.
};

/// These two number the clusters in the order of their lowest members.
[[nodiscard]] Clusters clusters_of_pairs(std::span<const Node> mates, runtime::Team& team);
[[nodiscard]] Clusters clusters_by_lowest(std::span<const Node> lowest, runtime::Team& team);

[[nodiscard]] Clusters clusters_of_map(const graph::NodeNumbers& map, Node nodes, runtime::Team& team);

}  // namespace pairup::coarsening
