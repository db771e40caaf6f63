// The count simulates a machine with a core for each lane, on which sharing memory and waking a core are free.
//
// Each lane of a fork is a coroutine, and has a simulated time, which goes on by the CPU time that the lane uses. The
// lane whose time is earliest runs next, for one slice: until it waits, ends, or comes to a shared access after a few
// microseconds. So the lanes are dealt their work in about the order in which real cores would ask for it. Where just
// one slice covers a simulated moment, only one lane had work. A waiting lane sleeps until a word that it polls is
// written.
//
// The count does not see memory bandwidth, cache lines that move between cores, waits for locks, or work that lanes do
// side by side and one thread would not. A fork with only two blocks counts as parallel. On the other hand, the lanes
// report each shared access and run the plain kernels, so the time of one lane alone can be overstated.
//
// The invariant is that slices begin in the order of their simulated times.
#include "harness/serial_time.hpp"

#include <ucontext.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <ctime>
#include <memory>
#include <queue>
#include <unordered_set>
#include <utility>
#include <vector>

namespace pairup::bench {
namespace {

using runtime::SharedAccess;

/// Measures what exactly one of some intervals covers. They must be added in the order of their beginnings.
class SingleCover {
 public:
  void add(double begin, double end) {
    length_ += std::max(0.0, end - std::max(begin, once_until_));
    length_ -= std::max(0.0, std::min(end, once_until_) - std::max(begin, twice_until_));
    twice_until_ = std::max(twice_until_, std::min(end, once_until_));
    once_until_ = std::max(once_until_, end);
  }

  [[nodiscard]] double length() const { return std::max(0.0, length_); }

 private:
  double once_until_ = 0, twice_until_ = 0, length_ = 0;
};

/// The CPU time that one reading of the quick clock takes. The least of several tries is safe to take off a slice.
double cost_of_quick(Clocks clocks) {
  constexpr int tries = 10, readings = 1000;
  double least = HUGE_VAL;
  for (int tried = 0; tried < tries; ++tried) {
    const double before = clocks.cpu();
    for (int reading = 0; reading < readings; ++reading) clocks.quick();
    least = std::min(least, clocks.cpu() - before);
  }
  return least / readings;
}

class Simulator final : public runtime::Observer {
 public:
  Simulator(int lanes, Clocks clocks) : clocks_(clocks), lanes_(static_cast<std::size_t>(lanes)) {}

  [[nodiscard]] SerialTime count(const std::function<void(runtime::Team&)>& call, const std::stop_token& stop) {
    runtime::Team team(static_cast<int>(lanes_.size()), *this, stop);
    team.profile = &profile_;
    joined_at_ = clocks_.cpu();
    call(team);
    serial_.outside_forks += clocks_.cpu() - joined_at_;
    return serial_;
  }

  void launch(int lanes, void (*lane)(void*, int), void* job) override {
    serial_.outside_forks += clocks_.cpu() - joined_at_;
    body_ = lane;
    job_ = job;
    for (int index = 0; index < lanes; ++index) {
      rewind(lane_at(index));
      ready_.emplace(0, index);
    }
    SingleCover cover;
    // That is the Observer to which this thread's shared accesses are reported.
    current = this;
    while (!ready_.empty()) {
      const auto [now, index] = ready_.top();
      ready_.pop();
      run_slice(index, now, cover);
    }
    current = nullptr;
    serial_.one_lane += cover.length();
    joined_at_ = clocks_.cpu();
  }

  void before(const SharedAccess& /*access*/) override {
    // Changing lanes takes about a microsecond, and waking a real core takes longer than a slice.
    constexpr double slice_seconds = 10e-6;
    ++slice_.accesses;
    if (clocks_.quick() - slice_.began >= slice_seconds) leave(State::working);
  }

  std::uint64_t after(const SharedAccess& access, std::uint64_t found, std::uint64_t /*left*/) override {
    if (access.kind == SharedAccess::Kind::store || access.kind == SharedAccess::Kind::update) {
      slice_.polls = false;
      slice_.wakes = slice_.wakes || (!watched_.empty() && watched_.contains(access.address));
    } else if (slice_.polls) {
      polled_.push_back(access.address);
    }
    return found;
  }

  void wait() override { leave(State::waiting); }

 private:
  enum class State { working, waiting, ended };

  /// What a thread gets on Linux. Only the pages that are used take memory.
  static constexpr std::size_t stack_bytes = std::size_t{8} << 20;

  struct Lane {
    ucontext_t context{};
    std::unique_ptr<char[]> stack{new char[stack_bytes]};
    State state = State::working;
  };

  struct Slice {
    int lane = 0;
    double began = 0;    ///< On the quick clock.
    bool polls = false;  ///< It began in a wait, and has written no shared word.
    bool wakes = false;  ///< It has written a word that a sleeping lane watches.
    int accesses = 0;
  };

  /// A simulated time, and the lane that has reached it.
  using Entry = std::pair<double, int>;

  Lane& lane_at(int index) { return lanes_[static_cast<std::size_t>(index)]; }

  void rewind(Lane& lane) {
    getcontext(&lane.context);
    lane.context.uc_stack = {.ss_sp = lane.stack.get(), .ss_flags = 0, .ss_size = stack_bytes};
    lane.context.uc_link = &scheduler_;
    makecontext(&lane.context, run_lane, 0);
    lane.state = State::working;
  }

  static void run_lane() {
    auto& self = static_cast<Simulator&>(*current);
    const int index = self.slice_.lane;
    self.body_(self.job_, index);
    self.lane_at(index).state = State::ended;
  }

  void leave(State state) {
    Lane& lane = lane_at(slice_.lane);
    lane.state = state;
    swapcontext(&lane.context, &scheduler_);
  }

  void run_slice(int index, double now, SingleCover& cover) {
    Lane& lane = lane_at(index);
    profile_.in_turn = {};
    polled_.clear();
    const double cpu_before = clocks_.cpu();
    slice_ = {.lane = index, .began = clocks_.quick(), .polls = lane.state == State::waiting};
    swapcontext(&scheduler_, &lane.context);
    const double used = std::max(0.0, clocks_.cpu() - cpu_before - slice_.accesses * cost_of_quick_);

    // A whole round of a wait is no work, and shows which words the lane waits on.
    if (slice_.polls && lane.state == State::waiting) {
      watched_.insert(polled_.begin(), polled_.end());
      sleeping_.push_back(index);
    } else {
      charge(now, used, cover);
      if (lane.state != State::ended) ready_.emplace(now + used, index);
    }
    // With nobody left to write, the sleeping lanes must still run, to see a failure or a stop.
    // They wake at the slice's start, since slices must begin in order. That errs towards less serial time.
    if (slice_.wakes || ready_.empty()) wake_all(now);
  }

  void charge(double now, double used, SingleCover& cover) {
    // The profile is on the wall clock, which also runs while the system has given this core to another process.
    const double in_turn = std::min(used, profile_.in_turn.count());
    serial_.in_turns += in_turn;
    // A turn follows a shared access, so it opens its slice. Covering it twice keeps it out of the one-lane time.
    cover.add(now, now + in_turn);
    cover.add(now, now + used);
  }

  void wake_all(double now) {
    for (const int index : sleeping_) ready_.emplace(now, index);
    sleeping_.clear();
    watched_.clear();
  }

  Clocks clocks_;
  double cost_of_quick_ = cost_of_quick(clocks_);
  std::vector<Lane> lanes_;
  ucontext_t scheduler_{};
  void (*body_)(void*, int) = nullptr;
  void* job_ = nullptr;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> ready_;
  std::vector<int> sleeping_;
  std::unordered_set<const void*> watched_;  // by the sleeping lanes
  std::vector<const void*> polled_;          // in this slice
  Slice slice_;
  runtime::Team::Profile profile_;
  SerialTime serial_;
  double joined_at_ = 0;
};

}  // namespace

double thread_cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

SerialTime count_serial_time(int lanes, const std::function<void(runtime::Team&)>& call, const std::stop_token& stop,
                             Clocks clocks) {
  return Simulator(lanes, clocks).count(call, stop);
}

}  // namespace pairup::bench
