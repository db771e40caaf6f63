// Builds a graph straight into its final arrays from a rule for each row, so no edge list is ever held.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>
#include <span>

#include "graph/access.hpp"
#include "runtime/buffer.hpp"
#include "runtime/team.hpp"

namespace pairup::generate {

/// Calls body(node) for each node, in parallel.
template <class Body>
void for_nodes(runtime::Team& team, Node nodes, Body body) {
  constexpr std::size_t block = 1024;
  team.for_blocks(nodes, block, [&](std::size_t begin, std::size_t end, int /*lane*/) {
    for (std::size_t node = begin; node < end; ++node) body(static_cast<Node>(node));
  });
}

/// neighbours(node, emit) calls emit(neighbour) once for each, in any order; it must be symmetric, and is called twice.
/// weight(low, high) is asked from both ends of an edge.
template <class Neighbours, class Weight>
Graph from_rows(runtime::Team& team, Node nodes, const Neighbours& neighbours, const Weight& weight) {
  struct Arrays {
    runtime::Buffer<std::uint64_t> offsets;
    runtime::Buffer<Node> targets;
    runtime::Buffer<double> weights;
  };
  const auto arrays = std::make_shared<Arrays>();

  arrays->offsets = runtime::Buffer<std::uint64_t>(std::size_t{nodes} + 1);
  const std::span offsets = arrays->offsets.span();
  offsets[0] = 0;
  for_nodes(team, nodes, [&](Node node) {
    std::uint64_t degree = 0;
    neighbours(node, [&](Node /*neighbour*/) { ++degree; });
    offsets[node + 1] = degree;
  });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());

  arrays->targets = runtime::Buffer<Node>(offsets.back());
  arrays->weights = runtime::Buffer<double>(offsets.back());
  const std::span targets = arrays->targets.span();
  const std::span weights = arrays->weights.span();
  for_nodes(team, nodes, [&](Node node) {
    std::uint64_t end = offsets[node];
    neighbours(node, [&](Node neighbour) { targets[end++] = neighbour; });
    const std::span row = targets.subspan(offsets[node], end - offsets[node]);
    if (!std::ranges::is_sorted(row)) std::ranges::sort(row);
    for (std::uint64_t arc = offsets[node]; arc < end; ++arc) {
      weights[arc] = weight(std::min(node, targets[arc]), std::max(node, targets[arc]));
    }
  });
  return detail::Access::graph(GraphView(offsets, targets, weights), arrays);
}

}  // namespace pairup::generate
