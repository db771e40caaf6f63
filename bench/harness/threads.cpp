#include "harness/threads.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_scheduler_observer.h>
#include <sched.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <fstream>
#include <system_error>

namespace pairup::bench {
namespace {

cpu_set_t allowed_cpus() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot list the CPUs");
  }
  return allowed;
}

bool leads_its_core(int cpu) {
  int first_sibling = 0;
  std::ifstream siblings(fmt::format("/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list", cpu));
  return !(siblings >> first_sibling) || first_sibling == cpu;
}

/// Holds each thread on the CPU of its slot while it is in the arena.
class Pinner : public tbb::task_scheduler_observer {
 public:
  explicit Pinner(tbb::task_arena& arena) : task_scheduler_observer(arena) { observe(true); }
  ~Pinner() override { observe(false); }
  Pinner(const Pinner&) = delete;
  Pinner& operator=(const Pinner&) = delete;

  void on_scheduler_entry(bool /*is_worker*/) override {
    const auto slot = static_cast<std::size_t>(tbb::this_task_arena::current_thread_index());
    cpu_set_t only;
    CPU_ZERO(&only);
    CPU_SET(cpus_[slot % cpus_.size()], &only);
    move_to(only);
  }

  void on_scheduler_exit(bool /*is_worker*/) override { move_to(allowed_); }

  void throw_if_refused() const {
    if (refusal_ != 0) throw std::system_error(refusal_, std::generic_category(), "cannot pin a thread");
  }

 private:
  void move_to(const cpu_set_t& cpus) {
    if (sched_setaffinity(0, sizeof cpus, &cpus) != 0) refusal_ = errno;
  }

  cpu_set_t allowed_ = allowed_cpus();
  std::vector<int> cpus_ = usable_cpus();
  std::atomic<int> refusal_{0};
};

}  // namespace

std::vector<int> usable_cpus() {
  const cpu_set_t allowed = allowed_cpus();
  std::vector<int> cpus;
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
    if (CPU_ISSET(cpu, &allowed)) cpus.push_back(cpu);
  }
  std::stable_partition(cpus.begin(), cpus.end(), leads_its_core);
  return cpus;
}

void with_threads(Threads threads, const std::function<void(int)>& body) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism,
                                  std::max(static_cast<std::size_t>(threads.count), usable_cpus().size()));
  if (!threads.pinned) return body(threads.count);

  tbb::task_arena arena(threads.count);
  Pinner pinner(arena);
  arena.execute([&] { body(0); });
  pinner.throw_if_refused();
}

}  // namespace pairup::bench
