#include "pairup/process.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/global_control.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <new>
#include <pairup/error.hpp>
#include <stdexcept>
#include <system_error>
#include <thread>
#include <typeinfo>

#include "pairup/console.hpp"
#include "pairup/vocabulary.hpp"
#include "platform/drafts.hpp"
#include "runtime/thread_count.hpp"
#include "system/interrupts.hpp"
#include "wording/errors.hpp"

namespace pairup::cli {
namespace {

// Relaxed: the stop token, which is triggered after the store, carries it to the thread that unwinds.
std::atomic<int> caught_signal{0};

constexpr const char* no_thread = "cannot start a thread: a limit on memory or on processes was reached";

/// Allocates nothing, as memory may be what failed.
int fail(ExitStatus status, const char* cause) {
  clear_progress();
  std::fprintf(stderr, "pairup: error: %s\n", cause);
  return status;
}

/// Wording an Error takes memory, so it is done where run_guarded() still catches a want of that.
int run_and_word(const std::function<int()>& body) {
  try {
    return body();
  } catch (const Error& error) {
    return fail(bad_input, wording::text_of(error).worded(vocabulary()).c_str());
  }
}

/// oneTBB's workers throw where nobody can catch it if the system refuses a thread that it allowed a moment before.
/// They throw a plain std::runtime_error, which no thread of ours leaves uncaught.
[[noreturn]] void end_uncaught() {
  static std::mutex first;
  first.lock();
  const std::exception_ptr error = std::current_exception();
  if (!error) std::abort();
  std::_Exit(run_guarded([&error]() -> int {
    try {
      std::rethrow_exception(error);
    } catch (const std::runtime_error& thrown) {
      if (typeid(thrown) != typeid(std::runtime_error)) throw;
      return fail(system_failed, no_thread);
    }
  }));
}

}  // namespace

int run_guarded(const std::function<int()>& body) {
  std::set_terminate(end_uncaught);
  try {
    return run_and_word(body);
  } catch (const Cancelled&) {
    return system_failed;
  } catch (const std::bad_alloc&) {
    return fail(system_failed, "out of memory");
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::resource_unavailable_try_again) return fail(system_failed, no_thread);
    // A reader such as `head` has seen enough, and wants no complaint.
    return error.code() == std::errc::broken_pipe ? system_failed : fail(system_failed, error.what());
  } catch (const std::exception& error) {
    return fail(system_failed, error.what());
  }
}

StopToken take_over_signals() {
  const StopSource source;
  system::watch_for_interrupts([source = source](int number) mutable {
    caught_signal.store(number, std::memory_order_relaxed);
    source.request_stop();
    // The work may be waiting on a pipe or a keyboard, where it never looks at the token.
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
    end_if_signalled();
  });
  return source.get_token();
}

void end_if_signalled() {
  const int number = caught_signal.load(std::memory_order_relaxed);
  if (number == 0) return;
  clear_progress();
  platform::remove_drafts();
  system::end_by(number);
}

void allow_threads(int threads) {
  if (threads == 0) threads = runtime::threads_from_environment();
  if (threads <= 0) return;
  if (threads > most_threads) throw Error(fmt::format("PAIRUP_THREADS is {}; give at most {}", threads, most_threads));
  // Never freed: lifting the limit at exit would only wake the workers. Volatile, so that a leak checker finds it held.
  [[maybe_unused]] static const auto* const volatile limit =
      new tbb::global_control(tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(threads));
}

}  // namespace pairup::cli
