// A request as one word, which never changes and needs nothing else to be published.
#pragma once

#include <algorithm>
#include <bit>

#include "engines/mailbox/kernels/kernels.hpp"

namespace pairup::b_matching {

using engines::mailbox::Rows;
using engines::mailbox::Score;
using engines::mailbox::sign_bit;

/// From the top: the leading bits of the score, the asker's place inverted, and the arc's place in the asker's row,
/// where the rest of the score can be looked up. Keys that are exact need no such place.
using Word = std::uint64_t;

/// Worse, and better, than any request.
inline constexpr Word nobody = 0, closed = UINT64_MAX;

class Words {
 public:
  /// See Census for `exact`.
  Words(const Rows& rows, graph::Arc longest_row, bool exact)
      : rows_(&rows),
        exact_(exact),
        // With room for one more, so that no request is all zeros or all ones.
        arc_bits_(exact_ ? 0 : static_cast<unsigned>(std::bit_width(longest_row))),
        last_place_((Word{1} << std::bit_width(rows.graph.node_count() + Word{1})) - 1),
        low_bits_(last_place_ << arc_bits_ | ((Word{1} << arc_bits_) - 1)) {}

  [[nodiscard]] Word of(Score score, Node place, graph::Arc arc_in_row) const {
    return ((static_cast<Word>(score) ^ sign_bit) & ~low_bits_) | (last_place_ - 1 - place) << arc_bits_ |
           (exact_ ? 0 : arc_in_row);
  }

  [[nodiscard]] Node place_in(Word word) const {
    return static_cast<Node>(last_place_ - 1 - (word >> arc_bits_ & last_place_));
  }
  [[nodiscard]] Node asker_in(Word word) const { return rows_->precedence.node_at(place_in(word)); }

  /// No request that is as good as this one has a lower score.
  [[nodiscard]] Score floor_in(Word word) const { return static_cast<Score>((word & ~low_bits_) ^ sign_bit); }

  /// Whether the two must be looked up to tell which is worse.
  [[nodiscard]] bool in_doubt(Word a, Word b) const { return !exact_ & ((a ^ b) <= low_bits_); }

  /// Among the requests to one node.
  [[nodiscard]] bool is_worse(Word a, Word b) const {
    if (!in_doubt(a, b)) [[likely]] {
      return a < b;
    }
    if (a == nobody || b == nobody || a == closed || b == closed) return a < b;
    return std::pair(score_in(a), a) < std::pair(score_in(b), b);
  }

  [[nodiscard]] Word worse(Word a, Word b) const { return is_worse(b, a) ? b : a; }

  /// Of a request.
  [[nodiscard]] Score score_in(Word word) const {
    if (exact_) return floor_in(word);
    const graph::Arc arc = rows_->offsets[asker_in(word)] + (word & ((Word{1} << arc_bits_) - 1));
    return graph::visit(rows_->graph, [&](const auto& csr) { return rows_->scale.score_of(csr.weights[arc]); });
  }

  /// Whether an edge, as a request from this place, is no worse than `bar`.
  [[nodiscard]] bool reaches(Score score, Node place, Word bar) const {
    const Word word = of(score, place, 0);
    if (!in_doubt(word, bar)) [[likely]] {
      return word >= bar;
    }
    return bar == nobody || (bar != closed && std::pair(score, place_in(bar)) >= std::pair(score_in(bar), place));
  }

 private:
  const Rows* rows_;
  bool exact_;
  unsigned arc_bits_;
  Word last_place_, low_bits_;
};

}  // namespace pairup::b_matching
