#include "runtime/team.hpp"

#include <exception>
#include <pairup/error.hpp>
#include <utility>

#include "runtime/first_throw.hpp"
#include "runtime/tsan_bridge.hpp"
#include "wording/errors.hpp"

namespace pairup::runtime {

Team::Team(int threads, StopToken stop) : stop_(std::move(stop)) {
  if (threads < 0) {
    throw wording::error(Error::Kind::bad_option, "{} is {}; give 0 for the usable cores, or a count",
                         wording::Option::threads, threads);
  }
  prepare_to_throw();
  checkpoint();
  if (threads != 1) arena_.reset(open_arena(threads));
  size_ = threads;
  if (size_ == 1) return;
  tsan_bridge_ = make_tsan_bridge(arena_.get());
  observer_ = tsan_bridge_.get();
}

Team::Team(int lanes, Observer& observer, StopToken stop) : size_(lanes), observer_(&observer), stop_(std::move(stop)) {
  checkpoint();
}

Team::~Team() = default;

void Team::checkpoint() const {
  // Relaxed: only a hint to leave. The lane that failed has stored its exception, which the join publishes.
  if (failed_.load(std::memory_order_relaxed) || stop_.stop_requested()) throw Cancelled();
}

void Team::fork_join(void (*lane)(void*, int), void* body) {
  if (size_ == 1) return lane(body, 0);

  struct Job {
    void (*lane)(void*, int);
    void* body;
    std::atomic<bool>& failed;
    std::exception_ptr failure{};
    std::atomic<int> forked{0}, joined{0};
  } job{lane, body, failed_};

  // oneTBB already orders all this, but out of ThreadSanitizer's sight.
  job.forked.store(1, std::memory_order_release);  // pairs with each lane's load
  const auto guarded_lane = [](void* erased, int index) {
    Job& shared = *static_cast<Job*>(erased);
    static_cast<void>(shared.forked.load(std::memory_order_acquire));  // pairs with the store above
    prepare_to_throw();
    try {
      const DefaultFloatMode mode;
      shared.lane(shared.body, index);
    } catch (...) {
      // Relaxed: the exchange only elects the one writer.
      if (!shared.failed.exchange(true, std::memory_order_relaxed)) shared.failure = std::current_exception();
    }
    shared.joined.fetch_add(1, std::memory_order_release);  // pairs with the load below
  };
  const auto start = profile != nullptr ? std::chrono::steady_clock::now() : std::chrono::steady_clock::time_point();
  observed() ? observer_->launch(size_, guarded_lane, &job) : run_lanes(arena_.get(), size_, guarded_lane, &job);
  static_cast<void>(job.joined.load(std::memory_order_acquire));  // pairs with each lane's increment
  if (profile != nullptr) profile->forked += std::chrono::steady_clock::now() - start;

  failed_.store(false, std::memory_order_relaxed);  // no lane is running
  if (job.failure) std::rethrow_exception(job.failure);
}

}  // namespace pairup::runtime
