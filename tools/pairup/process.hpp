// The command as a process: its signals, its threads and its exit status.
#pragma once

#include <functional>
#include <pairup/stop.hpp>

namespace pairup::cli {

enum ExitStatus { done = 0, found_fault = 1, bad_input = 2, system_failed = 3 };

/// Runs `body`, and turns whatever it throws into a message and an exit status.
[[nodiscard]] int run_guarded(const std::function<int()>& body);

/// Call it first, before any thread starts. From then on Ctrl-C, a hang-up or a plain kill stop the returned token, so
/// that the work unwinds and removes its drafts; the signal ends the process a moment later in any case.
[[nodiscard]] StopToken take_over_signals();

/// If such a signal came, ends the process by it, as shells expect.
void end_if_signalled();

/// Far more than any machine has cores, so a larger count is a slip that would only make the command crawl.
inline constexpr int most_threads = 4096;

/// Sets oneTBB's limit for the rest of the process, above the number of cores too. 0 stands for
/// PAIRUP_THREADS, and without that leaves the limit as it is.
void allow_threads(int threads);

}  // namespace pairup::cli
