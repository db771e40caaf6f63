// Sorting nodes just well enough to choose the order of work.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <pairup/graph.hpp>
#include <vector>

namespace pairup::engines::mailbox {

/// One stable pass of a radix sort, on the highest bits of key_of(node), which is at most `greatest`.
template <int digit_bits, class KeyOf>
void order_roughly(std::vector<Node>& nodes, std::vector<Node>& spare, std::uint32_t greatest, KeyOf key_of) {
  if (nodes.size() < 1U << digit_bits) return;
  const int shift = std::max(0, static_cast<int>(std::bit_width(greatest)) - digit_bits);
  std::array<Node, 1U << digit_bits> places{};
  for (const Node node : nodes) ++places[key_of(node) >> shift];
  std::exclusive_scan(places.begin(), places.end(), places.begin(), Node{0});
  spare.resize(nodes.size());
  for (const Node node : nodes) spare[places[key_of(node) >> shift]++] = node;
  nodes.swap(spare);
}

}  // namespace pairup::engines::mailbox
