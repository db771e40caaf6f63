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
///
/// A node's *choice* of a neighbour is the same word with the target's place for the asker's.
using Word = std::uint64_t;

/// Worse, and better, than any request.
inline constexpr Word nobody = 0, closed = UINT64_MAX;

class Words {
 public:
  /// See Census for `exact`.
  Words(const Rows& rows, graph::Arc longest_row, bool exact)
      : rows_(&rows),
        precedence_(rows.precedence),
        exact_(exact),
        // With room for one more, so that no request is all zeros or all ones.
        arc_bits_(exact_ ? 0 : static_cast<unsigned>(std::bit_width(longest_row))),
        last_place_((Word{1} << std::bit_width(rows.graph.node_count() + Word{1})) - 1),
        arc_mask_((Word{1} << arc_bits_) - 1),
        low_bits_(last_place_ << arc_bits_ | arc_mask_) {}

  [[nodiscard]] Word of(Score score, Node place, graph::Arc arc_in_row) const {
    return ((static_cast<Word>(score) ^ sign_bit) & ~low_bits_) | (last_place_ - 1 - place) << arc_bits_ |
           (arc_in_row & arc_mask_);
  }

  [[nodiscard]] bool exact() const { return exact_; }

  [[nodiscard]] Node place_in(Word word) const {
    return static_cast<Node>(last_place_ - 1 - (word >> arc_bits_ & last_place_));
  }
  /// The asker of a request, or the target of a choice.
  [[nodiscard]] Node node_in(Word word) const { return precedence_.node_at(place_in(word)); }

  /// Less than every word that has the same leading bits or greater ones, and no less than any other.
  [[nodiscard]] Word floor_of(Word word) const { return word & ~low_bits_; }

  /// No request that is as good as this one has a lower score.
  [[nodiscard]] Score floor_in(Word word) const { return static_cast<Score>(floor_of(word) ^ sign_bit); }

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

  /// The request for a choice.
  [[nodiscard]] Word from(Node place, Word choice) const {
    return (choice & ~(last_place_ << arc_bits_)) | (last_place_ - 1 - place) << arc_bits_;
  }

  /// The low bits of any request from this place; or, where those do not settle a tie, greater than all such.
  [[nodiscard]] Word hopeful_signature(Node place) const { return exact_ ? from(place, 0) : low_bits_ - 1; }

  /// Among the choices of one node.
  [[nodiscard]] bool goes_before(Node node, Word a, Word b) const {
    if (!in_doubt(a, b)) [[likely]] {
      return a > b;
    }
    return std::pair(look_up(node, a), a) > std::pair(look_up(node, b), b);
  }

  /// Whether an edge, as a request from this place, is no worse than `bar`.
  [[nodiscard]] bool reaches(Score score, Node place, Word bar) const {
    const Word word = of(score, place, 0);
    // A final bar is often this very edge, which needs no looking up. One test finds the others that are in doubt.
    if (((word ^ bar) >> arc_bits_) - 1 >= (exact_ ? 0 : last_place_)) [[likely]] {
      return word >> arc_bits_ >= bar >> arc_bits_;
    }
    return bar == nobody || (bar != closed && std::pair(score, place_in(bar)) >= std::pair(score_in(bar), place));
  }

 private:
  /// Only where keys are not exact.
  [[nodiscard, gnu::noinline]] static Score score_at(const Rows& rows, graph::Arc arc) {
    return graph::visit(rows.graph, [&](const auto& csr) { return rows.scale.score_of(csr.weights[arc]); });
  }
  [[nodiscard]] Score look_up(Node asker, Word word) const {
    return score_at(*rows_, rows_->offsets[asker] + (word & arc_mask_));
  }
  [[nodiscard]] Score score_in(Word request) const { return look_up(node_in(request), request); }

  const Rows* rows_;
  graph::Precedence precedence_;
  bool exact_;
  unsigned arc_bits_;
  Word last_place_, arc_mask_, low_bits_;
};

}  // namespace pairup::b_matching
