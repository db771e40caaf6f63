// Built without ThreadSanitizer in every configuration: it cannot see the hand-offs inside libtbb, and would report
// each task object that oneTBB's headers recycle. So none of our own shared data may be touched here.
#include "runtime/arena.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <mutex>

namespace pairup::runtime {

struct Arena {
  tbb::task_arena threads;
};

namespace {

// Shows ThreadSanitizer that libtbb's clearing of reused arena memory is ordered.
std::mutex setup;

// One arena is never freed, so that no worker tears oneTBB down while the process exits.
void keep_pool() {
  static auto* const keeper = new tbb::task_arena;
  keeper->initialize();
}

}  // namespace

int available_threads(int threads) {
  const std::lock_guard lock(setup);
  const std::size_t limit = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  const int wanted = threads == 0 ? tbb::this_task_arena::max_concurrency() : threads;
  return static_cast<int>(std::min(static_cast<std::size_t>(wanted), limit));
}

Arena* open_arena(int threads) {
  const std::lock_guard lock(setup);
  keep_pool();
  auto arena = std::make_unique<Arena>();
  arena->threads.initialize(threads);
  return arena.release();
}

void close_arena(Arena* arena) noexcept {
  const std::lock_guard lock(setup);
  delete arena;
}

void run_lanes(Arena* arena, int lanes, void (*lane)(void*, int), void* job) {
  const auto run_all = [=] {
    // Isolated, or a caller's cancelled task group would silently skip our lanes.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(
        0, lanes, [=](int index) { lane(job, index); }, tbb::simple_partitioner{}, context);
  };
  if (arena != nullptr) {
    arena->threads.execute(run_all);
    return;
  }
  {
    const std::lock_guard lock(setup);
    keep_pool();
  }
  tbb::this_task_arena::isolate(run_all);
}

}  // namespace pairup::runtime
