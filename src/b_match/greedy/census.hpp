// Whether the upper half of a score tells it from every other in the graph, so that ties need no looking up. It does
// where the weights are small whole numbers, and mostly where there are only a few.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "b_match/greedy/words.hpp"

namespace pairup::b_matching {

class alignas(runtime::cache_line) Census {
 public:
  /// Reads only as far as the answer is open.
  void count(const Rows& rows, Node begin, Node end) {
    graph::visit(rows.graph, [&](const auto& csr) {
      // Most weights have been seen a moment ago, and need no score.
      const auto bits_at = [&](graph::Arc arc) {
        if constexpr (sizeof(csr.weights[0]) == sizeof(Word)) return std::bit_cast<Word>(csr.weights[arc]);
        return static_cast<Word>(rows.scale.score_of(csr.weights[arc]));
      };
      const graph::Arc first = csr.offsets[begin], last = csr.offsets[end];
      if (first == last || !halves_tell()) return;
      note(rows.scale.score_of(csr.weights[first]));
      std::array<Word, 256> recent;
      recent.fill(bits_at(first));
      for (graph::Arc arc = first; arc < last; ++arc) {
        const Word bits = bits_at(arc);
        if (recent[slot_of(bits)] == bits) [[likely]] {
          continue;
        }
        recent[slot_of(bits)] = bits;
        note(rows.scale.score_of(csr.weights[arc]));
        if (!halves_tell()) return;
      }
    });
  }

  void add(const Census& other) {
    lower_halves_ |= other.lower_halves_;
    clashed_ |= other.clashed_;
    for (const Slot& slot : other.slots_) {
      if (slot.used) note(slot.score);
    }
  }

  [[nodiscard]] bool halves_tell() const { return lower_halves_ == 0 || !clashed_; }

 private:
  struct Slot {
    Score score = 0;
    bool used = false;
  };

  static std::size_t slot_of(Word word) { return word * 0x9e3779b97f4a7c15 >> 56; }

  void note(Score score) {
    Slot& slot = slots_[slot_of(static_cast<Word>(score) >> 32)];
    if (slot.used && slot.score == score) return;
    lower_halves_ |= static_cast<std::uint32_t>(score);
    clashed_ |= slot.used;
    slot = {score, true};
  }

  std::array<Slot, 256> slots_{};  // by a hash of the upper half
  std::uint32_t lower_halves_ = 0;
  bool clashed_ = false;
};

}  // namespace pairup::b_matching
