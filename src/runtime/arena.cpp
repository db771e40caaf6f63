// Built without ThreadSanitizer in every configuration: it cannot see the hand-offs inside libtbb, and would report
// each task object that oneTBB's headers recycle. So all shared data here is guarded by the lock `setup`.
#include "runtime/arena.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <stdexcept>
#include <system_error>
#include <vector>

#include "platform/cores.hpp"
#include "platform/process_id.hpp"
#include "runtime/float_mode.hpp"
#include "runtime/plain_threads.hpp"
#include "runtime/thread_count.hpp"
#include "runtime/tsan_bridge.hpp"

namespace pairup::runtime {

struct Arena {
  std::optional<tbb::task_arena> tbb_arena;
  std::optional<PlainThreads> plain;
};

namespace {

// Guards `has_failed`, and shows ThreadSanitizer that libtbb's clearing of reused arena memory is ordered.
std::mutex setup;

// An exception leaves oneTBB's one-time set-ups half done, and whoever comes to one next waits for ever.
bool has_failed = false;

// A child inherits oneTBB's locks in whatever state they were, and none of its threads.
const std::int64_t loading_process = platform::process_id();

/// Registers this thread with oneTBB, which makes it an arena. That may reuse the memory of a thread that has ended, so
/// this needs the lock.
void join_pool() {
  // The host's own loops on this thread will run in that arena, which keeps the floating-point mode that it finds now.
  const CallersFloatMode mode;
  tbb::this_task_arena::isolate([] {});
  // The sanitizer would report the worker that tears oneTBB down while the process exits. This arena prevents that.
  if (has_thread_sanitizer()) {
    static auto* const keeper = new tbb::task_arena;
    keeper->initialize();
  }
}

/// oneTBB's workers start one another, and abort the process if they cannot. So a count is tried beforehand,
/// unless one as large has been allowed before. Needs the lock.
bool system_allows(int threads) {
  static int allowed = 1;
  if (threads > allowed) allowed = std::max(allowed, PlainThreads(threads).size());
  return threads <= allowed;
}

/// How many threads a call gets where 0 stands for so many `cores`, and there may be no more than `limit`.
int granted(int threads, int cores, int limit) {
  return std::min(threads != 0 ? threads : within_cpu_quota(cores), limit);
}

/// `job_cores` are as platform::job_cores_if_pinned() gives them. Without a `limit`, the number of cores is the limit.
Arena* open_plain(int& threads, std::span<const int> job_cores, std::optional<int> limit = std::nullopt) {
  const int cores = job_cores.empty() ? platform::cores_of_this_thread() : static_cast<int>(job_cores.size());
  auto arena = std::make_unique<Arena>();
  threads = arena->plain.emplace(granted(threads, cores, limit.value_or(cores)), job_cores).size();
  return arena.release();
}

/// Needs the lock.
Arena* open_with_tbb(int& threads, std::span<const int> job_cores) {
  const auto limit = static_cast<int>(std::min<std::size_t>(
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism), INT32_MAX));
  if (!job_cores.empty()) {
    // oneTBB keeps its workers on the cores that it saw when it started. Its default limit is the number of those, so
    // a limit of just that number is taken as unset.
    const int cores_seen = tbb::info::default_concurrency();
    if (cores_seen < std::ssize(job_cores))
      return open_plain(threads, job_cores, limit != cores_seen ? std::optional(limit) : std::nullopt);
  }

  const int callers_threads = tbb::this_task_arena::max_concurrency();
  threads = granted(threads, callers_threads, limit);
  if (threads == 1) return nullptr;
  if (!system_allows(threads)) return open_plain(threads, job_cores, limit);
  join_pool();
  // A new arena takes as long to make and to join as a small graph does to match.
  if (threads == std::min(callers_threads, limit)) return nullptr;
  auto arena = std::make_unique<Arena>();
  arena->tbb_arena.emplace().initialize(threads);
  return arena.release();
}

}  // namespace

Arena* open_arena(int& threads) {
  if (threads == 0) threads = threads_from_environment();
  if (threads == 1) return nullptr;
  const std::vector<int> job_cores = platform::job_cores_if_pinned();
  if (platform::process_id() == loading_process) {
    const std::lock_guard lock(setup);
    try {
      if (!has_failed) return open_with_tbb(threads, job_cores);
    } catch (const std::exception&) {
      has_failed = true;
    }
  }
  return open_plain(threads, job_cores);
}

void close_arena(Arena* arena) noexcept {
  std::unique_lock lock(setup, std::defer_lock);
  if (arena->tbb_arena) lock.lock();
  delete arena;
}

void run_lanes(Arena* arena, int lanes, void (*lane)(void*, int), void* job) {
  if (arena != nullptr && arena->plain) return arena->plain->run(lanes, lane, job);
  const auto run_all = [=] {
    // Isolated, or a caller's cancelled task group would silently skip our lanes.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(
        0, lanes, [=](int index) { lane(job, index); }, tbb::simple_partitioner{}, context);
  };
  const auto note_failure = [] {
    const std::lock_guard lock(setup);
    has_failed = true;
  };
  // No lane throws, so whatever is caught here is oneTBB's.
  try {
    arena != nullptr && arena->tbb_arena ? arena->tbb_arena->execute(run_all) : tbb::this_task_arena::isolate(run_all);
  } catch (const std::bad_alloc&) {
    note_failure();
    throw;
  } catch (const std::runtime_error& refusal) {
    // It starts its workers here, and has no type for a thread that is refused.
    note_failure();
    throw std::system_error(std::make_error_code(std::errc::resource_unavailable_try_again), refusal.what());
  }
}

void hold_workers() noexcept {
  if (platform::process_id() != loading_process) return;
  const std::lock_guard lock(setup);
  try {
    if (!has_failed) join_pool();
  } catch (const std::exception&) {
    has_failed = true;
  }
}

}  // namespace pairup::runtime
