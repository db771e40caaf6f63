// Ways to sort a row with hardly a branch to mispredict.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pairup::runtime {

/// How many elements past their ends the arrays of keys, ranks and places are used.
inline constexpr std::size_t sort_slack = 16;

inline constexpr std::size_t most_sorted = 128;

struct ShortSorts {
  /// Writes for each key how many of the others are less.
  void (*rank_keys)(const std::uint32_t* keys, std::size_t count, std::uint32_t* ranks);
  /// For up to `most_sorted` keys, no two alike.
  void (*sort_falling)(std::uint64_t* keys, std::size_t count);
  /// Lists the places of the bits that are set, clears them, and returns their count.
  std::size_t (*take_bits)(std::uint64_t* words, std::size_t count, std::uint32_t* places);
};

/// The fastest that this CPU runs.
[[nodiscard]] ShortSorts short_sorts();

}  // namespace pairup::runtime
