#include "graph/partners.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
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
  if (size_ == 0) return {};
  // With no branch on a list's length: each start is marked in its first slot, and carried on from there.
  const detail::Partners& lists = *partners_;
  const std::size_t nodes = lists.offsets.size() - 1;
  std::vector<Pair> all(size_ + 1);
  std::size_t count = 0;
  std::array<Node, 4096> starts;
  Node owner = 0;
  for (std::size_t first = 0, node = 0; first < lists.offsets[nodes]; first += starts.size()) {
    const std::size_t size = std::min<std::size_t>(starts.size(), lists.offsets[nodes] - first);
    std::fill_n(starts.begin(), size, 0);
    for (; lists.offsets[node] < first + size; ++node) starts[lists.offsets[node] - first] = static_cast<Node>(node);
    for (std::size_t at = 0; at < size; ++at) {
      owner = std::max(owner, starts[at]);
      all[count] = {owner, lists.nodes[first + at]};
      count += lists.nodes[first + at] > owner ? 1 : 0;
    }
  }
  all.pop_back();
  return all;
}

}  // namespace pairup
