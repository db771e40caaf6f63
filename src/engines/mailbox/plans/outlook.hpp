// No one order of work is fastest on all graphs, so a sample of the rows picks it. The pairs are the same under each.
#pragma once

#include <optional>

#include "engines/mailbox/kernels/kernels.hpp"
#include "engines/mailbox/tuning.hpp"

namespace pairup::engines::mailbox {

/// A score that many edges share.
struct Tie {
  Score score;
  bool has_heavier;  ///< Whether any edge is expected to have a higher one.
  bool in_grid;      ///< Whether the rows are so alike that branches on them can be foreseen.
};

struct Outlook {
  Plan plan;               ///< Never ties_first, which may give up, and so is only tried first.
  std::optional<Tie> tie;  ///< Set if it is to be tried.
  std::size_t distance;    ///< The mean, in ids, to a near neighbour.
  bool tied;               ///< Many arcs tie with others of their row.
  bool cached;             ///< All the mailboxes fit in the cache.
  bool long_rows;
};

/// Safe on rows that have not been checked yet.
Outlook look_at(const Rows& rows, Range nodes, int lanes, const Tuning& tuning);

}  // namespace pairup::engines::mailbox
