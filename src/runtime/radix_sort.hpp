// Stable sorts by bits, with no branch that depends on the keys.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace pairup::runtime {

/// Copies the items to `to`, in the order of the lowest `bits` bits of key_of(item).
template <unsigned most_bits, class Item, class KeyOf>
void sort_by_digit(std::span<Item> items, Item* to, KeyOf key_of, unsigned bits = most_bits) {
  const std::size_t digits = std::size_t{1} << bits;
  std::array<std::size_t, std::size_t{1} << most_bits> next;
  std::fill_n(next.begin(), digits, 0);
  for (const Item& item : items) ++next[key_of(item) & (digits - 1)];
  std::size_t total = 0;
  for (std::size_t digit = 0; digit < digits; ++digit) total += std::exchange(next[digit], total);
  for (const Item& item : items) to[next[key_of(item) & (digits - 1)]++] = item;
}

/// Sorts `size` items by bits [low, high) of their `key`. Swaps the two pointers as needed: `items` ends up sorted.
template <class Item>
void radix_sort(Item*& items, Item*& spare, std::size_t size, unsigned low, unsigned high) {
  constexpr unsigned widest_digit = 11;
  const unsigned passes = (high - low + widest_digit - 1) / widest_digit;
  if (passes == 0) return;
  const unsigned width = (high - low + passes - 1) / passes;
  for (unsigned shift = low; shift < high; shift += width) {
    sort_by_digit<widest_digit>(
        std::span(items, size), spare, [shift](const Item& item) { return item.key >> shift; }, width);
    std::swap(items, spare);
  }
}

}  // namespace pairup::runtime
