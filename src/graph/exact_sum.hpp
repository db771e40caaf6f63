// A sum of doubles with no rounding until the end, so the order of the terms, and so the schedule, cannot show in it.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "graph/wide.hpp"

namespace pairup::graph {

/// Holds up to 2^42 finite terms. Trivially copyable.
class ExactSum {
 public:
  void add(double term) { add_each(std::span(&term, 1)); }
  void add(std::span<const double> terms);

  /// Counts as that many terms.
  void add(double term, std::uint32_t times) {
    ExactSum once;
    once.add(term);
    for (std::size_t limb = 0; limb < limbs_.size(); ++limb) limbs_[limb] += once.limbs_[limb] * times;
  }

  void add(const ExactSum& other) {
    for (std::size_t limb = 0; limb < limbs_.size(); ++limb) limbs_[limb] += other.limbs_[limb];
  }

  /// The nearest double, or an infinity beyond their range.
  [[nodiscard]] double rounded() const;

 private:
  void add_each(std::span<const double> terms) {
    // Terms tend to fall in the same limb, which meanwhile stays in registers.
    unsigned limb = 0;
    Wide units = 0;
    for (const double term : terms) {
      const auto bits = std::bit_cast<std::uint64_t>(term);
      const unsigned exponent = (bits >> fraction_bits) & 0x7ffU;
      const bool normal = exponent != 0;
      const auto digits = static_cast<std::int64_t>((bits & (hidden_bit - 1)) | (normal ? hidden_bit : 0));
      const unsigned place = exponent - (normal ? 1 : 0);
      if (place / limb_bits != limb) [[unlikely]] {
        limbs_[std::exchange(limb, place / limb_bits)] += std::exchange(units, 0);
      }
      const std::int64_t sign = std::bit_cast<std::int64_t>(term) >> 63 | 1;
      units += Wide{digits} * (sign << (place % limb_bits));
    }
    limbs_[limb] += units;
  }

  static constexpr unsigned fraction_bits = 52;
  static constexpr std::uint64_t hidden_bit = std::uint64_t{1} << fraction_bits;
  static constexpr unsigned limb_bits = 32;

  // Limb k counts units of 2^(32 k - 1074). The last four only take carries.
  std::array<Wide, 68> limbs_{};
};

}  // namespace pairup::graph
