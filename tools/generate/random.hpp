// Random numbers with no state: each is a hash of its index, so any thread can draw any of them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <pairup/graph.hpp>

namespace pairup::generate {

/// SplitMix64 (Steele, Lea and Flood, 2014), entered at any position.
class Random {
 public:
  explicit Random(std::uint64_t seed) : origin_(mix(seed)) {}

  /// An unrelated sequence for each `purpose`.
  [[nodiscard]] Random fork(std::uint64_t purpose) const { return Random(bits(~purpose)); }

  [[nodiscard]] std::uint64_t bits(std::uint64_t index) const { return mix(origin_ + (index + 1) * golden_ratio); }

  /// In (0, 1].
  [[nodiscard]] double unit(std::uint64_t index) const {
    return static_cast<double>(static_cast<std::int64_t>(bits(index) >> 11) + 1) * 0x1p-53;
  }

  [[nodiscard]] Node below(Node limit, std::uint64_t index) const {
    __extension__ using Wide = unsigned __int128;
    return static_cast<Node>(Wide{bits(index)} * limit >> 64);
  }

 private:
  static constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;

  static std::uint64_t mix(std::uint64_t word) {
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
    word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
    return word ^ (word >> 31);
  }

  std::uint64_t origin_;
};

/// The index from which both ends of an edge draw the same number.
inline std::uint64_t edge_index(Node low, Node high) { return std::uint64_t{low} << 32 | high; }

/// A permutation of the numbers below 2^width that needs no table in either direction.
class Shuffle {
 public:
  Shuffle(int width, const Random& random) : mask_((std::uint64_t{1} << width) - 1), shift_((width + 1) / 2) {
    for (std::size_t index = 0; index < rounds_.size(); ++index) {
      const std::uint64_t factor = random.bits(2 * index) | 1;
      std::uint64_t inverse = factor;
      // Newton's method: each step doubles the correct low bits, from three.
      for (int step = 0; step < 5; ++step) inverse *= 2 - factor * inverse;
      rounds_[index] = {factor, inverse, random.bits(2 * index + 1)};
    }
  }

  [[nodiscard]] Node apply(std::uint64_t number) const {
    for (const Round& round : rounds_) number = fold((number * round.factor + round.term) & mask_);
    return static_cast<Node>(number);
  }

  [[nodiscard]] Node undo(std::uint64_t number) const {
    for (auto round = rounds_.rbegin(); round != rounds_.rend(); ++round) {
      number = ((fold(number) - round->term) * round->inverse) & mask_;
    }
    return static_cast<Node>(number);
  }

 private:
  struct Round {
    std::uint64_t factor, inverse, term;
  };

  // Its own inverse, since the shift is at least half the width.
  [[nodiscard]] std::uint64_t fold(std::uint64_t number) const { return number ^ (number >> shift_); }

  std::uint64_t mask_;
  int shift_;
  std::array<Round, 3> rounds_{};
};

}  // namespace pairup::generate
