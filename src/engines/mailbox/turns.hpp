// Work of which one part must be done in node order, while the rest runs side by side.
#pragma once

#include <algorithm>
#include <atomic>

#include "engines/mailbox/mailboxes.hpp"
#include "engines/mailbox/rows.hpp"
#include "engines/mailbox/tuning.hpp"
#include "runtime/team.hpp"

namespace pairup::engines::mailbox {

/// For each block of `nodes` one lane calls before(lane, block), during(lane) and after(lane).
/// The calls of during() come one at a time and in order, and each sees what the earlier ones wrote.
template <class Schedule, class Before, class During, class After>
void take_turns(runtime::Team& team, Range nodes, const Tuning& tuning, Before before, During during, After after) {
  // One lane wants its rows to stay in the cache; several want the turn to change hands seldom.
  const std::size_t block = std::min<std::size_t>(tuning.block, tuning.batch * (team.size() == 1 ? 1 : 4));
  alignas(runtime::cache_line) std::size_t turn = 0;
  team.for_blocks(nodes.size(), block, [&](std::size_t begin, std::size_t end, int lane) {
    before(lane, Range{static_cast<Node>(nodes.first + begin), static_cast<Node>(nodes.first + end)});
    // Blocks are dealt in order, so the turn is with a running lane. Acquire: pairs with the store below.
    for (unsigned round = 0; Schedule::atomic(turn).load(std::memory_order_acquire) != begin; ++round) {
      team.checkpoint();
      Schedule::wait(round);
    }
    during(lane);
    Schedule::atomic(turn).store(end, std::memory_order_release);  // pairs with the load above
    after(lane);
  });
}

}  // namespace pairup::engines::mailbox
