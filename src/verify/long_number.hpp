// The checks' own exact arithmetic, so that a slip in a solver's cannot vouch for itself.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "graph/wide.hpp"

namespace pairup::certificate {

/// Exactly digits * 2^exponent.
struct Dyadic {
  graph::Wide digits;
  int exponent;

  static Dyadic of(graph::Wide whole) { return {whole, 0}; }

  /// `value` must be finite.
  static Dyadic of(double value) {
    const auto bits = std::bit_cast<std::int64_t>(value);
    const auto biased = static_cast<int>(bits >> 52 & 0x7ff);
    const std::int64_t digits = (bits & ((std::int64_t{1} << 52) - 1)) | (biased != 0 ? std::int64_t{1} << 52 : 0);
    return {bits < 0 ? -digits : digits, std::max(biased, 1) - 1075};
  }

  Dyadic operator-() const { return {-digits, exponent}; }

  /// Whether this is at most count * 2^unit, where count takes under 127 bits.
  [[nodiscard]] bool is_at_most(graph::Wide count, int unit) const {
    const int shift = exponent - unit;
    if (shift <= 0) return -(-digits >> std::min(-shift, 127)) <= count;
    return digits <= count >> std::min(shift, 127);
  }
};

/// A sum of up to 2^40 numbers, with exponents from -1120 to 1200.
class LongNumber {
 public:
  void add(Dyadic term, std::int64_t times = 1) {
    const auto place = static_cast<std::size_t>(term.exponent - lowest_exponent);
    graph::Wide* limb = &limbs_[place / limb_bits];
    const graph::Wide factor = graph::Wide{times} << (place % limb_bits);
    for (; term.digits >> limb_bits != term.digits >> 127; term.digits >>= limb_bits) {
      *limb++ += (term.digits & limb_mask) * factor;
    }
    *limb += term.digits * factor;
  }

  void add(LongNumber other, std::int64_t times = 1) {
    other.carry();
    for (std::size_t limb = 0; limb < limbs_.size(); ++limb) limbs_[limb] += other.limbs_[limb] * times;
  }

  /// -1, 0 or 1.
  [[nodiscard]] int sign() const {
    LongNumber copy = *this;
    copy.carry();
    if (copy.limbs_.back() < 0) return -1;
    return std::ranges::any_of(copy.limbs_, [](graph::Wide limb) { return limb != 0; }) ? 1 : 0;
  }

  /// `value` may be infinite, but not NaN.
  [[nodiscard]] bool exceeds(double value) const;

  /// The least double that is no smaller, or infinity. The number must not be negative.
  [[nodiscard]] double rounded_up() const;

 private:
  static constexpr int lowest_exponent = -1120;
  static constexpr std::size_t limb_bits = 32;
  static constexpr graph::Wide limb_mask = UINT32_MAX;

  void carry() {
    for (std::size_t limb = 0; limb + 1 < limbs_.size(); ++limb) {
      limbs_[limb + 1] += limbs_[limb] >> limb_bits;
      limbs_[limb] &= limb_mask;
    }
  }

  std::array<graph::Wide, 82> limbs_{};  // the least significant first
};

}  // namespace pairup::certificate
