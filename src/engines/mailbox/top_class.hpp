// The edges that tie for the greatest weight in the whole graph, which without weights is all of them.
//
// Taken in node order, the request of a free node to its lowest free neighbour among these is sure to be returned. So
// it is answered at once, that neighbour never reads its row, and a bit for each node is all that there is to look up.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engines/mailbox/rows.hpp"
#include "engines/mailbox/tuning.hpp"
#include "runtime/team.hpp"

namespace pairup::engines::mailbox {

struct TopClass {
  std::size_t pairs = 0;
  std::vector<Node> left;  ///< The nodes that stay free and have lighter edges, in order.
};

/// Pairs the edges of this score, and writes every node's mate. Gives up if it meets a heavier edge.
std::optional<TopClass> pair_top_class(const Rows& rows, Score score, std::span<Node> mates, runtime::Team& team,
                                       const Tuning& tuning);

}  // namespace pairup::engines::mailbox
