#include "improve/blocks.hpp"

#include "graph/csr.hpp"

namespace pairup::improver {

Blocks::Blocks(const GraphView& graph, std::size_t work, runtime::Team& team) : team_(team) {
  const graph::Offsets offsets(detail::Access::offsets(graph));
  while (cuts_.back() < graph.node_count()) {
    const Node begin = cuts_.back();
    const std::uint64_t goal = begin + offsets[begin] + work;
    Node low = begin + 1;
    auto high = static_cast<Node>(std::min<std::uint64_t>(graph.node_count(), begin + work));
    while (low < high) {
      const Node middle = std::midpoint(low, high);
      if (middle + offsets[middle] < goal) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    cuts_.push_back(low);
  }
}

}  // namespace pairup::improver
