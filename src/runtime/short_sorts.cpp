// foreach_target.h compiles this file once for each instruction set.
#include "runtime/short_sorts.hpp"

#include <array>
#include <bit>

#include "runtime/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "runtime/short_sorts.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pairup::runtime::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void rank_keys(const std::uint32_t* keys, std::size_t count, std::uint32_t* ranks) {
  constexpr hn::CappedTag<std::uint32_t, sort_slack / 2> words;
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

void sort_falling(std::uint64_t* keys, std::size_t count) {
  constexpr hn::CappedTag<std::int64_t, 4> words;
  constexpr std::size_t lanes = hn::MaxLanes(words), abreast = 3;
  static_assert(abreast * lanes <= sort_slack);
  // With the top bits flipped, since only signed words can be compared in one step.
  const auto top_bit = hn::Set(words, INT64_MIN);
  std::array<std::int64_t, most_sorted + sort_slack> flipped, ranks;
  for (std::size_t first = 0; first < count; first += abreast * lanes) {
    for (std::size_t at = first; at < first + abreast * lanes; at += lanes) {
      const auto given = hn::LoadU(hn::RebindToUnsigned<decltype(words)>(), keys + at);
      hn::StoreU(hn::BitCast(words, given) ^ top_bit, words, &flipped[at]);
    }
  }
  for (std::size_t first = 0; first < count; first += abreast * lanes) {
    const auto a = hn::LoadU(words, &flipped[first]), b = hn::LoadU(words, &flipped[first + lanes]),
               c = hn::LoadU(words, &flipped[first + 2 * lanes]);
    auto over_a = hn::Zero(words), over_b = over_a, over_c = over_a;
    for (std::size_t other = 0; other < count; ++other) {
      const auto key = hn::Set(words, flipped[other]);
      over_a = over_a - hn::VecFromMask(words, key > a);
      over_b = over_b - hn::VecFromMask(words, key > b);
      over_c = over_c - hn::VecFromMask(words, key > c);
    }
    hn::StoreU(over_a, words, &ranks[first]);
    hn::StoreU(over_b, words, &ranks[first + lanes]);
    hn::StoreU(over_c, words, &ranks[first + 2 * lanes]);
  }
  for (std::size_t at = 0; at < count; ++at) keys[ranks[at]] = static_cast<std::uint64_t>(flipped[at] ^ INT64_MIN);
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

ShortSorts sorts_here() { return {rank_keys, sort_falling, take_bits}; }

}  // namespace pairup::runtime::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pairup::runtime {

HWY_EXPORT(sorts_here);

ShortSorts short_sorts() { return HWY_DYNAMIC_DISPATCH(sorts_here)(); }

}  // namespace pairup::runtime
#endif
