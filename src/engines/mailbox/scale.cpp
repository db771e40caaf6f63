#include "engines/mailbox/scale.hpp"

#include <algorithm>
#include <vector>

#include "graph/access.hpp"

namespace pairup::engines::mailbox {

int widest_weight(const GraphView& graph, runtime::Team& team) {
  const detail::Array& array = detail::Access::weights(graph);
  if (array.element != detail::Element::int64) return 0;
  const auto* const weights = static_cast<const std::uint64_t*>(array.data);
  std::vector<int> widest(static_cast<std::size_t>(team.size()));
  team.for_blocks(graph.arc_count(), std::size_t{1} << 17, [&](std::size_t first, std::size_t last, int lane) {
    std::uint64_t changes = 0;  // the highest bit that differs from the one below it is the sign
    for (std::size_t arc = first; arc < last; ++arc) changes |= weights[arc] ^ (weights[arc] << 1);
    int& width = widest[static_cast<std::size_t>(lane)];
    width = std::max(width, static_cast<int>(std::bit_width(changes >> 1)));
  });
  return std::ranges::max(widest);
}

Scale::Scale(const GraphView& graph, Order order, int widest_weight)
    : element_(detail::Access::weights(graph).element),
      order_(order),
      shift_(std::min(32, 63 - widest_weight)),
      least_(order == Order::lightest                                                       ? INT64_MIN
             : element_ == detail::Element::float64 || element_ == detail::Element::float32 ? 1
                                                                                            : 0) {}

}  // namespace pairup::engines::mailbox
