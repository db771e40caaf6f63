// foreach_target.h compiles this file once for each instruction set.
#include "coarsen/kernels.hpp"

#include <bit>

// As for the mailbox engine's kernels.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (~(HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "coarsen/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pairup::coarsening::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void rank_keys(const std::uint32_t* keys, std::size_t count, std::uint32_t* ranks) {
  constexpr hn::CappedTag<std::uint32_t, kernel_slack / 2> words;
  constexpr std::size_t lanes = hn::MaxLanes(words);
  for (std::size_t first = 0; first < count; first += 2 * lanes) {
    const auto low = hn::LoadU(words, keys + first), high = hn::LoadU(words, keys + first + lanes);
    auto under_low = hn::Zero(words), under_high = under_low;
    for (std::size_t other = 0; other < count; ++other) {
      const auto key = hn::Set(words, keys[other]);
      under_low = under_low - hn::VecFromMask(words, key < low);
      under_high = under_high - hn::VecFromMask(words, key < high);
    }
    hn::StoreU(under_low, words, ranks + first);
    hn::StoreU(under_high, words, ranks + first + lanes);
  }
}

std::size_t take_bits(std::uint64_t* words, std::size_t count, std::uint32_t* places) {
  std::uint32_t* next = places;
  for (std::size_t word = 0; word < count; ++word) {
    std::uint64_t bits = words[word];
    words[word] = 0;
    std::uint32_t* const end = next + hwy::PopCount(bits);
    // Four at a time whether they are there or not.
    do {
      HWY_UNROLL(4)
      for (int step = 0; step < 4; ++step, bits &= bits - 1)
        *next++ = static_cast<std::uint32_t>(64 * word + std::countr_zero(bits));
    } while (next < end);
    next = end;
  }
  return static_cast<std::size_t>(next - places);
}

Kernels kernels_here() { return {rank_keys, take_bits}; }

}  // namespace pairup::coarsening::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pairup::coarsening {

HWY_EXPORT(kernels_here);

Kernels kernels() { return HWY_DYNAMIC_DISPATCH(kernels_here)(); }

}  // namespace pairup::coarsening
#endif
