// The threads of one call: fork and join, cancellation, and exceptions carried to the caller.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <memory>
#include <pairup/stop.hpp>

#include "runtime/arena.hpp"
#include "runtime/float_mode.hpp"
#include "runtime/schedule.hpp"

namespace pairup::runtime {

inline constexpr std::size_t cache_line = 64;

/// A *lane* is one thread's share of a fork, and is numbered from 0.
///
/// Lanes are not promised to run side by side: any one lane must be able to finish all the work, and may wait only for
/// work that a running lane holds.
class Team {
 public:
  /// `threads` as in Options; a team of one runs inline and never touches oneTBB. Throws Error if it is negative.
  explicit Team(int threads, StopToken stop = {});
  /// Exactly `lanes` lanes, which `observer` runs in place of oneTBB.
  Team(int lanes, Observer& observer, StopToken stop = {});
  ~Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  [[nodiscard]] int size() const { return size_; }

  /// From now on uses no more lanes than this. Only outside a fork.
  void narrow(int lanes) { size_ = std::min(size_, lanes); }

  /// Where the time goes, for a benchmark that sets `profile`.
  struct Profile {
    std::chrono::duration<double> forked{}, in_turn{};
  };
  Profile* profile = nullptr;

  /// Calls `work`, and times it if there is a profile. The caller must keep the other lanes out meanwhile.
  template <class Work>
  void time_turn(Work work) {
    if (profile == nullptr || size_ == 1) return work();
    const auto start = std::chrono::steady_clock::now();
    work();
    profile->in_turn += std::chrono::steady_clock::now() - start;
  }

  /// Whether concurrent code should run with the Observed policy of schedule.hpp.
  [[nodiscard]] bool observed() const { return observer_ != nullptr; }

  /// Returns use(Observed()) if observed(), and otherwise use(Unobserved()).
  template <class Use>
  auto with_schedule(Use use) const {
    if (observed()) return use(Observed());
    return use(Unobserved());
  }

  /// Throws if the call was cancelled or another lane failed. Every long or waiting loop calls this.
  void checkpoint() const;

  /// Calls body(lane) once for each lane and waits for all. Rethrows the first exception. Not from inside a lane.
  template <class Body>
  void run(Body body) {
    fork_join([](void* erased, int lane) { (*static_cast<Body*>(erased))(lane); }, &body);
  }

  /// Calls body(begin, end, lane) on each `block` items of [0, count). The cuts do not depend on the team's size.
  /// `block` must be above 0.
  template <class Body>
  void for_blocks(std::size_t count, std::size_t block, Body body) {
    alignas(cache_line) std::size_t next = 0;
    const auto take_blocks = [&](int lane) {
      for (std::size_t begin; (begin = deal(next, block)) < count;) {
        checkpoint();
        body(begin, std::min(count, begin + block), lane);
      }
    };
    if (count <= block) return take_blocks(0);
    run(take_blocks);
  }

  /// Takes the next `count` numbers from a counter that the lanes share, and returns the first.
  std::size_t deal(std::size_t& next, std::size_t count) const {
    // Relaxed: the counter only deals out numbers, and publishes nothing.
    return observed() ? Observed::atomic(next).fetch_add(count, std::memory_order_relaxed)
                      : Unobserved::atomic(next).fetch_add(count, std::memory_order_relaxed);
  }

 private:
  void fork_join(void (*lane)(void*, int), void* body);

  DefaultFloatMode mode_;
  int size_ = 1;
  std::unique_ptr<Arena, void (*)(Arena*)> arena_{nullptr, close_arena};
  std::unique_ptr<Observer> tsan_bridge_;
  Observer* observer_ = nullptr;
  StopToken stop_;
  std::atomic<bool> failed_{false};
};

/// How many lanes `work`, in arcs or the like, pays for waking.
[[nodiscard]] inline int most_lanes_for(std::size_t work) {
  constexpr std::size_t work_per_lane = std::size_t{1} << 14;  // Less takes no longer than waking a thread does.
  return static_cast<int>(std::clamp<std::size_t>(work / work_per_lane, 1, INT32_MAX));
}

/// `threads`, or 1 where that is all that the work pays for.
[[nodiscard]] inline int threads_for(std::size_t work, int threads) {
  return threads >= 0 && most_lanes_for(work) == 1 ? 1 : threads;
}

}  // namespace pairup::runtime
