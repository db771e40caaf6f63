// From the mailboxes to the pairs: an edge is one if it reaches the bar at both its ends.
#pragma once

#include "b_match/greedy/greedy.hpp"
#include "b_match/greedy/mailboxes.hpp"

namespace pairup::b_matching {

/// Throws Error unless the partners agree, as they do if the graph is symmetric.
[[nodiscard]] BMatching harvest(const Rows& rows, Words words, const Mailboxes& mailboxes, const graph::Room& room,
                                std::size_t block, runtime::Team& team);

}  // namespace pairup::b_matching
