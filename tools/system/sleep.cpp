#include "system/sleep.hpp"

#include "platform/system.hpp"

#ifdef PAIRUP_LINUX
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>
#elif defined(_WIN32)
#include <windows.h>
#endif

namespace pairup::system {

// std::atomic::wait synchronises internally, which would hide races from ThreadSanitizer. So we avoid it where we can.
#ifdef PAIRUP_LINUX
void sleep_while_zero(std::atomic<std::uint32_t>& word) { syscall(SYS_futex, &word, FUTEX_WAIT_PRIVATE, 0, nullptr); }
void wake_one(std::atomic<std::uint32_t>& word) { syscall(SYS_futex, &word, FUTEX_WAKE_PRIVATE, 1); }
#elif defined(_WIN32)
void sleep_while_zero(std::atomic<std::uint32_t>& word) {
  std::uint32_t zero = 0;
  WaitOnAddress(&word, &zero, sizeof zero, INFINITE);
}
void wake_one(std::atomic<std::uint32_t>& word) { WakeByAddressSingle(&word); }
#else
// Relaxed: it pairs with nothing, since the caller orders the threads by fences of its own.
void sleep_while_zero(std::atomic<std::uint32_t>& word) { word.wait(0, std::memory_order_relaxed); }
void wake_one(std::atomic<std::uint32_t>& word) { word.notify_one(); }
#endif

}  // namespace pairup::system
