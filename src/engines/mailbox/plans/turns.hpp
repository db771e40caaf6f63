// Work of which one part must be done in node order, while the rest runs side by side.
#pragma once

#include <atomic>

#include "engines/mailbox/kernels/kernels.hpp"
#include "runtime/team.hpp"

namespace pairup::engines::mailbox {

/// For each block of `count` nodes, one lane calls before(), during() and after(), each with the block and the lane.
/// The calls of during() come one at a time and in order, and each sees what the earlier ones wrote.
template <class Schedule, class Before, class During, class After>
void take_turns(runtime::Team& team, std::size_t count, std::size_t block, Before before, During during, After after) {
  alignas(runtime::cache_line) std::size_t turn = 0;
  team.for_blocks(count, block, [&](Node begin, Node end, int lane) {
    const Range nodes{begin, end};
    before(nodes, lane);
    // Blocks are dealt in order, so the turn is with a running lane. Acquire: pairs with the store below.
    for (unsigned round = 0; Schedule::atomic(turn).load(std::memory_order_acquire) != begin; ++round) {
      team.checkpoint();
      Schedule::wait(round);
    }
    team.time_turn([&] { during(nodes, lane); });
    Schedule::atomic(turn).store(end, std::memory_order_release);  // pairs with the load above
    after(nodes, lane);
  });
}

}  // namespace pairup::engines::mailbox
