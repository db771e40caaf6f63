// The mailbox engine's row kernel, for many rows of any length at once, so that no loop ends with a row.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "b_match/greedy/words.hpp"

namespace pairup::b_matching {

/// `Row` is whatever the caller wants to know of an arc's row.
template <class Row>
class Sifter {
 public:
  explicit Sifter(const Rows& rows) : rows_(rows) {}

  /// For the node's arcs that score at least `floor`.
  [[gnu::always_inline]] void add(Node node, Score floor, const Row& row) {
    const graph::Arc begin = rows_.offsets[node], length = rows_.degree(node);
    graph::Arc first = 0;
    do {
      if (count_ == scans_.size()) [[unlikely]] {
        scans_.resize(2 * count_ + 64), pieces_.resize(scans_.size());
      }
      scans_[count_] = {begin + first, std::max(floor, rows_.scale.least()), std::min(length - first, most_arcs), node,
                        count_ * most_arcs};
      pieces_[count_++] = {row, first};
    } while ((first += most_arcs) < length);
    arcs_ += length;
  }

  /// In the rows that have been added.
  [[nodiscard]] std::size_t arcs() const { return arcs_; }

  /// Whether more would not stay in the cache.
  [[nodiscard]] bool full() const { return arcs_ + 8 * count_ > 2048; }

  /// Calls see(row, place in the row, target, score) on the arcs in order, and forgets the rows.
  template <class See>
  [[gnu::always_inline]] void run(See see) {
    const Piece* const pieces = pieces_.data();
    for (std::span scans(scans_.data(), count_); !scans.empty();) {
      batch_.size = 0;
      scans = scans.subspan(rows_.sift_arcs(scans, batch_));
      for (std::size_t at = 0, size = batch_.size; at < size; ++at) {
        const engines::mailbox::Request arc = batch_[at];
        const Piece& piece = pieces[arc.asker() / most_arcs];
        see(piece.row, piece.first + arc.asker() % most_arcs, arc.target(), arc.score());
      }
    }
    count_ = arcs_ = 0;
  }

 private:
  static constexpr graph::Arc most_arcs = engines::mailbox::Requests::capacity;

  struct Piece {
    Row row;
    graph::Arc first;
  };

  const Rows& rows_;
  std::vector<engines::mailbox::Scan> scans_;
  std::vector<Piece> pieces_;
  std::size_t count_ = 0, arcs_ = 0;
  engines::mailbox::Requests batch_{};
};

}  // namespace pairup::b_matching
