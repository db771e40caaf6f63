// Puts a thread to sleep and wakes it, out of ThreadSanitizer's sight.
//
// Threads that take turns under a mutex are ordered by it, and then no race between them is ever reported. A gate
// orders them by fences, which ThreadSanitizer ignores: so it judges the engines by their own atomics alone.
#pragma once

#include <atomic>
#include <cstdint>

namespace pairup::stress {

class Gate {
 public:
  /// Lets the gate's one thread through once, now or when it comes.
  void open();
  void pass();

 private:
  std::atomic<std::uint32_t> open_{0};
};

}  // namespace pairup::stress
