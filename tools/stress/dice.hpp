// Seeded draws that are the same with every standard library, so that a seed replays anywhere.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <utility>
#include <vector>

#include "generate/random.hpp"

namespace pairup::stress {

class Dice {
 public:
  explicit Dice(std::uint64_t seed = 0) : random_(seed) {}

  std::uint64_t bits() { return random_.bits(draws_++); }
  std::uint32_t below(std::uint32_t limit) { return random_.below(limit, draws_++); }
  bool one_in(std::uint32_t odds) { return below(odds) == 0; }

  /// From 1 to 2^most_bits, with each bit length equally likely.
  std::uint32_t size(std::uint32_t most_bits) {
    const std::uint32_t half = (1U << below(most_bits + 1)) / 2;
    return half + 1 + below(half);
  }

  template <class T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[below(static_cast<std::uint32_t>(choices.size()))];
  }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (auto left = static_cast<std::uint32_t>(items.size()); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  generate::Random random_;
  std::uint64_t draws_ = 0;
};

}  // namespace pairup::stress
