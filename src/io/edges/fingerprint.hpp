// Tells whether arcs come in mirrored pairs, in one pass and in any order.
#pragma once

#include <algorithm>
#include <cstdint>

#include "io/edges/edge_list.hpp"

namespace pairup::io {

/// Both halves of the 128-bit product, folded.
inline std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
  __extension__ const auto product = static_cast<unsigned __int128>(a) * b;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

/// An arc adds a hash of its edge, and its mirror image takes that away. An accident has a chance of 2^-64 to hide.
class Fingerprint {
 public:
  void add_arc(Node source, Node target, Word weight) {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15U, root_of_three = 0xbb67ae8584caa73bU;
    const Node low = std::min(source, target), high = source ^ target ^ low;
    const std::uint64_t hash = mix(mix(std::uint64_t{low} << 32 | high, golden_ratio) ^ weight, root_of_three);
    sum_ += hash * static_cast<std::uint64_t>(static_cast<int>(source < target) - static_cast<int>(target < source));
  }

  void add(const Fingerprint& other) { sum_ += other.sum_; }

  [[nodiscard]] bool symmetric() const { return sum_ == 0; }

 private:
  std::uint64_t sum_ = 0;
};

}  // namespace pairup::io
