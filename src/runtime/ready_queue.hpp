// The ids that are waiting for a lane, and the count that tells when all work is done.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>

#include "runtime/id_queue.hpp"
#include "runtime/schedule.hpp"
#include "runtime/team.hpp"

namespace pairup::runtime {

/// Work is counted in units: one for each queued id, and any that the caller holds from the start. A unit is counted
/// before another lane can see it, and finished only after all the work that it caused has been pushed or done. So the
/// count is zero only at the end. An empty queue proves nothing.
template <class Schedule>
class ReadyQueue {
 public:
  /// `held` units, such as one for each node that has yet to start, are the caller's to finish.
  explicit ReadyQueue(std::size_t held) : unfinished_(held) {}

  /// What the lane wrote before is visible to whoever takes these ids. The lane must hold a unit. Throws bad_alloc.
  void push(std::span<const std::uint32_t> ids) {
    if (ids.empty()) return;
    // Relaxed: the queue orders this before the taker's finish(), and our own unit keeps the count above zero.
    expect_held(1, Schedule::atomic(unfinished_).fetch_add(ids.size(), std::memory_order_relaxed));
    queue_.push(ids);
  }

  [[nodiscard]] IdQueue::Taker taker() { return IdQueue::Taker(queue_); }

  /// Fills the front of `ids`, and returns how many units the lane has gained. May miss ids that are there. The lane
  /// must hold a unit.
  [[nodiscard]] std::size_t try_take(IdQueue::Taker& taker, std::span<std::uint32_t> ids) {
    // Relaxed: the lane's own unit is in every value that it can see.
    if constexpr (Schedule::observed) expect_held(1, std::atomic_ref(unfinished_).load(std::memory_order_relaxed));
    return queue_.try_take(taker, ids);
  }

  /// Waits for ids, and returns 0 once all work is done. The lane must hold no unit.
  [[nodiscard]] std::size_t take(IdQueue::Taker& taker, std::span<std::uint32_t> ids, const Team& team) {
    for (unsigned round = 0;; ++round) {
      team.checkpoint();
      if (const std::size_t taken = queue_.try_take(taker, ids); taken != 0) return taken;
      if (done()) return 0;
      Schedule::wait(round);
    }
  }

  void finish(std::size_t units) {
    expect_held(units, Schedule::atomic(unfinished_).fetch_sub(units, std::memory_order_release));  // pairs with done()
  }

  /// Once true, all that any lane wrote before its finish() is visible.
  [[nodiscard]] bool done() {
    return Schedule::atomic(unfinished_).load(std::memory_order_acquire) == 0;  // pairs with every finish()
  }

 private:
  /// A count that ends early need not spoil the result, as the last lane may do the rest alone. So tests look at it.
  static void expect_held(std::size_t units, std::size_t unfinished) {
    if (Schedule::observed && Observer::current != nullptr && unfinished < units) {
      throw std::logic_error("the count of unfinished work ran out before the work did");
    }
  }

  IdQueue queue_;
  alignas(cache_line) std::size_t unfinished_;
};

}  // namespace pairup::runtime
