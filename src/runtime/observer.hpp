// How a test takes charge of a Team's threads: `pairup stress` disturbs them, and the schedule checker steps them.
#pragma once

#include <atomic>
#include <cstdint>

namespace pairup::runtime {

/// One operation on memory that lanes share.
struct SharedAccess {
  /// An update reads and writes at once. One that turns out to change nothing, as a failed compare-exchange, is
  /// refused.
  enum class Kind : std::uint8_t { load, store, update, refused };
  const void* address;
  Kind kind;
  std::memory_order order;

  [[nodiscard]] bool acquires() const {
    return kind != Kind::store && order != std::memory_order_relaxed && order != std::memory_order_release;
  }
  [[nodiscard]] bool releases() const {
    return kind != Kind::load && order != std::memory_order_relaxed && order != std::memory_order_acquire;
  }
};

class Observer {
 public:
  Observer() = default;
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer() = default;

  /// Calls lane(job, i), which does not throw, for each i below `lanes`, and waits for all.
  virtual void launch(int lanes, void (*lane)(void*, int), void* job) = 0;

  /// The calling lane is about to make this access.
  virtual void before(const SharedAccess& access) = 0;

  /// It has made it, and the word went from `found` to `left`.
  /// Returns what the lane is to see: `found`, or for a load an older value that its memory order allows.
  virtual std::uint64_t after(const SharedAccess& /*access*/, std::uint64_t found, std::uint64_t /*left*/) {
    return found;
  }

  /// The calling lane can do nothing until another changes something that it has just read.
  virtual void wait() = 0;

  /// The observer of the lane that this thread is running, if any. Whoever implements launch() sets it.
  static inline thread_local Observer* current = nullptr;
};

}  // namespace pairup::runtime
