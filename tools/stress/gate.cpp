#include "stress/gate.hpp"

#ifdef __linux__
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

namespace pairup::stress {
namespace {

// Not std::atomic::wait where we can avoid it: its table of waiters is an ordering that ThreadSanitizer does see.
#ifdef __linux__
void sleep_while_zero(std::atomic<std::uint32_t>& word) { syscall(SYS_futex, &word, FUTEX_WAIT_PRIVATE, 0, nullptr); }
void wake(std::atomic<std::uint32_t>& word) { syscall(SYS_futex, &word, FUTEX_WAKE_PRIVATE, 1); }
#else
void sleep_while_zero(std::atomic<std::uint32_t>& word) { word.wait(0, std::memory_order_relaxed); }
void wake(std::atomic<std::uint32_t>& word) { word.notify_one(); }
#endif

}  // namespace

void Gate::open() {
  std::atomic_thread_fence(std::memory_order_release);  // pairs with the fence in pass()
  open_.store(1, std::memory_order_relaxed);
  wake(open_);
}

void Gate::pass() {
  while (open_.exchange(0, std::memory_order_relaxed) == 0) sleep_while_zero(open_);
  std::atomic_thread_fence(std::memory_order_acquire);  // pairs with the fence in open()
}

}  // namespace pairup::stress
