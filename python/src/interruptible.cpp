#include "interruptible.hpp"

#include <nanobind/nanobind.h>

#include <chrono>
#include <exception>
#include <future>
#include <system_error>
#include <thread>

#include "runtime/arena.hpp"
#include "runtime/first_throw.hpp"

namespace nb = nanobind;

namespace pairup::python {
namespace {

// Less work than this is over before anyone could interrupt it.
constexpr std::size_t least_long_work = std::size_t{1} << 18;
constexpr std::chrono::milliseconds between_signal_checks{20};

/// Before 3.14, Python ends a daemon thread that asks for the GIL during shutdown by unwinding its stack, which aborts
/// in any destructor or catch (...) on the way. The thread waits for the end here instead, as later versions have it.
void take_gil(PyThreadState* state) {
  struct Catcher {
    bool unwinding = true;
    ~Catcher() {
      while (unwinding) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  } catcher;
  PyEval_RestoreThread(state);
  catcher.unwinding = false;
}

void without_gil(const std::function<void()>& work) {
  PyThreadState* const state = PyEval_SaveThread();
  std::exception_ptr failure;
  try {
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  take_gil(state);
  if (failure) std::rethrow_exception(failure);
}

bool has_ended(const std::future<void>& job) {
  bool ended = false;
  without_gil([&] { ended = job.wait_for(between_signal_checks) == std::future_status::ready; });
  return ended;
}

}  // namespace

void run_interruptibly(std::size_t size, const std::function<void(const StopToken&)>& work) {
  // Python handles signals on the calling thread only, so long work moves to another if the system has one.
  StopSource stop;
  std::future<void> job;
  try {
    if (size >= least_long_work) {
      runtime::hold_workers();
      job = std::async(std::launch::async, [&work, token = stop.get_token()] {
        runtime::prepare_to_throw();
        work(token);
      });
    }
  } catch (const std::system_error&) {
    job = {};
  }
  if (!job.valid()) return without_gil([&] { work({}); });
  while (!has_ended(job)) {
    if (PyErr_CheckSignals() == 0) continue;
    stop.request_stop();
    without_gil([&] { job.wait(); });
    throw nb::python_error();
  }
  job.get();
}

}  // namespace pairup::python
