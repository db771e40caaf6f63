// Hashes of edges under random keys, from which symmetry can be told without looking up any mirror image.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <pairup/graph.hpp>
#include <span>

namespace pairup::python {

/// An arc without its direction: the same as its mirror image.
struct alignas(16) Record {
  std::uint64_t ends;
  std::uint64_t weight_bits;

  static std::uint64_t ends_of(Node one, Node other) {
    return std::uint64_t{std::min(one, other)} << 32 | std::max(one, other);
  }
};

class Fingerprint {
 public:
  /// Draws new keys.
  Fingerprint();

  [[nodiscard]] std::uint64_t of(const Record& record) const {
    // One round would leave sums of hashes too nearly linear in the ids.
    return mix(mix(record.ends ^ keys_[0], record.weight_bits ^ keys_[1]), keys_[2]);
  }

  /// The exclusive or of the records' hashes, in which equal records cancel. The hash may be a quicker one than of().
  [[nodiscard]] std::uint64_t of_all(std::span<const Record> records) const;

 private:
  static std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
    const __uint128_t product = static_cast<__uint128_t>(a) * b;
    return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
  }

  std::array<std::uint64_t, 8> keys_{};
};

}  // namespace pairup::python
