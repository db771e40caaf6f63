// The two best offers of each row, four rows at a time.
#pragma once

#include <cstdint>
#include <cstring>

namespace pairup::pricing {

/// The compilers' own vectors of four. Every 64-bit CPU has them, so there is nothing to dispatch, and the results are
/// the same everywhere.
using Floats = float __attribute__((vector_size(16)));

inline Floats load(const float* first) {
  Floats loaded;
  std::memcpy(&loaded, first, sizeof loaded);
  return loaded;
}

inline Floats high(Floats one, Floats other) { return one > other ? one : other; }
inline Floats low(Floats one, Floats other) { return one < other ? one : other; }

/// Zeroes all but the first `count` lanes, of four at most.
inline Floats first_lanes(Floats values, std::uint64_t count) {
  using Lanes = std::int32_t __attribute__((vector_size(16)));
  return Lanes{0, 1, 2, 3} < static_cast<std::int32_t>(count) ? values : Floats{};
}

/// In each lane, the two best offers so far, neither under 0.
struct Offers {
  Floats best{}, second{};

  void note(Floats offer) {
    second = high(second, low(best, offer));
    best = high(best, offer);
  }
};

/// A row's offers, spread over the lanes. Reads up to four floats past the row.
inline Offers offers_of_row(const float* weights, const float* prices, std::uint64_t count) {
  Offers offers;
  for (; count > 4; count -= 4, weights += 4, prices += 4) offers.note(load(weights) - load(prices));
  offers.note(first_lanes(load(weights) - load(prices), count));
  return offers;
}

/// Merges neighbouring lanes: `left` ends up in the first two, `right` in the last two.
inline Offers fold(const Offers& left, const Offers& right) {
  const auto even = [](Floats one, Floats other) { return __builtin_shufflevector(one, other, 0, 2, 4, 6); };
  const auto odd = [](Floats one, Floats other) { return __builtin_shufflevector(one, other, 1, 3, 5, 7); };
  Offers folded{even(left.best, right.best), high(even(left.second, right.second), odd(left.second, right.second))};
  folded.note(odd(left.best, right.best));
  return folded;
}

}  // namespace pairup::pricing
