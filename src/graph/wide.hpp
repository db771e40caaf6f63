// Integers of 128 bits, which g++ and clang have on every 64-bit CPU.
#pragma once

#include <bit>
#include <cstdint>

namespace pairup::graph {

__extension__ using Wide = __int128;

/// How many bits a number takes beside its sign.
inline int bits_of(Wide number) {
  const Wide digits = number < 0 ? ~number : number;
  const auto high = static_cast<std::uint64_t>(digits >> 64);
  return high != 0 ? 128 - std::countl_zero(high) : 64 - std::countl_zero(static_cast<std::uint64_t>(digits));
}

}  // namespace pairup::graph
