// The mailbox engine's row kernel, for rows of any length.
#pragma once

#include <array>

#include "b_match/greedy/words.hpp"

namespace pairup::b_matching {

using engines::mailbox::Requests;

/// Calls see(batch, first) on the node's arcs that score at least `floor`. In a batch the asker stands for the arc's
/// place in the row, less `first`.
template <class See>
void sift_row(const Rows& rows, Node node, Score floor, Requests& batch, See see) {
  const graph::Arc begin = rows.offsets[node], length = rows.degree(node);
  for (graph::Arc first = 0; first < length; first += Requests::capacity) {
    batch.size = 0;
    rows.sift_arcs(std::array{engines::mailbox::Scan{begin + first, std::max(floor, rows.scale.least()),
                                                     std::min<graph::Arc>(length - first, Requests::capacity), node}},
                   batch);
    see(batch, first);
  }
}

}  // namespace pairup::b_matching
