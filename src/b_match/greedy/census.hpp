// Whether the upper half of a score tells it from every other in the graph, so that ties need no looking up. It does
// where the weights are small whole numbers, and mostly where there are only a few.
#pragma once

#include <array>
#include <cstdint>

#include "b_match/greedy/words.hpp"

namespace pairup::b_matching {

class alignas(runtime::cache_line) Census {
 public:
  /// Reads only as far as the answer is open.
  void count(const Rows& rows, Node begin, Node end) {
    graph::visit(rows.graph, [&](const auto& csr) {
      for (graph::Arc arc = csr.offsets[begin]; arc < csr.offsets[end] && halves_tell(); ++arc)
        note(rows.scale.score_of(csr.weights[arc]));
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

  void note(Score score) {
    Slot& slot = slots_[(static_cast<Word>(score) >> 32) * 0x9e3779b97f4a7c15 >> 56];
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
