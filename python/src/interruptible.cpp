#include "interruptible.hpp"

#include <nanobind/nanobind.h>

#include <chrono>
#include <future>

namespace nb = nanobind;

namespace pairup::python {
namespace {

// Less work than this is over before anyone could interrupt it.
constexpr std::size_t least_long_work = std::size_t{1} << 18;
constexpr std::chrono::milliseconds between_signal_checks{20};

bool has_ended(const std::future<void>& job) {
  const nb::gil_scoped_release released;
  return job.wait_for(between_signal_checks) == std::future_status::ready;
}

}  // namespace

void run_interruptibly(std::size_t size, const std::function<void(const std::stop_token&)>& work) {
  if (size < least_long_work) {
    const nb::gil_scoped_release released;
    work({});
    return;
  }
  // Python handles signals on the calling thread only, so the work moves to another.
  std::stop_source stop;
  std::future<void> job = std::async(std::launch::async, [&work, token = stop.get_token()] { work(token); });
  while (!has_ended(job)) {
    if (PyErr_CheckSignals() == 0) continue;
    stop.request_stop();
    {
      const nb::gil_scoped_release released;
      job.wait();
    }
    throw nb::python_error();
  }
  job.get();
}

}  // namespace pairup::python
