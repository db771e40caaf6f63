// A sum of doubles with no rounding until the end, so the order of the terms, and so the schedule, cannot show in it.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace pairup::graph {

/// Holds up to 2^42 finite terms. Trivially copyable.
class ExactSum {
 public:
  void add(double term) {
    const auto bits = std::bit_cast<std::uint64_t>(term);
    const unsigned exponent = (bits >> fraction_bits) & 0x7ffU;
    const bool normal = exponent != 0;
    const std::uint64_t digits = (bits & (hidden_bit - 1)) | (normal ? hidden_bit : 0);
    const unsigned place = exponent - (normal ? 1 : 0);
    const Wide units = Wide{digits} * (std::uint64_t{1} << (place % limb_bits));
    if (bits >> 63 != 0) [[unlikely]] {
      limbs_[place / limb_bits] -= units;
    } else {
      limbs_[place / limb_bits] += units;
    }
  }

  void add(const ExactSum& other) {
    for (std::size_t limb = 0; limb < limbs_.size(); ++limb) limbs_[limb] += other.limbs_[limb];
  }

  /// The nearest double, or an infinity beyond their range.
  [[nodiscard]] double rounded() const;

 private:
  __extension__ using Wide = __int128;
  static constexpr unsigned fraction_bits = 52;
  static constexpr std::uint64_t hidden_bit = std::uint64_t{1} << fraction_bits;
  static constexpr unsigned limb_bits = 32;

  // Limb k counts units of 2^(32 k - 1074). The last four only take carries.
  std::array<Wide, 68> limbs_{};
};

}  // namespace pairup::graph
