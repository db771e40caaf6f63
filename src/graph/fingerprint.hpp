// Tells whether arcs come in mirrored pairs, in one pass and in any order, by a hash under keys drawn for the process.
// A graph that is not symmetric has a chance of about 2^-64 to pass.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <pairup/graph.hpp>
#include <span>

namespace pairup::graph {

/// Both halves of the 128-bit product, folded.
inline std::uint64_t fold_product(std::uint64_t a, std::uint64_t b) {
  __extension__ const auto product = static_cast<unsigned __int128>(a) * b;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

/// An arc without its direction: the same as its mirror image.
struct alignas(16) EdgeRecord {
  std::uint64_t ends;
  std::uint64_t weight_bits;

  static EdgeRecord of(Node one, Node other, std::uint64_t weight_bits) {
    const Node low = std::min(one, other), high = one ^ other ^ low;
    return {std::uint64_t{low} << 32 | high, weight_bits};
  }
};

/// An arc adds the hash of its edge, and its mirror image takes that away.
class Fingerprint {
 public:
  Fingerprint();

  void add_arc(Node source, Node target, std::uint64_t weight_bits) {
    const int direction = static_cast<int>(source < target) - static_cast<int>(target < source);
    sum_ += hash(EdgeRecord::of(source, target, weight_bits)) * static_cast<std::uint64_t>(direction);
  }

  void add(const Fingerprint& other) { sum_ += other.sum_; }

  [[nodiscard]] bool symmetric() const { return sum_ == 0; }

  /// Quicker, for arcs that are known not to repeat: the exclusive or of hashes, in which any two equal records cancel.
  [[nodiscard]] static std::uint64_t parity_of(std::span<const EdgeRecord> records);

 private:
  [[nodiscard]] std::uint64_t hash(const EdgeRecord& record) const {
    // One round would leave sums of hashes too nearly linear in the ids.
    return fold_product(fold_product(record.ends ^ keys_[0], record.weight_bits ^ keys_[1]), keys_[2]);
  }

  std::array<std::uint64_t, 3> keys_;
  std::uint64_t sum_ = 0;
};

}  // namespace pairup::graph
