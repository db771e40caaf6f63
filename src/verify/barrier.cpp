#include "verify/barrier.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "graph/csr.hpp"

namespace pairup::certificate {

std::size_t most_pairs_past(const GraphView& graph, std::span<const Node> barrier, const runtime::Team& team) {
  constexpr Node removed = unmatched;
  std::vector<Node> parents(graph.node_count());
  std::iota(parents.begin(), parents.end(), 0);
  for (const Node node : barrier) parents[node] = removed;
  const auto root_of = [&parents](Node node) {
    while (parents[node] != node) node = parents[node] = parents[parents[node]];
    return node;
  };

  const graph::Offsets offsets(detail::Access::offsets(graph)), targets(detail::Access::targets(graph));
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (node % 4096 == 0) team.checkpoint();
    if (parents[node] == removed) continue;
    Node own = root_of(node);
    for (graph::Arc arc = offsets[node], end = offsets[node + 1]; arc < end; ++arc) {
      const Node above = parents[targets[arc]];
      if (above == own || above == removed) continue;
      const Node theirs = root_of(above);
      own = parents[own] = parents[theirs] = std::min(own, theirs);
    }
  }

  std::vector<std::uint8_t> is_odd(parents.size());
  std::size_t taken_out = 0;
  for (Node node = 0; node < graph.node_count(); ++node) {
    parents[node] == removed ? ++taken_out : is_odd[root_of(node)] ^= 1;
  }
  return (graph.node_count() + taken_out - static_cast<std::size_t>(std::ranges::count(is_odd, 1))) / 2;
}

}  // namespace pairup::certificate
