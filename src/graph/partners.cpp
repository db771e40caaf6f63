#include "graph/partners.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <pairup/error.hpp>

namespace pairup {

detail::Partners graph::list_partners(Node nodes, std::span<const Pair> pairs) {
  detail::Partners lists{runtime::Buffer<std::uint64_t>(nodes + std::size_t{1}),
                         runtime::Buffer<Node>(2 * pairs.size())};
  std::ranges::fill(lists.offsets, 0);
  for (const auto& [one, other] : pairs) ++lists.offsets[one], ++lists.offsets[other];
  std::partial_sum(lists.offsets.begin(), lists.offsets.end(), lists.offsets.begin());
  for (const auto& [one, other] : pairs) {
    lists.nodes[--lists.offsets[one]] = other;
    lists.nodes[--lists.offsets[other]] = one;
  }
  for (std::size_t node = 0; node < nodes; ++node) {
    std::sort(lists.nodes.data() + lists.offsets[node], lists.nodes.data() + lists.offsets[node + 1]);
  }
  return lists;
}

std::span<const Node> BMatching::partners(Node node) const {
  const std::size_t nodes = partners_ ? partners_->offsets.size() - 1 : 0;
  if (node >= nodes) throw Error(fmt::format("there is no node {} among {}", node, nodes));
  return graph::partners_of(*partners_, node);
}

std::vector<Pair> BMatching::pairs() const {
  std::vector<Pair> all;
  all.reserve(size_);
  for (Node node = 0; all.size() < size_; ++node) {
    for (const Node partner : partners(node)) {
      if (partner > node) all.push_back({node, partner});
    }
  }
  return all;
}

}  // namespace pairup
