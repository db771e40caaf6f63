// For graphs in which many edges tie for one weight, as all do without weights, and few are heavier.
//
// Once the heavier edges are settled, and taken in node order, the request of a free node to its lowest free neighbour
// among the tied is sure to be returned. So it is answered at once, that neighbour never reads its row, and a bit for
// each node is all that there is to look up. The lighter edges are left to the mailboxes.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engines/mailbox/plans/crew.hpp"

namespace pairup::engines::mailbox {

struct Ties {
  Score score;
  std::size_t pairs = 0;               ///< Of that score.
  std::span<const Request> heavier{};  ///< The other pairs, each as the request of one end.
  runtime::Buffer<Request> room{};     ///< Which holds those.
  bool are_all = false;                ///< No lighter edge can become a pair.
};

/// Pairs the edges of this score or more, and writes every node's mate. Gives up if too many are heavier.
std::optional<Ties> pair_ties(const Rows& rows, Tie tie, std::span<Node> mates, runtime::Team& team,
                              const Tuning& tuning);

/// Fills the mailboxes with those pairs' requests, and lets the nodes that are left ask.
void run_after_ties(Crew& crew, const Ties& ties, std::span<const Node> mates);

}  // namespace pairup::engines::mailbox
