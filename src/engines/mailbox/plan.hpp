// No one order of work is fastest on all graphs, so a sample of the rows picks it. The pairs are the same under each.
#pragma once

#include "engines/mailbox/mailboxes.hpp"
#include "engines/mailbox/rows.hpp"
#include "engines/mailbox/tuning.hpp"

namespace pairup::engines::mailbox {

struct Outlook {
  Plan plan;  ///< Never top_class, which is only ever tried first.
  bool top_class;
  bool near;             ///< Most neighbours are close by in memory.
  bool flat;             ///< Most arcs tie with the best of their row, so that the lower node mostly wins.
  bool short_doubles;    ///< See Scale::for_short_doubles().
  std::size_t distance;  ///< The mean, in ids, to a near neighbour.
  Score top;             ///< The greatest score in the sample.
};

/// Safe on rows that have not been checked yet.
Outlook look_at(const Rows& rows, Range nodes, int lanes, const Tuning& tuning);

}  // namespace pairup::engines::mailbox
