// Two ways to sort a row's targets with hardly a branch to mispredict.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pairup::coarsening {

/// How far past their ends the arrays of 32-bit words are used.
inline constexpr std::size_t kernel_slack = 16;

struct Kernels {
  /// Writes for each key how many of the others are less.
  void (*rank_keys)(const std::uint32_t* keys, std::size_t count, std::uint32_t* ranks);
  /// Lists the places of the bits that are set, clears them, and returns their count.
  std::size_t (*take_bits)(std::uint64_t* words, std::size_t count, std::uint32_t* places);
};

/// The fastest that this CPU runs.
[[nodiscard]] Kernels kernels();

}  // namespace pairup::coarsening
