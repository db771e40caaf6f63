#include "pairup/process.hpp"

#include <fcntl.h>
#include <oneapi/tbb/global_control.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <new>
#include <pairup/error.hpp>
#include <string>
#include <system_error>
#include <thread>

#include "pairup/console.hpp"

namespace pairup::cli {
namespace {

// Relaxed: the stop token, which is triggered after the store, carries it to the thread that unwinds.
std::atomic<int> caught_signal{0};

int fail(ExitStatus status, const std::string& cause) {
  say("pairup: error: " + cause);
  return status;
}

}  // namespace

int run_guarded(const std::function<int()>& body) {
  try {
    return body();
  } catch (const Error& error) {
    return fail(bad_input, error.what());
  } catch (const Cancelled&) {
    return system_failed;
  } catch (const std::bad_alloc&) {
    return fail(system_failed, "out of memory");
  } catch (const std::system_error& error) {
    // A reader such as `head` has seen enough, and wants no complaint.
    return error.code() == std::errc::broken_pipe ? system_failed : fail(system_failed, error.what());
  } catch (const std::exception& error) {
    return fail(system_failed, error.what());
  }
}

std::stop_token take_over_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  sigset_t watched;
  sigemptyset(&watched);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction inherited {};
    sigaction(number, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) sigaddset(&watched, number);  // nohup stays in force
  }
  pthread_sigmask(SIG_BLOCK, &watched, nullptr);

  const std::stop_source source;
  std::thread([watched, source = source]() mutable {
    int number = 0;
    if (sigwait(&watched, &number) != 0) return;
    caught_signal.store(number, std::memory_order_relaxed);
    source.request_stop();
    // The work may be waiting on a pipe or a keyboard, where it never looks at the token.
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
    end_if_signalled();
  }).detach();
  return source.get_token();
}

void end_if_signalled() {
  const int number = caught_signal.load(std::memory_order_relaxed);
  if (number == 0) return;
  clear_progress();
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, number);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
  std::raise(number);
}

void reserve_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // The lowest free descriptor is this one. Opened the wrong way round, it still fails when it is used.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void allow_threads(int threads) {
  if (threads <= 0) return;
  // Never freed: lifting the limit at exit would only wake the workers.
  [[maybe_unused]] static const auto* const limit =
      new tbb::global_control(tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(threads));
}

}  // namespace pairup::cli
