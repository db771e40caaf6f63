// A stable sort by a range of bits, with no branch that depends on the keys.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace pairup::runtime {

/// Sorts `size` items by bits [low, high) of their `key`. Swaps the two pointers as needed: `items` ends up sorted.
template <class Item>
void radix_sort(Item*& items, Item*& spare, std::size_t size, unsigned low, unsigned high) {
  constexpr unsigned widest_digit = 11;
  const unsigned passes = (high - low + widest_digit - 1) / widest_digit;
  if (passes == 0) return;
  const unsigned width = (high - low + passes - 1) / passes;
  const std::size_t digits = std::size_t{1} << width;
  std::array<std::size_t, std::size_t{1} << widest_digit> next;
  for (unsigned shift = low; shift < high; shift += width) {
    const Item* const from = items;
    Item* const to = spare;
    std::fill_n(next.begin(), digits, 0);
    for (std::size_t at = 0; at < size; ++at) ++next[(from[at].key >> shift) & (digits - 1)];
    std::size_t total = 0;
    for (std::size_t digit = 0; digit < digits; ++digit) total += std::exchange(next[digit], total);
    for (std::size_t at = 0; at < size; ++at) to[next[(from[at].key >> shift) & (digits - 1)]++] = from[at];
    std::swap(items, spare);
  }
}

}  // namespace pairup::runtime
