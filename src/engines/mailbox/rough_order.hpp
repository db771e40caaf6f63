// Sorting nodes just well enough to choose the order of work.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <pairup/graph.hpp>
#include <vector>

namespace pairup::engines::mailbox {

/// One pass of a radix sort, on the top bits of a key that runs from 0 to `greatest`.
template <int digit_bits, class Key>
void order_roughly(std::vector<Node>& nodes, std::vector<Node>& spare, std::uint32_t greatest, Key key) {
  const int shift = std::max(0, static_cast<int>(std::bit_width(greatest)) - digit_bits);
  std::array<Node, 1 << digit_bits> places{};
  for (const Node node : nodes) ++places[key(node) >> shift];
  std::exclusive_scan(places.begin(), places.end(), places.begin(), Node{0});
  spare.resize(nodes.size());
  for (const Node node : nodes) spare[places[key(node) >> shift]++] = node;
  nodes.swap(spare);
}

/// So that the nodes' rows are read in one pass through memory.
inline void order_by_place(std::vector<Node>& nodes, std::vector<Node>& spare, Node node_count) {
  if (nodes.size() >= 2048) order_roughly<11>(nodes, spare, node_count - 1, [](Node node) { return node; });
}

}  // namespace pairup::engines::mailbox
